package org.mrtf.format.tt;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;

/** The user's function, asked in batches, counted against its limit, and checked for values that are not finite. */
final class CountedFunction {
    private static final int MAX_BATCH = 1 << 14;

    /** With many modes a batch is shorter, so that its indices hold no more integers than this. */
    private static final int MAX_BATCH_INTEGERS = 1 << 20;

    /** A request would pass the limit, and none of it was evaluated. */
    static final class LimitReached extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private final Shape shape;
    private final Function<int[][], double[]> function;
    private final long limit;
    private long evaluations;

    CountedFunction(Shape shape, Function<int[][], double[]> function, long limit) {
        this.shape = shape;
        this.function = function;
        this.limit = limit;
    }

    Shape shape() {
        return shape;
    }

    long limit() {
        return limit;
    }

    long evaluations() {
        return evaluations;
    }

    long remaining() {
        return limit - evaluations;
    }

    void requireRoomFor(long count) throws LimitReached {
        if (count > remaining()) {
            throw new LimitReached();
        }
    }

    /** The entries at a sequence of indices, each of which must be a new array, since the function may change it. */
    double[] evaluate(int count, IntFunction<int[]> index) throws LimitReached {
        requireRoomFor(count);
        double[] values = new double[count];
        int batch = Math.max(1, Math.min(MAX_BATCH, MAX_BATCH_INTEGERS / shape.modes()));
        for (int from = 0; from < count; from += batch) {
            int size = Math.min(batch, count - from);
            double[] given = function.apply(
                    IntStream.range(from, from + size).mapToObj(index).toArray(int[][]::new));
            if (given == null || given.length != size) {
                throw new MrtfException("the function gave " + (given == null ? "null" : given.length + " values")
                        + " for " + size + " indices; it must give one value for each");
            }
            evaluations += size;
            for (int i = 0; i < size; i++) {
                if (!Double.isFinite(given[i])) {
                    throw new MrtfException("the function gave " + given[i] + " at "
                            + Arrays.toString(index.apply(from + i)) + "; it must give a finite value at every index");
                }
                values[from + i] = given[i];
            }
        }
        return values;
    }
}
