package org.mrtf.compressor.plan;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.compressor.settings.SearchBounds;
import org.mrtf.multires.MultiresTensor;

/** A tensor that is to be quantised, and what has been learned about its error as a function of the step. */
final class Candidate {
    /** Above this share of the numbers in deferred parts, the parts that are already quantised matter little. */
    private static final double MOSTLY_DEFERRED = 0.6;

    /** Such a tensor is transformed anew only for a step that differs from its own by more than this factor. */
    private static final double STEP_FACTOR = 1.3;

    /** The error of the tensor before it is quantised. */
    final double truncationError;

    private final ChosenTransforms transforms;
    private @Nullable MultiresTensor tensor;
    private TransformedTensor transformed;

    /** The measured squared error over the estimate; at first, a guess. */
    private double bias;

    Candidate(
            Approximation<MultiresTensor> approximation,
            double roughStep,
            ChosenTransforms transforms,
            double bias,
            SearchBounds bounds) {
        this.bias = bias;
        this.truncationError = approximation.error();
        this.transforms = transforms;
        this.transformed = new TransformedTensor(approximation.tensor(), roughStep, transforms);
        boolean needed = transformed.deferredShare() < (bounds.keepsTensor() ? 1 : MOSTLY_DEFERRED);
        this.tensor = needed ? approximation.tensor() : null;
    }

    double estimateError(double step) {
        return Math.sqrt(truncationError * truncationError
                + bias * transformed.estimateSquaredError(step, needsNewTransform(step)));
    }

    /** The step at which the error is expected to be the given one. */
    double stepFor(double error) {
        return Bisection.solve(this::estimateError, Math.max(error, 1.001 * truncationError), transformed.step);
    }

    /** Corrects the estimates by the error that a step really gave. */
    void calibrate(double step, double error) {
        double estimate = transformed.estimateSquaredError(step, false);
        if (estimate > 0 && error > 0) {
            bias = Math.max(0.01, (error * error - truncationError * truncationError) / estimate);
        }
    }

    QuantizedTensor at(double step, @Nullable Function<MultiresTensor, Measurement> measure) {
        if (tensor != null && needsNewTransform(step)) {
            transformed = new TransformedTensor(tensor, step, transforms);
        }
        return transformed.finish(step, truncationError, measure);
    }

    /** Frees the decoding buffers before the next candidate is encoded. */
    void releaseScratch() {
        transformed.releaseScratch();
    }

    private boolean needsNewTransform(double step) {
        // For a step within a few per cent, quantising the other parts anew would only add noise to the search.
        double factor = transformed.deferredShare() < MOSTLY_DEFERRED ? 1.04 : STEP_FACTOR;
        return tensor != null && (step > factor * transformed.step || transformed.step > factor * step);
    }
}
