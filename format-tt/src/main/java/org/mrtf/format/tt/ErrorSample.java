package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;

/**
 * Entries of the function, weighted so that the sum of their weighted squared errors estimates the mean square error of
 * a train. Weights and errors are natural logarithms, since with many modes they leave the range of a double.
 */
record ErrorSample(List<Entry> entries) {
    /** The steps along the diagonal; an even number, so that one ends at the centre. */
    private static final int DIAGONAL_STEPS = 64;

    @SuppressWarnings("ArrayRecordComponent") // Entries are never compared, and no index is changed.
    record Entry(int[] index, double value, double logWeight) {}

    /** An entry and its share of a train's squared relative error. */
    record Residual(Entry entry, double logShare) {
        static final Comparator<Residual> LARGEST_FIRST =
                Comparator.comparingDouble(Residual::logShare).reversed();
    }

    static ErrorSample uniform(CountedFunction function, int count, SplittableRandom random)
            throws CountedFunction.LimitReached {
        Shape shape = function.shape();
        List<int[]> indices =
                IntStream.range(0, count).mapToObj(i -> anyIndex(shape, random)).toList();
        return evaluate(function, indices, index -> -Math.log(count));
    }

    /**
     * Importance sampling: half of the entries are uniform, and half are drawn by their square in the train. Uniform
     * ones alone would never test a narrow peak, though it may hold all of the norm.
     */
    static ErrorSample byImportance(CountedFunction function, int count, OrthogonalTrain train, SplittableRandom random)
            throws CountedFunction.LimitReached {
        if (train.isZero()) {
            return uniform(function, count, random);
        }
        List<int[]> indices = IntStream.range(0, count)
                .mapToObj(i -> i % 2 == 0 ? anyIndex(function.shape(), random) : train.draw(random))
                .toList();
        return evaluate(function, indices, index -> {
            // The density, over the uniform one, is (1 + square) / 2.
            double logSquare = 2 * (Math.log(Math.abs(train.entry(index))) - train.logRms());
            return Math.log(2.0 / count) - Math.max(0, logSquare) - Math.log1p(Math.exp(-Math.abs(logSquare)));
        });
    }

    /**
     * The given indices, the diagonal and random corners: where functions tend to have the peaks that a random sample
     * misses. Each stands for itself alone, so their error is a lower bound.
     */
    static ErrorSample landmarks(CountedFunction function, List<int[]> given, int count, SplittableRandom random)
            throws CountedFunction.LimitReached {
        long[] sizes = function.shape().sizes();
        TreeSet<int[]> indices = new TreeSet<>(Arrays::compare);
        indices.addAll(given);
        for (int step = 0; step <= DIAGONAL_STEPS; step += count < DIAGONAL_STEPS ? DIAGONAL_STEPS / 2 : 1) {
            long along = step;
            indices.add(Arrays.stream(sizes)
                    .mapToInt(size -> (int) Math.min(size - 1, size * along / DIAGONAL_STEPS))
                    .toArray());
        }
        for (int i = 0; i < count; i++) {
            indices.add(Arrays.stream(sizes)
                    .mapToInt(size -> random.nextBoolean() ? 0 : (int) size - 1)
                    .toArray());
        }
        double logCount = Arrays.stream(sizes)
                .mapToDouble(size -> Math.log((double) size))
                .sum();
        return evaluate(function, List.copyOf(indices), index -> -logCount);
    }

    private static int[] anyIndex(Shape shape, SplittableRandom random) {
        int[] index = new int[shape.modes()];
        Arrays.setAll(index, mode -> random.nextInt(shape.intSize(mode)));
        return index;
    }

    private static ErrorSample evaluate(
            CountedFunction function, List<int[]> indices, ToDoubleFunction<int[]> logWeight)
            throws CountedFunction.LimitReached {
        double[] values = function.evaluate(indices.size(), i -> indices.get(i).clone());
        return new ErrorSample(IntStream.range(0, values.length)
                .mapToObj(i -> new Entry(indices.get(i), values[i], logWeight.applyAsDouble(indices.get(i))))
                .toList());
    }

    /** The entry of the largest magnitude. */
    Entry largest() {
        return entries.stream()
                .max(Comparator.comparingDouble(entry -> Math.abs(entry.value())))
                .orElseThrow();
    }

    /** The residuals of a train, largest first. */
    List<Residual> residuals(OrthogonalTrain train) {
        List<Residual> residuals = new ArrayList<>();
        for (Entry entry : entries) {
            double error = Math.abs(entry.value() - train.entry(entry.index()));
            residuals.add(new Residual(
                    entry,
                    error == 0
                            ? Double.NEGATIVE_INFINITY
                            : 2 * (Math.log(error) - train.logRms()) + entry.logWeight()));
        }
        residuals.sort(Residual.LARGEST_FIRST);
        return residuals;
    }

    /** The relative error that the residuals of one sample estimate. */
    static double error(List<Residual> residuals) {
        return Math.sqrt(residuals.stream()
                .mapToDouble(residual -> Math.exp(residual.logShare()))
                .sum());
    }
}
