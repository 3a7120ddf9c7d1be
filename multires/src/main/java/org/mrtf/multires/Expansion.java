package org.mrtf.multires;

import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;

/** Dense values of a multiresolution tensor. Each level is expanded on its own grid, and only the sum is extended. */
final class Expansion {
    private Expansion() {}

    static DenseTensor of(MultiresTensor tensor, Region region) {
        region.requireInside(tensor.shape());
        DenseTensor.countOf(region.shape());
        Grid grid = tensor.grid();
        DenseTensor sum = null;
        for (int k = 0; k <= grid.depth(); k++) {
            Region cells = cellsUnder(region, grid, k);
            if (sum != null) {
                sum = extend(sum, grid, k, cellsUnder(region, grid, k - 1), cells);
            }
            BaseTensor level = tensor.levels().get(k).orElse(null);
            if (level != null) {
                DenseTensor dense = (cells.shape().equals(level.shape()) ? level : level.slice(cells)).toDense();
                sum = sum == null ? dense : sum.add(dense);
            }
        }
        return sum == null ? DenseTensor.zeros(region.shape()) : sum;
    }

    static DenseTensor of(MultiresTensor tensor, List<ModeMap> maps) {
        Grid grid = tensor.grid();
        DenseTensor sum = DenseTensor.zeros(
                Shape.of(maps.stream().mapToLong(ModeMap::outputSize).toArray()));
        for (int k = 0; k <= grid.depth(); k++) {
            BaseTensor level = tensor.levels().get(k).orElse(null);
            if (level != null) {
                List<ModeMap> ext = grid.ext(k, grid.depth());
                List<ModeMap> composed = IntStream.range(0, maps.size())
                        .mapToObj(mode -> ext.get(mode).andThen(maps.get(mode)))
                        .toList();
                sum = sum.add(level.mapModes(composed).toDense());
            }
        }
        return sum;
    }

    /** The cells of a level that a region of the finest grid touches. */
    static Region cellsUnder(Region region, Grid grid, int level) {
        Region cells = region;
        for (int mode = 0; mode < region.shape().modes(); mode++) {
            long length = grid.cellLength(level, mode);
            cells = cells.withRange(mode, region.start(mode) / length, (region.end(mode) - 1) / length + 1);
        }
        return cells;
    }

    private static DenseTensor extend(DenseTensor values, Grid grid, int level, Region parents, Region cells) {
        DenseTensor extended = values;
        // The last mode is the slowest to map, so it goes first, while the tensor is small.
        for (int mode = cells.shape().modes() - 1; mode >= 0; mode--) {
            int[] parent = new int[cells.shape().intSize(mode)];
            for (int i = 0; i < parent.length; i++) {
                parent[i] =
                        (int) ((cells.start(mode) + i) * grid.cellLength(level, mode) / grid.cellLength(level - 1, mode)
                                - parents.start(mode));
            }
            extended = extended.mapAxis(mode, ModeMap.select(parents.shape().intSize(mode), parent));
        }
        return extended;
    }
}
