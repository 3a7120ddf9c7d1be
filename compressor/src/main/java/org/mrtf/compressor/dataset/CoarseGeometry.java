package org.mrtf.compressor.dataset;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.codec.Tiling;

/** Joins blocks of the kinds of coordinates whose plain mean would be wrong. Each takes physical values, with gaps as NaN. */
final class CoarseGeometry {
    /** The cells whose neighbours are looked at to learn the order of the vertices. */
    private static final int SAMPLES = 7;

    /** The value of a block, from its values and the index of the result along the last mode. */
    private interface Rule {
        double apply(TypedArray block, int lastIndex);
    }

    private CoarseGeometry() {}

    /** Areas and volumes add up. */
    static ArraySource sums(ArraySource fine, int[] factors, ValueType type) {
        return joined(
                fine,
                factors,
                type,
                (block, last) -> present(block).reduce(Double::sum).orElse(Double.NaN));
    }

    /** The mean of 179 and -179 degrees is 180, not 0. */
    static ArraySource longitudes(ArraySource fine, int[] factors, ValueType type) {
        return joined(fine, factors, type, (block, last) -> {
            double[] angles = present(block).toArray();
            double west = Arrays.stream(angles).anyMatch(angle -> angle < 0) ? -180 : 0;
            boolean wrapped = false;
            for (int i = 1; i < angles.length; i++) {
                double turns = Math.rint((angles[i] - angles[i - 1]) / 360);
                angles[i] -= 360 * turns;
                wrapped |= turns != 0;
            }
            double mean = Arrays.stream(angles).average().orElse(Double.NaN);
            return wrapped ? mean - 360 * Math.floor((mean - west) / 360) : mean;
        });
    }

    /** The last mode runs over the vertices of a cell. Each vertex of a block is that of the cell in its corner. */
    static ArraySource bounds(ArraySource fine, int[] factors, ValueType type) {
        int modes = factors.length - 1;
        List<boolean[]> leading = IntStream.range(0, modes)
                .mapToObj(mode -> leadingVertices(fine, mode))
                .toList();
        return joined(fine, factors, type, (block, vertex) -> {
            long index = 0;
            for (int mode = 0; mode < modes; mode++) {
                index = index * block.shape().size(mode)
                        + (leading.get(mode)[vertex] ? block.shape().size(mode) - 1 : 0);
            }
            return block.get((int) index);
        });
    }

    /** Which vertices a cell shares with the next one along a mode. Files do not agree on an order, so it is measured. */
    private static boolean[] leadingVertices(ArraySource bounds, int mode) {
        Shape shape = bounds.info().shape();
        int last = shape.modes() - 1;
        int vertices = shape.intSize(last);
        double[] votes = new double[vertices];
        for (int sample = 1; sample <= SAMPLES && shape.size(mode) > 1; sample++) {
            Region pair = Region.all(shape);
            for (int other = 0; other < last; other++) {
                int length = other == mode ? 2 : 1;
                long start = (shape.size(other) - length + 1) * sample / (SAMPLES + 1);
                pair = pair.withRange(other, start, start + length);
            }
            double[] values = bounds.read(pair).toDense().toArray();
            double[] cell = Arrays.copyOf(values, vertices);
            double[] next = Arrays.copyOfRange(values, vertices, 2 * vertices);
            for (int vertex = 0; vertex < vertices; vertex++) {
                double lead = distance(next[vertex], cell) - distance(cell[vertex], next);
                votes[vertex] += Double.isNaN(lead) ? 0 : Math.signum(lead);
            }
        }
        boolean[] leading = new boolean[vertices];
        IntStream.range(0, vertices).forEach(vertex -> leading[vertex] = votes[vertex] > 0);
        return leading;
    }

    private static double distance(double value, double[] others) {
        return Arrays.stream(others).map(other -> Math.abs(other - value)).min().orElseThrow();
    }

    private static DoubleStream present(TypedArray block) {
        return IntStream.range(0, block.count()).mapToDouble(block::get).filter(value -> !Double.isNaN(value));
    }

    private static ArraySource joined(ArraySource fine, int[] factors, ValueType type, Rule rule) {
        Shape shape = fine.info().shape();
        Shape coarse = Shape.of(IntStream.range(0, factors.length)
                .mapToLong(mode -> (shape.size(mode) - 1) / factors[mode] + 1)
                .toArray());
        Function<Region, TypedArray> reader = region -> {
            TypedArray result = TypedArray.zeros(region.shape(), type);
            int index = 0;
            // One row of blocks is read at a time, since the fine values may be far more than the result.
            for (long row = region.start(0); row < region.end(0); row++) {
                Region source = Region.all(shape);
                Region target = region.withRange(0, row, row + 1);
                for (int mode = 0; mode < factors.length; mode++) {
                    source = source.withRange(
                            mode,
                            target.start(mode) * factors[mode],
                            Math.min(shape.size(mode), target.end(mode) * factors[mode]));
                }
                TypedArray values = fine.read(source);
                Tiling blocks = Tiling.of(source.shape(), Shape.of(factors));
                for (long block = 0; block < blocks.count(); block++) {
                    Region box = blocks.region(block);
                    int last = factors.length - 1;
                    result.set(index++, rule.apply(values.slice(box), (int) (source.start(last) + box.start(last))));
                }
            }
            return result;
        };
        return new ArrayView(ArrayInfo.of(coarse, type), coarse.withSize(0, 1), reader, () -> {});
    }
}
