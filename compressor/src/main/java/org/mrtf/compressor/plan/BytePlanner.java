package org.mrtf.compressor.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Progress;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.compressor.settings.SearchPolicy;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.multires.MultiresTensor;

/**
 * Chooses format, depth, ranks, transforms and step so that a quantised tensor takes the fewest bytes. It expects finite
 * values of ordinary magnitude, and is immutable.
 */
public final class BytePlanner {
    private final Settings settings;
    private final Progress progress;

    /** A planner that chooses whatever the settings leave open. */
    public BytePlanner(Settings settings, Progress progress) {
        this.settings = settings;
        this.progress = progress;
    }

    /**
     * Chooses the tensor and its transforms, for errors near an absolute one.
     *
     * @param wholeNumbers whether values are rounded to integers before their error is measured
     */
    public BytePlan plan(PlannedValues values, double roughError, boolean wholeNumbers) {
        IntegerRoundingModel rounding =
                wholeNumbers ? new IntegerRoundingModel(values.tensor.count()) : IntegerRoundingModel.NONE;
        return plan(selector(values), values, rounding, roughError);
    }

    /** A plan for a tensor with corrections, unless a sample shows that a direct tile within their bound is smaller. */
    public Optional<BytePlan> planUnlessDirect(PlannedValues values, double roughError, double bound) {
        TensorSelector selector = selector(values);
        return selector.losesToDirect(roughError, bound)
                ? Optional.empty()
                : Optional.of(plan(selector, values, IntegerRoundingModel.NONE, roughError));
    }

    private TensorSelector selector(PlannedValues values) {
        return new TensorSelector(settings, values, progress.between(0, 0.4));
    }

    private BytePlan plan(
            TensorSelector selector, PlannedValues values, IntegerRoundingModel rounding, double roughError) {
        return new BytePlan(
                selector, settings.bounds(values.tensor.count()), rounding, roughError, progress.between(0.4, 1));
    }

    /** The most accurate tile of at most so many bytes; if there is none, the smallest. */
    public QuantizedTensor withinBytes(DenseTensor values, long bytes) {
        double error = errorOnSample(values, bytes);
        for (int attempt = 1; ; attempt++) {
            BytePlan plan = plan(PlannedValues.kept(values), error, false);
            QuantizedTensor result = plan.withinBytes(bytes, error);
            // Ranks that were cut for another error leave too little, or too much, to the step.
            boolean near = result.error() > 0.8 * error && result.error() < 1.5 * error;
            if (attempt == 4 || (near && result.bytes() <= bytes)) {
                return result;
            }
            error = result.bytes() > bytes ? 2 * error : result.error() * (result.error() < error ? 0.7 : 1);
        }
    }

    /** The error that one wavelet pyramid would leave at this size, judged on a sample. */
    private double errorOnSample(DenseTensor values, long bytes) {
        int[] modes = IntStream.range(0, values.shape().modes()).toArray();
        TransformSearch search =
                new TransformSearch(Part.of("array", values, modes), List.of(), settings.bounds(values.count()));
        CropSample sample = search.sample();
        Coefficients coefficients = sample.transform(search.transforms());
        double high = Math.max(values.norm(), 1e-100);
        double low = high * 1e-17;
        for (int i = 0; i < 9; i++) {
            double step = Math.sqrt(low * high);
            if (coefficients.quantize(step, new double[0]).part().payloadBytes() > sample.share() * (double) bytes) {
                low = step;
            } else {
                high = step;
            }
        }
        double error = Math.sqrt(coefficients.estimateSquaredError(high) / sample.share());
        return Math.max(error, 1e-14 * values.norm());
    }

    /** Quantises a tensor as it is, without expanding it, and adds at most an absolute error if that can be done. */
    public static QuantizedTensor quantize(MultiresTensor tensor, double error, SearchPolicy policy) {
        double allowed = error > 0 ? error : 1e-16 * Math.max(tensor.norm(), 1e-100);
        double roughStep = 2 * allowed / Math.sqrt((double) Math.max(1, tensor.numbers()));
        Candidate candidate = new Candidate(
                new Approximation<>(tensor, 0),
                roughStep,
                new ChosenTransforms(policy),
                1,
                policy.bounds(tensor.numbers()));
        // A trial takes a norm in compressed form, which costs far more for each number than coding does.
        return new StepSearch(candidate, policy.bounds(16 * tensor.numbers()), Progress.NONE)
                .withinError(
                        allowed,
                        IntegerRoundingModel.NONE,
                        decoded -> Measurement.of(decoded.subtract(tensor).norm()));
    }
}
