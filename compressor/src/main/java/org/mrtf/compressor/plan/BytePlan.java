package org.mrtf.compressor.plan;

import java.util.function.Function;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;

/** The format, ranks and transforms chosen for one array, ready to be quantised. It belongs to one thread at a time. */
public final class BytePlan {
    private final TensorSelector contest;
    private final DenseTensor values;
    private final IntegerRoundingModel rounding;
    private final Progress progress;
    private Candidate candidate;

    BytePlan(
            TensorSelector contest,
            DenseTensor values,
            IntegerRoundingModel rounding,
            double roughError,
            Progress progress) {
        this.contest = contest;
        this.values = values;
        this.rounding = rounding;
        this.progress = progress;
        this.candidate = contest.winner(rounding.before(roughError));
    }

    /**
     * The smallest result within an error, or the most accurate if that cannot be reached.
     *
     * @param measure the error of exactly the values that a reader will get, which it must not keep
     */
    public QuantizedTensor within(double error, Function<DenseTensor, Measurement> measure) {
        replanIfLossExceeds(0.95, rounding.before(error));
        return new StepSearch(candidate, values.count(), progress)
                .withinError(error, rounding, tensor -> measure.apply(TensorSelector.expand(tensor)));
    }

    /** A result near a Frobenius error before any rounding, on either side of it, for the cost of one encoding. */
    public QuantizedTensor near(double error) {
        replanIfLossExceeds(0.5, error);
        return candidate.at(candidate.stepFor(error), null);
    }

    /** Ranks that were cut for a looser error may take too large a share of this one. */
    private void replanIfLossExceeds(double share, double error) {
        if (candidate.lost > share * error && contest.wasLooserThan(error)) {
            candidate = contest.winner(error);
        }
    }

    QuantizedTensor withinBytes(long bytes, double roughError) {
        return new StepSearch(candidate, values.count(), progress).withinBytes(bytes, candidate.stepFor(roughError));
    }
}
