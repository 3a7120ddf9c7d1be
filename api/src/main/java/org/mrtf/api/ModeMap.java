package org.mrtf.api;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.internal.Parallel;

/**
 * An immutable sparse linear map along one mode. Ext, ave, slicing, weighting and contraction are all mode maps, so a
 * base format gets them by passing one to {@link DenseTensor#mapAxis} on the part that holds the mode.
 */
public final class ModeMap {
    private static final int RUN = 1024;
    private static final int SHORT_RUN = 8;

    private final int inputSize;
    private final int[] rowStart;
    private final int[] columns;
    private final double[] weights;
    private volatile @Nullable ModeMap transposed;

    private ModeMap(int inputSize, int[] rowStart, int[] columns, double[] weights) {
        if (rowStart.length < 2) {
            throw new IllegalArgumentException("a mode map needs at least one output");
        }
        for (int column : columns) {
            Objects.checkIndex(column, inputSize);
        }
        this.inputSize = inputSize;
        this.rowStart = rowStart;
        this.columns = columns;
        this.weights = weights;
    }

    public static ModeMap identity(int size) {
        return select(size, IntStream.range(0, size).toArray());
    }

    /** Output i is input {@code indices[i]}. */
    public static ModeMap select(int inputSize, int... indices) {
        double[] ones = new double[indices.length];
        Arrays.fill(ones, 1);
        return new ModeMap(inputSize, IntStream.rangeClosed(0, indices.length).toArray(), indices.clone(), ones);
    }

    /** Output i is input i times {@code factors[i]}. */
    public static ModeMap diagonal(double... factors) {
        int size = factors.length;
        return new ModeMap(
                size,
                IntStream.rangeClosed(0, size).toArray(),
                IntStream.range(0, size).toArray(),
                factors.clone());
    }

    /** The one output is the inner product with a vector. */
    public static ModeMap contraction(double... vector) {
        return new ModeMap(
                vector.length,
                new int[] {0, vector.length},
                IntStream.range(0, vector.length).toArray(),
                vector.clone());
    }

    /** Output i is the mean of the inputs {@code bounds[i]} to {@code bounds[i + 1] - 1}. */
    public static ModeMap means(int inputSize, int... bounds) {
        int first = bounds[0];
        int[] columns = IntStream.range(first, bounds[bounds.length - 1]).toArray();
        double[] weights = new double[columns.length];
        for (int i = 0; i + 1 < bounds.length; i++) {
            if (bounds[i] >= bounds[i + 1]) {
                throw new IllegalArgumentException("the bounds of blocks must rise");
            }
            Arrays.fill(weights, bounds[i] - first, bounds[i + 1] - first, 1.0 / (bounds[i + 1] - bounds[i]));
        }
        return new ModeMap(
                inputSize, Arrays.stream(bounds).map(bound -> bound - first).toArray(), columns, weights);
    }

    /** The map of a matrix with a row for each output. */
    public static ModeMap of(DenseTensor matrix) {
        if (matrix.shape().modes() != 2) {
            throw new IllegalArgumentException("shape " + matrix.shape() + " is not that of a matrix");
        }
        int inputs = matrix.shape().intSize(1);
        return new ModeMap(
                inputs,
                IntStream.rangeClosed(0, matrix.shape().intSize(0))
                        .map(row -> row * inputs)
                        .toArray(),
                IntStream.range(0, matrix.count()).map(i -> i % inputs).toArray(),
                matrix.toArray());
    }

    public int inputSize() {
        return inputSize;
    }

    public int outputSize() {
        return rowStart.length - 1;
    }

    public boolean isIdentity() {
        return outputSize() == inputSize && rangeStart() == 0;
    }

    /** The first input if the outputs are a range of the inputs, and otherwise -1. */
    int rangeStart() {
        if (columns.length != outputSize()) {
            return -1;
        }
        for (int i = 0; i < columns.length; i++) {
            if (rowStart[i] != i || columns[i] != columns[0] + i || weights[i] != 1) {
                return -1;
            }
        }
        return columns[0];
    }

    public ModeMap transpose() {
        ModeMap known = transposed;
        if (known == null) {
            known = buildTranspose();
            transposed = known;
        }
        return known;
    }

    private ModeMap buildTranspose() {
        int[] starts = new int[inputSize + 1];
        for (int column : columns) {
            starts[column + 1]++;
        }
        for (int i = 0; i < inputSize; i++) {
            starts[i + 1] += starts[i];
        }
        int[] next = starts.clone();
        int[] rows = new int[columns.length];
        double[] moved = new double[columns.length];
        for (int row = 0; row < outputSize(); row++) {
            for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
                rows[next[columns[at]]] = row;
                moved[next[columns[at]]++] = weights[at];
            }
        }
        return new ModeMap(outputSize(), starts, rows, moved);
    }

    /** The map that applies this one and then {@code next}. */
    public ModeMap andThen(ModeMap next) {
        if (next.inputSize != outputSize()) {
            throw new IllegalArgumentException(
                    "a map from " + next.inputSize + " values cannot follow one to " + outputSize());
        }
        int bound = Math.toIntExact(Arrays.stream(next.columns)
                .mapToLong(row -> rowStart[row + 1] - rowStart[row])
                .sum());
        int[] starts = new int[next.rowStart.length];
        int[] inputs = new int[bound];
        double[] products = new double[bound];
        int[] place = new int[inputSize];
        Arrays.fill(place, -1);
        int count = 0;
        for (int row = 0; row < next.outputSize(); row++) {
            for (int outer = next.rowStart[row]; outer < next.rowStart[row + 1]; outer++) {
                int middle = next.columns[outer];
                for (int inner = rowStart[middle]; inner < rowStart[middle + 1]; inner++) {
                    int input = columns[inner];
                    if (place[input] < starts[row]) {
                        inputs[count] = input;
                        place[input] = count++;
                    }
                    products[place[input]] += next.weights[outer] * weights[inner];
                }
            }
            starts[row + 1] = count;
        }
        return new ModeMap(inputSize, starts, Arrays.copyOf(inputs, count), Arrays.copyOf(products, count));
    }

    /** Maps the middle axis of an (outer, input, inner) array into a zeroed (outer, output, inner) one. */
    void apply(DoubleBuffer source, int outer, int inner, double[] target) {
        int outputs = outputSize();
        long workPerRow = (long) inner * (columns.length / outputs + 1);
        int grain = (int) Math.max(1, 2 * Parallel.GRAIN / workPerRow);
        Parallel.forRanges(outer * outputs, grain, (first, end) -> {
            if (inner < SHORT_RUN) {
                applyByValue(source, first, end, inner, target);
            } else {
                applyByRun(source, first, end, inner, target);
            }
        });
    }

    private void applyByValue(DoubleBuffer source, int first, int end, int inner, double[] target) {
        int outputs = outputSize();
        int row = first % outputs;
        int base = first / outputs * inputSize;
        for (int number = first; number < end; number++) {
            for (int i = 0; i < inner; i++) {
                double sum = 0;
                for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
                    sum += weights[at] * source.get((base + columns[at]) * inner + i);
                }
                target[number * inner + i] = sum;
            }
            if (++row == outputs) {
                row = 0;
                base += inputSize;
            }
        }
    }

    private void applyByRun(DoubleBuffer source, int first, int end, int inner, double[] target) {
        double[] run = new double[Math.min(inner, RUN)];
        double[] sum = new double[run.length];
        for (int number = first; number < end; number++) {
            int row = number % outputSize();
            int base = number / outputSize() * inputSize * inner;
            for (int offset = 0; offset < inner && rowStart[row] < rowStart[row + 1]; offset += RUN) {
                int length = Math.min(RUN, inner - offset);
                combine(row, source, base + offset, inner, run, sum, length);
                System.arraycopy(sum, 0, target, number * inner + offset, length);
            }
        }
    }

    /** One output's run, from input runs that lie a stride apart. The row must have an input. */
    private void combine(int row, DoubleBuffer source, int start, int stride, double[] run, double[] sum, int length) {
        int at = rowStart[row];
        source.get(start + columns[at] * stride, sum, 0, length);
        if (weights[at] != 1) {
            scale(weights[at], sum, length);
        }
        while (++at < rowStart[row + 1]) {
            source.get(start + columns[at] * stride, run, 0, length);
            addScaled(weights[at], run, sum, length);
        }
    }

    private static void scale(double weight, double[] run, int length) {
        for (int i = 0; i < length; i++) {
            run[i] *= weight;
        }
    }

    private static void addScaled(double weight, double[] run, double[] sum, int length) {
        for (int i = 0; i < length; i++) {
            sum[i] += weight * run[i];
        }
    }
}
