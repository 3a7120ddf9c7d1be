package org.mrtf.compressor.bytes;

import java.util.function.ToDoubleFunction;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.multires.MultiresTensor;

/** The format, ranks and transforms chosen for one array, ready to be quantised. It belongs to one thread at a time. */
public final class BytePlan {
    private final Contest contest;
    private final DenseTensor values;
    private final Rounding rounding;
    private final Progress progress;
    private Candidate candidate;

    BytePlan(Contest contest, DenseTensor values, Rounding rounding, double roughError, Progress progress) {
        this.contest = contest;
        this.values = values;
        this.rounding = rounding;
        this.progress = progress;
        this.candidate = contest.winner(rounding.before(roughError));
    }

    /** The smallest result within a Frobenius error, or the most accurate if that cannot be reached. */
    public QuantizedTensor within(double error) {
        return land(error, Rounding.NONE, decoded -> Distance.between(values, decoded));
    }

    /**
     * The smallest result within an error, or the most accurate if that cannot be reached.
     *
     * @param measure the error of exactly the values that a reader will get, which it must not keep
     */
    public QuantizedTensor within(double error, ToDoubleFunction<DenseTensor> measure) {
        return land(error, rounding, measure);
    }

    private QuantizedTensor land(double error, Rounding after, ToDoubleFunction<DenseTensor> measure) {
        if (candidate.lost > 0.95 * after.before(error) && contest.wasLooserThan(after.before(error))) {
            candidate = contest.winner(after.before(error));
        }
        ToDoubleFunction<MultiresTensor> ofTensor = tensor -> measure.applyAsDouble(Contest.expand(tensor));
        return new Landing(candidate, values.count(), progress).withinError(error, after, ofTensor);
    }

    QuantizedTensor withinBytes(long bytes, double firstStep) {
        return new Landing(candidate, values.count(), progress).withinBytes(bytes, firstStep);
    }

    /** The result at a step. One step for all tiles gives the fewest bytes for their total error. */
    public QuantizedTensor atStep(double step) {
        return candidate.at(step, null);
    }

    /** About the Frobenius error at a step, before any rounding, at almost no cost. */
    public double estimatedError(double step) {
        return candidate.estimateError(step);
    }

    /** The inverse of {@link #estimatedError}. */
    public double stepFor(double error) {
        return candidate.stepFor(error);
    }
}
