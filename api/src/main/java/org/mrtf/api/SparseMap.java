package org.mrtf.api;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.mrtf.api.internal.Parallel;

/** A matrix in compressed sparse rows: row i holds the entries {@code rowStart[i]} to {@code rowStart[i + 1] - 1}. */
final class SparseMap implements LinearMap {
    /** This many neighbouring fibres are mapped together, which fits the cache. */
    private static final int RUN = 1024;

    /** Fewer neighbouring fibres than this are not worth copying into a run. */
    private static final int SHORT_RUN = 8;

    private final int inputSize;
    private final int[] rowStart;
    private final int[] columns;
    private final double[] weights;

    SparseMap(int inputSize, int[] rowStart, int[] columns, double[] weights) {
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

    /** The matrix with the given row-major entries. */
    static SparseMap dense(int rows, int columns, double[] entries) {
        return new SparseMap(
                columns,
                IntStream.rangeClosed(0, rows).map(row -> row * columns).toArray(),
                IntStream.range(0, entries.length).map(i -> i % columns).toArray(),
                entries);
    }

    @Override
    public int inputSize() {
        return inputSize;
    }

    @Override
    public int outputSize() {
        return rowStart.length - 1;
    }

    /** The number of stored entries. */
    long entries() {
        return columns.length;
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

    @Override
    public SparseMap transpose() {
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
        return new SparseMap(outputSize(), starts, rows, moved);
    }

    /** The multiplications that {@link #andThen} takes, which also bound the entries of its result. */
    long costOfProduct(SparseMap next) {
        return Arrays.stream(next.columns)
                .mapToLong(row -> rowStart[row + 1] - rowStart[row])
                .sum();
    }

    /** The product of the next matrix and this one. */
    SparseMap andThen(SparseMap next) {
        int bound = Math.toIntExact(Math.min(costOfProduct(next), (long) inputSize * next.outputSize()));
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
        return new SparseMap(inputSize, starts, Arrays.copyOf(inputs, count), Arrays.copyOf(products, count));
    }

    @Override
    public double[] apply(double[] fibre) {
        double[] result = new double[outputSize()];
        for (int row = 0; row < result.length; row++) {
            double sum = 0;
            for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
                sum += weights[at] * fibre[columns[at]];
            }
            result[row] = sum;
        }
        return result;
    }

    @Override
    public void apply(DoubleBuffer source, int outer, int inner, double[] target) {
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
