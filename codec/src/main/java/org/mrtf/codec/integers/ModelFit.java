package org.mrtf.codec.integers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.integers.CodedIntegers.Kind;
import org.mrtf.spec.proto.Schema;

/** Chooses the taps, repeats and predictors for an array from a sample of its cells. A reader needs none of this. */
final class ModelFit {

    private static final int CONTEXT_TAPS = 10;
    /** A predictor of its own pays for a kind of border that has this many cells. */
    private static final int CELLS_PER_PREDICTOR = 400;

    private final Stencil stencil;
    private final FitBounds bounds;
    private final long radius;
    private final double cellsPerSample;
    private final List<Integer> repeats = new ArrayList<>();
    private final List<double[]> predictors = new ArrayList<>();
    private List<CellSample> samples;

    private ModelFit(Stencil stencil, List<CellSample> samples, long radius, long cells, FitBounds bounds) {
        this.bounds = bounds;
        this.stencil = stencil;
        this.samples = samples;
        this.radius = radius;
        this.cellsPerSample = (double) cells / Math.max(1, samples.size());
    }

    /** The models that are worth a trial: one without repeats, and one with if the sample shows any. */
    static List<Schema.Integers.Builder> candidates(
            IntegerField field, Tiling blocks, Kind kind, long radius, FitBounds bounds) {
        long cells = field.shape().count() - field.skipped().cardinality();
        // Each tap costs a few bytes, which a small array cannot spare.
        int contextTaps = (int) Math.min(CONTEXT_TAPS, 2 + cells / 500);
        Stencil stencil = Stencil.nearest(blocks.tileShape(), kind == Kind.SIGNAL ? bounds.taps() : contextTaps);
        List<CellSample> samples =
                kind == Kind.RESIDUE ? List.of() : CellSample.draw(field, blocks, stencil, bounds.samples());
        ModelFit fit = new ModelFit(stencil, samples, radius, cells, bounds);
        int context = Math.min(contextTaps, stencil.size());
        if (kind != Kind.SIGNAL) {
            if (kind == Kind.MASK) {
                fit.repeats.add(fit.mostRepeatedTap());
            }
            return List.of(fit.toMessage(context));
        }
        ModelFit repeating = new ModelFit(stencil, samples, radius, cells, bounds);
        if (bounds.repeats()) {
            repeating.chooseRepeats();
        }
        fit.addQuantisationNoise();
        List<ModelFit> fits = repeating.repeats.isEmpty() ? List.of(fit) : List.of(fit, repeating);
        Parallel.forEach(fits.size(), i -> fits.get(i).fitPredictors());
        return fits.stream().map(each -> each.toMessage(context)).toList();
    }

    private int mostRepeatedTap() {
        return IntStream.range(0, stencil.size())
                .filter(tap -> stencil.squaredLength(tap) == 1)
                .boxed()
                .min(Comparator.comparingLong(tap -> samples.stream()
                        .filter(sample -> sample.differences()[tap] != 0)
                        .count()))
                .orElseThrow();
    }

    /** Takes taps that cells equal far more often than they miss by one, and leaves the other cells to prediction. */
    private void chooseRepeats() {
        int all = samples.size();
        while (repeats.size() < IntegerLayout.MAX_REPEATS) {
            int best = -1;
            double bestExcess = all / 40.0;
            for (int tap = 0; tap < stencil.size() && stencil.squaredLength(tap) <= 2; tap++) {
                double excess = 0;
                for (CellSample sample : samples) {
                    double distance = sample.has(tap) ? Math.abs(sample.differences()[tap]) : -1;
                    excess += distance == 0 ? 1 : distance == 1 ? -0.75 : 0;
                }
                if (excess > bestExcess) {
                    best = tap;
                    bestExcess = excess;
                }
            }
            if (best < 0) {
                return;
            }
            int tap = best;
            repeats.add(tap);
            samples = samples.stream()
                    .filter(sample -> !sample.has(tap) || sample.differences()[tap] != 0)
                    .toList();
        }
    }

    /** A cell is predicted from what the reader has, and the predictor must not amplify the error in that. */
    private void addQuantisationNoise() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; radius > 0 && i < samples.size(); i++) {
            double[] differences = samples.get(i).differences();
            for (int tap = 0; tap < differences.length; tap++) {
                differences[tap] += 0.8 * (2 * random.nextDouble() - 1) * (radius + 0.5);
            }
        }
    }

    /** Fits the interior first, and then each common kind of border with the taps that it has of the interior's. */
    private void fitPredictors() {
        long commonest = countByTaps(-1).entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0L);
        long nearest = 0;
        for (int tap = 0; tap < stencil.size(); tap++) {
            nearest |= stencil.squaredLength(tap) <= 2 ? 1L << tap : 0;
        }
        double[] interior = commonest == 0 ? new double[0] : fit(commonest, -1, samples.size());
        long useful = nearest | used(interior);
        Map<Long, Long> counts = countByTaps(useful);
        List<Long> kinds = counts.entrySet().stream()
                .filter(kind -> kind.getValue() * cellsPerSample >= CELLS_PER_PREDICTOR
                        || kind.getKey() == (commonest & useful))
                .sorted(Map.Entry.<Long, Long>comparingByValue().reversed())
                .limit(bounds.predictors())
                .map(Map.Entry::getKey)
                .sorted(Comparator.comparingInt(taps -> -Long.bitCount(taps)))
                .toList();
        for (long taps : kinds) {
            // A cell takes the first predictor that it can, so one behind a predictor that needs less is never used.
            if (predictors.stream().noneMatch(earlier -> (used(earlier) & ~taps) == 0)) {
                predictors.add(
                        taps == (commonest & useful) ? interior : fit(taps, useful, counts.getOrDefault(taps, 0L)));
            }
        }
        for (int tap = 0; tap < stencil.size() && stencil.squaredLength(tap) == 1; tap++) {
            double[] copy = new double[tap + 1];
            copy[tap] = 1;
            predictors.add(copy);
        }
    }

    private Map<Long, Long> countByTaps(long among) {
        Map<Long, Long> counts = new TreeMap<>();
        for (CellSample sample : samples) {
            counts.merge(sample.taps() & among, 1L, Long::sum);
        }
        counts.remove(0L);
        return counts;
    }

    /** Fits the samples that have just these taps, topped up with some that have more. */
    private double[] fit(long taps, long among, long users) {
        List<CellSample> chosen = new ArrayList<>();
        List<CellSample> richer = new ArrayList<>();
        for (CellSample sample : samples) {
            if (sample.hasAll(taps)) {
                ((sample.taps() & among) == taps ? chosen : richer).add(sample);
            }
        }
        long missing = Math.min(richer.size(), bounds.samplesPerPredictor() - chosen.size());
        for (int i = 0; i < missing; i++) {
            chosen.add(richer.get((int) ((long) i * richer.size() / missing)));
        }
        return LinearFit.weights(
                chosen, taps, stencil.size(), radius + 0.5, users * cellsPerSample, bounds.leastGain());
    }

    private static long used(double[] weights) {
        long taps = 0;
        for (int tap = 0; tap < weights.length; tap++) {
            taps |= weights[tap] == 0 ? 0 : 1L << tap;
        }
        return taps;
    }

    private Schema.Integers.Builder toMessage(int contextTaps) {
        long needed = (1L << contextTaps) - 1;
        for (double[] weights : predictors) {
            needed |= used(weights);
        }
        for (int tap : repeats) {
            needed |= 1L << tap;
        }
        long kept = needed;
        int[] taps = IntStream.range(0, stencil.size())
                .filter(tap -> (kept >> tap & 1) != 0)
                .toArray();
        Schema.Integers.Builder message = Schema.Integers.newBuilder();
        Arrays.stream(taps).forEach(tap -> message.addAllTaps(stencil.numbers(tap)));
        repeats.forEach(tap -> message.addRepeats(Arrays.binarySearch(taps, tap)));
        double[] shares = IntStream.range(0, contextTaps)
                .mapToDouble(tap -> 1.0 / stencil.squaredLength(tap))
                .toArray();
        double total = Arrays.stream(shares).sum();
        Arrays.stream(shares).forEach(share -> message.addContextWeights((int) Math.round(255 * share / total)));
        if (!predictors.isEmpty()) {
            choosePrecision(message);
            predictors.forEach(weights -> message.addPredictors(rounded(weights, taps, message.getWeightBits())));
        }
        return message;
    }

    /** Weights are as fine as the prediction is good, and differences as coarse as keeps their sum within 64 bits. */
    private void choosePrecision(Schema.Integers.Builder message) {
        double[] first = predictors.get(0);
        long taps = used(first);
        double gain = quantile(taps, 0.5, sample -> sample.roughness() / (Math.abs(sample.residual(first)) + 1));
        int bits = Math.min(24, 9 + Math.max(0, Math.getExponent(gain)));
        message.setWeightBits(bits)
                .setDrop(Math.max(0, Math.getExponent(quantile(taps, 0.99, CellSample::roughness)) + bits - 57));
    }

    private double quantile(long taps, double share, ToDoubleFunction<CellSample> measure) {
        double[] sorted = IntStream.range(0, samples.size())
                .filter(i ->
                        i % (1 + samples.size() / 2000) == 0 && samples.get(i).hasAll(taps))
                .mapToDouble(i -> measure.applyAsDouble(samples.get(i)))
                .sorted()
                .toArray();
        return sorted.length == 0 ? 1 : sorted[(int) (share * sorted.length)];
    }

    /** Rounds running sums, so that the weights still add up to one. */
    private static Schema.Predictor rounded(double[] weights, int[] taps, int bits) {
        Schema.Predictor.Builder predictor = Schema.Predictor.newBuilder();
        long used = used(weights);
        double sum = 0;
        long roundedSum = 0;
        for (int i = 0; i < taps.length && used >> taps[i] != 0; i++) {
            sum += weights[taps[i]];
            long next = Math.round(Math.scalb(sum, bits));
            predictor.addWeights((int) (next - roundedSum));
            roundedSum = next;
        }
        return predictor.build();
    }
}
