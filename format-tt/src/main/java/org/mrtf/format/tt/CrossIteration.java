package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.format.tt.CountedFunction.LimitReached;
import org.mrtf.format.tt.ErrorSample.Residual;
import org.mrtf.format.tt.TtCross.EvaluationLimitException;
import org.mrtf.format.tt.TtCross.Result;
import org.mrtf.format.tt.internal.TtFormat;

/**
 * One run of {@link TtCross}. Sweeps alternate in direction. After each, the train is tested on new entries, and the
 * worst of them become pivots. That raises the ranks, also where the modes that interact are far apart. The run ends
 * when a sweep has changed the train by less than the tolerance and every sample agrees with it.
 */
final class CrossIteration {
    /** A tensor with no more entries than this is evaluated whole, which costs little more than testing a cross. */
    private static final int SMALL_TENSOR = 10_000;

    private static final int SAMPLE = 512;

    /** The least size of the sample that confirms a result; it grows with the evaluations spent. */
    private static final int FINAL_SAMPLE = 4096;

    /** No sample holds more integers in its indices than this. */
    private static final int MAX_SAMPLE_INTEGERS = 1 << 22;

    /** A function is taken for zero after this many random entries. */
    private static final int ZERO_SAMPLE = 1 << 16;

    /** How many of a sample's worst entries test later trains too, so that a rare find is not forgotten. */
    private static final int KEPT = 32;

    /** The shares of the tolerance for the fit and for the final rounding; the rest allows for a low estimate. */
    private static final double FIT_SHARE = 0.25;

    private static final double ROUNDING_SHARE = 0.5;

    /** Over the square of the modes, the share that a bond may discard at first; it falls if the error stalls. */
    private static final double SWEEP_SHARE = 0.3;

    /** A sweep that discarded less than this would take rounding noise for rank. */
    private static final double SMALLEST_THRESHOLD = 4e-15;

    private final CountedFunction function;
    private final Shape shape;
    private final double tolerance;
    private final SplittableRandom random;
    private final CrossFibers fibers;
    private final List<ErrorSample> samples = new ArrayList<>();
    private @Nullable OrthogonalTrain best;
    private double bestError = Double.POSITIVE_INFINITY;

    CrossIteration(CountedFunction function, double tolerance, long seed) {
        this.function = function;
        this.tolerance = tolerance;
        shape = function.shape();
        random = new SplittableRandom(seed);
        fibers = new CrossFibers(function);
    }

    Result run(List<int[]> start) {
        long oneFiberEach = 0;
        for (int mode = 0; mode < shape.modes(); mode++) {
            oneFiberEach += shape.intSize(mode);
        }
        try {
            if (fitsWhole(Math.max(SMALL_TENSOR, oneFiberEach))) {
                return whole();
            }
            if (findStart(start)) {
                return sweep();
            }
            return fitsWhole(4L * ZERO_SAMPLE) ? whole() : zero();
        } catch (LimitReached e) {
            throw limitReached();
        }
    }

    /** Takes the largest entries that a search finds as the first pivots, and tells whether any is not zero. */
    private boolean findStart(List<int[]> start) throws LimitReached {
        start.forEach(fibers::addPivot);
        samples.add(ErrorSample.landmarks(function, start, sampleSize(SAMPLE / 2), random));
        samples.add(ErrorSample.uniform(function, sampleSize(2 * SAMPLE), random));
        boolean found = samples.get(0).largest().value() != 0;
        while (!found && samples.get(1).largest().value() == 0) {
            if (function.evaluations() >= Math.min(ZERO_SAMPLE, Math.min(shape.count(), function.limit() / 2))) {
                return false;
            }
            samples.set(1, ErrorSample.uniform(function, sampleSize(FINAL_SAMPLE), random));
        }
        samples.forEach(sample -> fibers.addPivot(sample.largest().index()));
        return true;
    }

    private Result sweep() throws LimitReached {
        // Interpolation amplifies what each bond discards, and the more so the longer the train is.
        double threshold = SWEEP_SHARE * tolerance / Math.pow(shape.modes(), 2);
        double lastError = Double.POSITIVE_INFINITY;
        OrthogonalTrain last = null;
        for (int sweep = 0; !fitsWhole(function.evaluations()); sweep++) {
            OrthogonalTrain train = CrossSweep.run(
                    fibers,
                    sweep % 2 == 1,
                    Math.max(SMALLEST_THRESHOLD, threshold),
                    last == null ? OrthogonalTrain.ZERO_EXPONENT : last.rmsExponent());
            List<Residual> residuals = new ArrayList<>();
            samples.add(ErrorSample.byImportance(function, sampleSize(SAMPLE), train, random));
            double error = test(train, residuals);
            if (error <= FIT_SHARE * tolerance && last != null && train.distanceTo(last) <= tolerance) {
                samples.add(ErrorSample.uniform(
                        function, sampleSize(Math.max(FINAL_SAMPLE, function.evaluations() / 10)), random));
                error = test(train, residuals);
                if (error <= FIT_SHARE * tolerance) {
                    return rounded(train, error);
                }
            }
            if (error < bestError) {
                best = train;
                bestError = error;
            }
            if (error > lastError / 2) {
                threshold /= 4;
            }
            addPivots(residuals, 2 + sweep / 4);
            last = train;
            lastError = error;
        }
        return whole();
    }

    /** The largest error that any sample estimates. Samples shrink to their worst entries, which are collected. */
    private double test(OrthogonalTrain train, List<Residual> worst) {
        double error = 0;
        for (int i = 0; i < samples.size(); i++) {
            List<Residual> residuals = samples.get(i).residuals(train);
            error = Math.max(error, ErrorSample.error(residuals));
            List<Residual> kept = residuals.subList(0, Math.min(KEPT, residuals.size()));
            worst.addAll(kept);
            if (i > 0) { // The landmarks all stay.
                samples.set(
                        i, new ErrorSample(kept.stream().map(Residual::entry).toList()));
            }
        }
        return error;
    }

    private void addPivots(List<Residual> residuals, int count) {
        residuals.sort(Residual.LARGEST_FIRST);
        int added = 0;
        for (int i = 0; i < residuals.size() && added < count; i++) {
            if (fibers.addPivot(residuals.get(i).entry().index())) {
                added++;
            }
        }
    }

    /** The size of a sample, which is cut where it would take much of a low limit or much memory. */
    private int sampleSize(long wanted) {
        long allowed = Math.min(function.limit() / 16, MAX_SAMPLE_INTEGERS / shape.modes());
        return (int) Math.min(wanted, Math.max(16, Math.min(allowed, function.remaining())));
    }

    private Result rounded(OrthogonalTrain train, double error) {
        Approximation<BaseTensor> unit = train.unit().round(Truncation.toTolerance(ROUNDING_SHARE * tolerance));
        return new Result(train.withNorm(unit.tensor()), function.evaluations(), Math.hypot(error, unit.error()));
    }

    private boolean fitsWhole(long entries) {
        return shape.count() <= Math.min(entries, Math.min(function.remaining(), DenseTensor.MAX_COUNT));
    }

    /** The TT-SVD of every entry, whose error is known. */
    private Result whole() throws LimitReached {
        double[] values = function.evaluate((int) shape.count(), position -> {
            int[] index = new int[shape.modes()];
            for (int mode = index.length - 1, rest = position; mode >= 0; mode--) {
                index[mode] = rest % shape.intSize(mode);
                rest /= shape.intSize(mode);
            }
            return index;
        });
        int exponent = OrthogonalTrain.exponentOf(values);
        if (exponent == OrthogonalTrain.ZERO_EXPONENT) {
            return zero();
        }
        Arrays.setAll(values, i -> Math.scalb(values[i], -exponent));
        DenseTensor dense = DenseTensor.wrap(shape, values);
        Approximation<BaseTensor> unit = new TtFormat()
                .approximate(dense.scale(1 / dense.norm()), Truncation.toTolerance(ROUNDING_SHARE * tolerance));
        return new Result(
                OrthogonalTrain.withRms(unit.tensor(), dense.norm() / Math.sqrt(values.length), exponent),
                function.evaluations(),
                unit.error());
    }

    private Result zero() {
        return new Result(new TtFormat().zero(shape), function.evaluations(), 0);
    }

    private EvaluationLimitException limitReached() {
        String limit = "the limit of " + function.limit() + " evaluations was reached";
        if (best == null) {
            return new EvaluationLimitException(
                    limit + " before a first train was fitted; raise it with withMaxEvaluations", null);
        }
        Result result = rounded(best, bestError);
        return new EvaluationLimitException(
                String.format(
                        Locale.ROOT,
                        "%s before an error of %.1e was confirmed (the best estimate is %.1e);"
                                + " raise it with withMaxEvaluations, or allow a larger error",
                        limit,
                        tolerance,
                        result.estimatedError()),
                result);
    }
}
