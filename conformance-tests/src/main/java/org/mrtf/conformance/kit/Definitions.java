package org.mrtf.conformance.kit;

import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** The operations on grids, written entry by entry from their definitions and sharing no code with the product. */
final class Definitions {
    private Definitions() {}

    private static int span(Grid grid, int level, int mode) {
        return (int) Math.round(Math.pow(grid.batch(mode), grid.depth() - level));
    }

    private static int size(Grid grid, int level, int mode) {
        return (int) Math.ceil((double) grid.shape().size(mode) / span(grid, level, mode));
    }

    /** The matrix of ext along one mode. */
    private static DenseTensor extMatrix(Grid grid, int from, int to, int mode) {
        int coarse = size(grid, from, mode);
        int fine = size(grid, to, mode);
        return DenseTensor.generate(Shape.of(fine, coarse), at -> {
            if (grid.extKind(mode) == ExtKind.BLOCK) {
                return at[0] / (span(grid, from, mode) / span(grid, to, mode)) == at[1] ? 1 : 0;
            }
            double sum = 1;
            for (int j = 1; j < coarse; j++) {
                sum += 2
                        * Math.cos(Math.PI * j * (at[0] + 0.5) / fine)
                        * Math.cos(Math.PI * j * (at[1] + 0.5) / coarse);
            }
            return sum / coarse;
        });
    }

    static DenseTensor ext(DenseTensor coarse, Grid grid, int from, int to) {
        DenseTensor result = coarse;
        for (int mode = 0; mode < grid.shape().modes(); mode++) {
            result = along(result, mode, extMatrix(grid, from, to, mode));
        }
        return result;
    }

    /** Each value is the mean of the finest entries, weighted by how much ext would give them of it. */
    static DenseTensor ave(DenseTensor fine, Grid grid, int from, int to) {
        DenseTensor result = ext(fine, grid, from, grid.depth());
        for (int mode = 0; mode < grid.shape().modes(); mode++) {
            DenseTensor ext = extMatrix(grid, to, grid.depth(), mode);
            int size = ext.shape().intSize(0);
            DenseTensor means = DenseTensor.generate(
                    ext.shape().permute(1, 0),
                    at -> ext.get(at[1], at[0])
                            / IntStream.range(0, size)
                                    .mapToDouble(i -> ext.get(i, at[0]))
                                    .sum());
            result = along(result, mode, means);
        }
        return result;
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
