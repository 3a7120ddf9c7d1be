package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.compressor.settings.SearchBounds;
import org.mrtf.multires.MultiresTensor;

/** The format, ranks and transforms chosen for one array, ready to be quantised. It belongs to one thread at a time. */
public final class BytePlan {
    private final TensorSelector selector;
    private final SearchBounds bounds;
    private final IntegerRoundingModel rounding;
    private final Progress progress;
    private Candidate candidate;

    BytePlan(
            TensorSelector selector,
            SearchBounds bounds,
            IntegerRoundingModel rounding,
            double roughError,
            Progress progress) {
        this.selector = selector;
        this.bounds = bounds;
        this.rounding = rounding;
        this.progress = progress;
        this.candidate = selector.select(rounding.before(roughError));
    }

    /**
     * The smallest result within an error, or the most accurate if that cannot be reached.
     *
     * @param measure the error of exactly the values that a reader will get, which it must not keep
     */
    public QuantizedTensor within(double error, Function<DenseTensor, Measurement> measure) {
        replanIfLossExceeds(0.95, rounding.before(error));
        QuantizedTensor result = searchStep(error, measure);
        // Rounding to integers can add more than its model says, so that truncation alone takes too much.
        return result.error() > error && replanIfLossExceeds(0, rounding.before(error) / 2)
                ? searchStep(error, measure)
                : result;
    }

    private QuantizedTensor searchStep(double error, Function<DenseTensor, Measurement> measure) {
        return new StepSearch(candidate, bounds, progress)
                .withinError(error, rounding, tensor -> measure.apply(TensorSelector.expand(tensor)));
    }

    /** A result near a Frobenius error before any rounding, on either side of it, for the cost of one encoding. */
    public QuantizedTensor near(double error) {
        replanIfLossExceeds(0.5, error);
        List<MultiresTensor> decoded = new ArrayList<>();
        QuantizedTensor result = candidate.at(candidate.stepFor(error), tensor -> {
            decoded.add(tensor);
            return Measurement.of(error);
        });
        // The result keeps the decoded values, so the next must not overwrite them.
        candidate.releaseScratch();
        return result.withDecoded(decoded.get(0));
    }

    /** Chooses the tensor anew if ranks that were cut for a looser error take too large a share of this one. */
    private boolean replanIfLossExceeds(double share, double error) {
        boolean replans = candidate.truncationError > share * error && selector.wasLooserThan(error);
        if (replans) {
            candidate = selector.select(error);
        }
        return replans;
    }

    QuantizedTensor withinBytes(long bytes, double roughError) {
        return new StepSearch(candidate, bounds, progress).withinBytes(bytes, candidate.stepFor(roughError));
    }
}
