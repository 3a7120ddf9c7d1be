package org.mrtf.conformance.kit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** The operations on grids, written entry by entry from their definitions and sharing no code with the product. */
final class Definitions {
    private Definitions() {}

    private static int span(Grid grid, int level, int mode) {
        return (int) Math.round(Math.pow(grid.batch(mode), grid.depth() - level));
    }

    private static Shape shape(Grid grid, int level) {
        return Shape.of(IntStream.range(0, grid.shape().modes())
                .mapToLong(mode -> (long) Math.ceil((double) grid.shape().size(mode) / span(grid, level, mode)))
                .toArray());
    }

    static DenseTensor ext(DenseTensor coarse, Grid grid, int from, int to) {
        return DenseTensor.generate(
                shape(grid, to),
                index -> coarse.get(IntStream.range(0, index.length)
                        .map(mode -> index[mode] / (span(grid, from, mode) / span(grid, to, mode)))
                        .toArray()));
    }

    static DenseTensor ave(DenseTensor fine, Grid grid, int from, int to) {
        DenseTensor finest = ext(fine, grid, from, grid.depth());
        return DenseTensor.generate(shape(grid, to), index -> {
            Region cell = Region.all(grid.shape());
            for (int mode = 0; mode < index.length; mode++) {
                long span = span(grid, to, mode);
                cell = cell.withRange(
                        mode, index[mode] * span, Math.min(grid.shape().size(mode), (index[mode] + 1) * span));
            }
            return Arrays.stream(finest.slice(cell).toArray()).average().orElseThrow();
        });
    }

    static DenseTensor sumOfLevels(MultiresTensor tensor) {
        Grid grid = tensor.grid();
        return IntStream.rangeClosed(0, grid.depth())
                .boxed()
                .flatMap(k -> tensor.levels().get(k).map(level -> ext(level.toDense(), grid, k, grid.depth())).stream())
                .reduce(DenseTensor.zeros(grid.shape()), DenseTensor::add);
    }

    /** A matrix, with a row for each output, applied along a mode. */
    static DenseTensor along(DenseTensor tensor, int mode, DenseTensor matrix) {
        return DenseTensor.generate(tensor.shape().withSize(mode, matrix.shape().size(0)), index -> {
            int[] source = index.clone();
            double sum = 0;
            for (int i = 0; i < tensor.shape().size(mode); i++) {
                source[mode] = i;
                sum += matrix.get(index[mode], i) * tensor.get(source);
            }
            return sum;
        });
    }

    static DenseTensor contract(DenseTensor tensor, int mode, double[] vector) {
        return along(tensor, mode, DenseTensor.wrap(Shape.of(1, vector.length), vector));
    }
}
