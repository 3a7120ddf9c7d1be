package org.mrtf.multires;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.multires.ext.ModeSpace;

/**
 * Dense values of a multiresolution tensor. Each level is expanded to one value for each {@link ModeSpace#runLength run} on
 * which it is constant, and only the sum is copied to the shorter runs of the next. Levels that have no blocks are added
 * in their base format first.
 */
final class Expansion {
    /** Levels are added in their format while the sum has fewer numbers than this for each value of the result. */
    private static final double SMALL_SUM = 0.75;

    private Expansion() {}

    static DenseTensor of(MultiresTensor tensor, Region region) {
        region.requireInside(tensor.shape());
        DenseTensor.countOf(region.shape());
        Grid grid = tensor.grid();
        // Without blocks every level has the finest runs, so no level is cheaper to expand than their sum.
        if (runLengths(grid, 0).equals(runLengths(grid, grid.depth()))) {
            return sumOf(region.shape(), tensor, k -> toRunsUnder(region, grid, k));
        }
        DenseTensor sum = null;
        for (int k = 0; k <= grid.depth(); k++) {
            Region runs = runsUnder(region, grid, k);
            BaseTensor level = tensor.levels().get(k).orElse(null);
            DenseTensor own = level == null
                    ? null
                    : level.mapModes(toRunsUnder(region, grid, k)).toDense();
            if (sum == null) {
                sum = own;
            } else {
                double[] values = own == null ? new double[DenseTensor.countOf(runs.shape())] : own.toArray();
                addParents(sum, parents(grid, k, runsUnder(region, grid, k - 1), runs), values);
                sum = DenseTensor.wrap(runs.shape(), values);
            }
        }
        return sum == null ? DenseTensor.zeros(region.shape()) : sum;
    }

    static DenseTensor of(MultiresTensor tensor, List<ModeMap> maps) {
        Grid grid = tensor.grid();
        Shape shape = Shape.of(maps.stream().mapToLong(ModeMap::outputSize).toArray());
        DenseTensor.countOf(shape);
        return sumOf(shape, tensor, k -> {
            List<ModeMap> ext = grid.ext(k, grid.depth());
            return IntStream.range(0, maps.size())
                    .mapToObj(mode -> ext.get(mode).andThen(maps.get(mode)))
                    .toList();
        });
    }

    /** The sum of the levels, each mapped to one shape. They are added before they are expanded, while that is cheap. */
    private static DenseTensor sumOf(Shape shape, MultiresTensor tensor, IntFunction<List<ModeMap>> maps) {
        DenseTensor expanded = null;
        BaseTensor open = null;
        for (int k = 0; k < tensor.levels().size(); k++) {
            BaseTensor level = tensor.levels().get(k).orElse(null);
            if (level == null) {
                continue;
            }
            BaseTensor mapped = level.mapModes(maps.apply(k));
            if (open != null && numbersOfSum(open, mapped) < SMALL_SUM * (double) shape.count()) {
                open = open.add(mapped);
            } else {
                expanded = open == null ? null : plus(expanded, open);
                open = mapped;
            }
        }
        return open == null ? DenseTensor.zeros(shape) : plus(expanded, open);
    }

    private static DenseTensor plus(@Nullable DenseTensor sum, BaseTensor term) {
        return sum == null ? term.toDense() : sum.add(term.toDense());
    }

    /** The numbers of an exact sum, in which ranks add; infinite if the terms' parts do not correspond. */
    private static double numbersOfSum(BaseTensor first, BaseTensor second) {
        List<Part> ours = first.parts();
        List<Part> theirs = second.parts();
        if (!ours.stream()
                .map(Part::roles)
                .toList()
                .equals(theirs.stream().map(Part::roles).toList())) {
            return Double.POSITIVE_INFINITY;
        }
        double numbers = 0;
        for (int i = 0; i < ours.size(); i++) {
            Part part = ours.get(i);
            Shape other = theirs.get(i).shape();
            numbers += IntStream.range(0, other.modes())
                    .mapToDouble(axis -> (double) part.shape().size(axis)
                            + (part.roles().get(axis) == Part.RANK ? (double) other.size(axis) : 0))
                    .reduce(1, (count, size) -> count * size);
        }
        return numbers;
    }

    private static List<Long> runLengths(Grid grid, int level) {
        return ModeSpace.perMode(grid, level, ModeSpace::runLength);
    }

    /** The maps from a level's values to those of the runs that a region touches. */
    static List<ModeMap> toRunsUnder(Region region, Grid grid, int level) {
        Region runs = runsUnder(region, grid, level);
        return IntStream.range(0, region.shape().modes())
                .mapToObj(mode -> ModeSpace.of(grid, level, mode).toRuns(runs.start(mode), runs.end(mode)))
                .toList();
    }

    private static Region runsUnder(Region region, Grid grid, int level) {
        Region runs = region;
        for (int mode = 0; mode < region.shape().modes(); mode++) {
            long length = ModeSpace.of(grid, level, mode).runLength();
            runs = runs.withRange(mode, region.start(mode) / length, (region.end(mode) - 1) / length + 1);
        }
        return runs;
    }

    /** For each mode, the index of each run's parent among the parents. */
    private static int[][] parents(Grid grid, int level, Region parents, Region runs) {
        int[][] indices = new int[runs.shape().modes()][];
        for (int mode = 0; mode < indices.length; mode++) {
            long length = ModeSpace.of(grid, level, mode).runLength();
            long parentLength = ModeSpace.of(grid, level - 1, mode).runLength();
            long first = runs.start(mode);
            long firstParent = parents.start(mode);
            indices[mode] = new int[runs.shape().intSize(mode)];
            Arrays.setAll(indices[mode], i -> (int) ((first + i) * length / parentLength - firstParent));
        }
        return indices;
    }

    /** Adds the extension of a coarser tensor in one pass, a row of the last mode at a time. */
    private static void addParents(DenseTensor coarse, int[][] parents, double[] values) {
        int last = parents.length - 1;
        int[] columns = parents[last];
        DoubleBuffer source = coarse.values();
        Parallel.forRanges(values.length / columns.length, Parallel.GRAIN / columns.length + 1, (from, to) -> {
            double[] parentRow = new double[coarse.shape().intSize(last)];
            for (int row = from; row < to; row++) {
                int start = 0;
                int stride = parentRow.length;
                for (int mode = last - 1, rest = row; mode >= 0; mode--) {
                    start += parents[mode][rest % parents[mode].length] * stride;
                    rest /= parents[mode].length;
                    stride *= coarse.shape().intSize(mode);
                }
                source.get(start, parentRow);
                addSelected(parentRow, columns, values, row * columns.length);
            }
        });
    }

    private static void addSelected(double[] row, int[] columns, double[] values, int start) {
        for (int i = 0; i < columns.length; i++) {
            values[start + i] += row[columns[i]];
        }
    }
}
