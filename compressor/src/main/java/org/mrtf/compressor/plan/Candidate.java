package org.mrtf.compressor.plan;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.multires.MultiresTensor;

/** A tensor that is to be quantised, and what has been learned about its error as a function of the step. */
final class Candidate {
    /** A draft serves steps within this factor of its own, if its deferred parts hold most of the numbers. */
    private static final double REACH = 1.3;

    private static final double MOST = 0.6;

    /** Beyond this many numbers a second copy matters more than a new draft could. */
    private static final long LARGE = 1 << 23;

    /** The error of the tensor before it is quantised. */
    final double lost;

    private final ChosenTransforms transforms;
    private @Nullable MultiresTensor tensor;
    private TransformedTensor draft;

    /** The measured squared error over the estimate; at first, a guess. */
    private double bias;

    Candidate(Approximation<MultiresTensor> approximation, double roughStep, ChosenTransforms transforms, double bias) {
        this.bias = bias;
        this.lost = approximation.error();
        this.transforms = transforms;
        this.draft = new TransformedTensor(approximation.tensor(), roughStep, transforms);
        boolean needed = draft.deferredShare() < (approximation.tensor().numbers() > LARGE ? MOST : 1);
        this.tensor = needed ? approximation.tensor() : null;
    }

    double estimateError(double step) {
        return Math.sqrt(lost * lost + bias * draft.estimateSquaredError(step, needsNewDraft(step)));
    }

    /** The step at which the error is expected to be the given one. */
    double stepFor(double error) {
        return Bisection.solve(this::estimateError, Math.max(error, 1.001 * lost), draft.step);
    }

    /** Takes note of the error that a step really gave. */
    void calibrate(double step, double error) {
        double estimate = draft.estimateSquaredError(step, false);
        if (estimate > 0 && error > 0) {
            bias = Math.max(0.01, (error * error - lost * lost) / estimate);
        }
    }

    QuantizedTensor at(double step, @Nullable Function<MultiresTensor, Measurement> measure) {
        if (tensor != null && needsNewDraft(step)) {
            draft = new TransformedTensor(tensor, step, transforms);
        }
        return draft.finish(step, lost, measure);
    }

    /** Makes room for a rival. */
    void releaseScratch() {
        draft.releaseScratch();
    }

    private boolean needsNewDraft(double step) {
        // Near the end a new draft would only add noise to the search, whatever its deferred parts hold.
        double reach = draft.deferredShare() < MOST ? 1.04 : REACH;
        return tensor != null && (step > reach * draft.step || draft.step > reach * step);
    }
}
