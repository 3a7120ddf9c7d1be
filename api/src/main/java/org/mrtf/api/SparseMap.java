package org.mrtf.api;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.internal.Parallel;

/**
 * A matrix in compressed sparse rows: row i holds the entries {@code start(i)} to {@code start(i + 1) - 1}. The maps between
 * levels are so regular that most of this goes without saying, which matters where a mode is as long as the array.
 */
final class SparseMap implements LinearMap {
    /** This many neighbouring fibres are mapped together, which fits the cache. */
    private static final int RUN = 1024;

    /** Fewer neighbouring fibres than this are not worth copying into a run. */
    private static final int SHORT_RUN = 8;

    private final int inputSize;
    private final int outputSize;
    private final int entries;

    /** Null if every row has one entry. */
    private final int @Nullable [] rowStart;

    /** Null if the entries take the columns in turn. */
    private final int @Nullable [] columns;

    /** The weights of the last entries. Those before them have the weight that comes first here. */
    private final double[] lastWeights;

    SparseMap(int inputSize, int[] rowStart, int[] columns, double[] weights) {
        if (rowStart.length < 2) {
            throw new IllegalArgumentException("a mode map needs at least one output");
        }
        for (int column : columns) {
            Objects.checkIndex(column, inputSize);
        }
        this.inputSize = inputSize;
        this.outputSize = rowStart.length - 1;
        this.entries = columns.length;
        this.rowStart = countsUp(rowStart) ? null : rowStart;
        this.columns = countsUp(columns) ? null : columns;
        int repeats = 0;
        while (repeats + 1 < entries && weights[repeats + 1] == weights[0]) {
            repeats++;
        }
        this.lastWeights = repeats == 0 ? weights : Arrays.copyOfRange(weights, repeats, entries);
    }

    private static boolean countsUp(int[] values) {
        for (int i = 0; i < values.length; i++) {
            if (values[i] != i) {
                return false;
            }
        }
        return true;
    }

    private int start(int row) {
        return rowStart == null ? row : rowStart[row];
    }

    private int column(int entry) {
        return columns == null ? entry : columns[entry];
    }

    private double weight(int entry) {
        return lastWeights[Math.max(0, entry - entries + lastWeights.length)];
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
        return outputSize;
    }

    /** The number of stored entries. */
    long entries() {
        return entries;
    }

    /** The first input if the outputs are a range of the inputs, and otherwise -1. */
    int rangeStart() {
        if (entries != outputSize()) {
            return -1;
        }
        for (int i = 0; i < entries; i++) {
            if (start(i) != i || column(i) != column(0) + i || weight(i) != 1) {
                return -1;
            }
        }
        return column(0);
    }

    @Override
    public SparseMap transpose() {
        int[] starts = new int[inputSize + 1];
        for (int at = 0; at < entries; at++) {
            starts[column(at) + 1]++;
        }
        for (int i = 0; i < inputSize; i++) {
            starts[i + 1] += starts[i];
        }
        int[] next = starts.clone();
        int[] rows = new int[entries];
        double[] moved = new double[entries];
        for (int row = 0; row < outputSize(); row++) {
            for (int at = start(row); at < start(row + 1); at++) {
                rows[next[column(at)]] = row;
                moved[next[column(at)]++] = weight(at);
            }
        }
        return new SparseMap(outputSize(), starts, rows, moved);
    }

    /** The multiplications that {@link #andThen} takes, which also bound the entries of its result. */
    long costOfProduct(SparseMap next) {
        return IntStream.range(0, next.entries)
                .map(next::column)
                .mapToLong(row -> start(row + 1) - start(row))
                .sum();
    }

    /** The product of the next matrix and this one. */
    SparseMap andThen(SparseMap next) {
        int bound = Math.toIntExact(Math.min(costOfProduct(next), (long) inputSize * next.outputSize()));
        int[] starts = new int[next.outputSize + 1];
        int[] inputs = new int[bound];
        double[] products = new double[bound];
        int[] place = new int[inputSize];
        Arrays.fill(place, -1);
        int count = 0;
        for (int row = 0; row < next.outputSize(); row++) {
            for (int outer = next.start(row); outer < next.start(row + 1); outer++) {
                int middle = next.column(outer);
                for (int inner = start(middle); inner < start(middle + 1); inner++) {
                    int input = column(inner);
                    if (place[input] < starts[row]) {
                        inputs[count] = input;
                        place[input] = count++;
                    }
                    products[place[input]] += next.weight(outer) * weight(inner);
                }
            }
            starts[row + 1] = count;
        }
        return new SparseMap(inputSize, starts, Arrays.copyOf(inputs, count), Arrays.copyOf(products, count));
    }

    @Override
    public double[] apply(double[] fibre) {
        double[] result = new double[outputSize];
        apply(fibre, result, 0);
        return result;
    }

    private void apply(double[] fibre, double[] target, int offset) {
        for (int row = 0; row < outputSize; row++) {
            double sum = 0;
            for (int at = start(row); at < start(row + 1); at++) {
                sum += weight(at) * fibre[column(at)];
            }
            target[offset + row] = sum;
        }
    }

    @Override
    public void apply(DoubleBuffer source, int outer, int inner, double[] target) {
        if (inner == 1 && outer > 1 && entries >= inputSize && inputSize <= Parallel.GRAIN) {
            applyByFibre(source, outer, target);
            return;
        }
        int outputs = outputSize();
        long workPerRow = (long) inner * (entries / outputs + 1);
        int grain = (int) Math.max(1, 2 * Parallel.GRAIN / workPerRow);
        Parallel.forRanges(outer * outputs, grain, (first, end) -> {
            if (inner < SHORT_RUN) {
                applyByValue(source, first, end, inner, target);
            } else {
                applyByRun(source, first, end, inner, target);
            }
        });
    }

    /** Along the last axis, where a fibre is copied out faster than its values are fetched one by one. */
    private void applyByFibre(DoubleBuffer source, int fibres, double[] target) {
        Parallel.forRanges(fibres, Math.max(1, 2 * Parallel.GRAIN / entries), (first, end) -> {
            double[] fibre = new double[inputSize];
            for (int number = first; number < end; number++) {
                source.get(number * inputSize, fibre);
                apply(fibre, target, number * outputSize);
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
                for (int at = start(row); at < start(row + 1); at++) {
                    sum += weight(at) * source.get((base + column(at)) * inner + i);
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
            for (int offset = 0; offset < inner && start(row) < start(row + 1); offset += RUN) {
                int length = Math.min(RUN, inner - offset);
                combine(row, source, base + offset, inner, run, sum, length);
                System.arraycopy(sum, 0, target, number * inner + offset, length);
            }
        }
    }

    /** One output's run, from input runs that lie a stride apart. The row must have an input. */
    private void combine(int row, DoubleBuffer source, int start, int stride, double[] run, double[] sum, int length) {
        int at = start(row);
        source.get(start + column(at) * stride, sum, 0, length);
        if (weight(at) != 1) {
            scale(weight(at), sum, length);
        }
        while (++at < start(row + 1)) {
            source.get(start + column(at) * stride, run, 0, length);
            addScaled(weight(at), run, sum, length);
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
