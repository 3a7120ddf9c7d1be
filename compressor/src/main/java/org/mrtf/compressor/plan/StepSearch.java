package org.mrtf.compressor.plan;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Progress;
import org.mrtf.compressor.settings.SearchBounds;
import org.mrtf.multires.MultiresTensor;

/** Searches for the quantiser's step that gives an error, or a size, just under a limit. */
final class StepSearch {

    /** A first guess is seldom further off than this, so aiming lower would only cost bytes. */
    private static final double WIDEST_MARGIN = 0.045;

    private final Candidate candidate;
    private final Progress progress;

    private final SearchBounds bounds;
    private final double window;

    // The nearest trials on either side, as the logarithms of the step and of the result over the limit.
    private double underStep = Double.NaN;
    private double under;
    private double overStep = Double.NaN;
    private double over;

    StepSearch(Candidate candidate, SearchBounds bounds, Progress progress) {
        this.candidate = candidate;
        this.progress = progress;
        this.bounds = bounds;
        this.window = bounds.window();
    }

    /** The smallest result within the error; if there is none, the most accurate. */
    QuantizedTensor withinError(
            double limit, IntegerRoundingModel rounding, Function<MultiresTensor, Measurement> measure) {
        double aim = limit * (1 - Math.min(window / 2, WIDEST_MARGIN));
        double step = candidate.stepFor(rounding.before(aim));
        QuantizedTensor best = null;
        double reached = 0;
        for (int trial = 1; ; trial++) {
            QuantizedTensor result = candidate.at(step, measure);
            progress.report(1 - Math.pow(0.4, trial));

            boolean stalled = best != null
                    && trial > 4
                    && result.error() > bounds.stallRatio() * best.error()
                    && best.error() > bounds.stallExcess() * limit;
            best = better(best, result, limit);
            reached = result.error() <= limit ? Math.max(reached, result.error() / limit) : reached;
            boolean enough =
                    reached >= 1 - window || trial >= (reached >= 0.99 ? bounds.patience() : 3 * bounds.patience());
            if ((best.error() <= limit && (enough || limit == 0)) || stalled || trial == bounds.maxTrials()) {
                return best;
            }
            updateBracket(step, result.error() / aim, result.error() <= limit);
            candidate.calibrate(step, rounding.before(result.error()));
            double modelled = result.error() == 0 ? 1.3 * step : candidate.stepFor(rounding.before(aim));
            double next = next(step, modelled, trial, result.error() <= limit ? 1 : -1);
            if (best.error() <= limit && (Math.abs(next / step - 1) < 1e-6 || isExhausted(step))) {
                return best;
            }
            step = next;
        }
    }

    /** Whether the step is so large that every coefficient is quantised to zero. */
    private boolean isExhausted(double step) {
        return Double.isNaN(overStep) && candidate.estimateError(step / 2) >= candidate.estimateError(4 * step);
    }

    private static QuantizedTensor better(@Nullable QuantizedTensor best, QuantizedTensor other, double limit) {
        if (best == null) {
            return other;
        }
        if (best.error() <= limit && other.error() <= limit) {
            // A target is a limit and no aim, so of two results of about one size the more accurate is kept.
            boolean same = Math.abs(other.bytes() - best.bytes()) <= 2 + best.bytes() / 500;
            return (same ? other.error() < best.error() : other.bytes() < best.bytes()) ? other : best;
        }
        return other.error() < best.error() ? other : best;
    }

    /** The largest result within the size; if there is none, the smallest. */
    QuantizedTensor withinBytes(long limit, double firstStep) {
        double aim = (double) limit * (1 - window / 3);
        double step = firstStep;
        QuantizedTensor best = null;
        for (int trial = 1; ; trial++) {
            QuantizedTensor result = candidate.at(step, null);
            progress.report(1 - Math.pow(0.6, trial));
            boolean fits = result.bytes() <= limit;
            if (best == null
                    || (best.bytes() <= limit
                            ? fits && result.bytes() > best.bytes()
                            : result.bytes() < best.bytes())) {
                best = result;
            }
            boolean enough = (double) best.bytes() >= (1 - window) * (double) limit || trial >= 4 * bounds.patience();
            if ((best.bytes() <= limit && enough) || trial == bounds.maxTrials()) {
                return best;
            }
            double ratio = (double) result.bytes() / aim;
            updateBracket(step, ratio, fits);
            step = next(step, step * Math.pow(ratio, trial), trial, fits ? -1 : 1);
        }
    }

    private void updateBracket(double step, double ratio, boolean within) {
        double logarithm = Math.log(Math.max(ratio, 0.1));
        if (within) {
            underStep = Math.log(step);
            under = logarithm;
        } else {
            overStep = Math.log(step);
            over = logarithm;
        }
    }

    /** Interpolates once two trials bracket the limit. Until then, the smallest move doubles with each trial. */
    private double next(double step, double guess, int trial, int direction) {
        if (Double.isNaN(underStep) || Double.isNaN(overStep)) {
            double move =
                    Math.max(direction * Math.log(guess / step), trial < 3 ? 1e-4 : window * Math.pow(2, trial - 3));
            return step * Math.exp(direction * Math.min(move, 3));
        }
        double margin = trial < 4 ? 0.01 : 0.2;
        double share = Math.max(margin, Math.min(1 - margin, under / (under - over)));
        return Math.exp(underStep + share * (overStep - underStep));
    }
}
