package org.mrtf.compressor.plan;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Progress;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.Solver;

/**
 * Chooses format, depth, ranks, transforms and step so that a quantised tensor takes the fewest bytes. It expects finite
 * values of ordinary magnitude, and is immutable.
 */
public final class BytePlanner {
    private final Constraints fixed;
    private final Progress progress;
    private final boolean wholeNumbers;

    private BytePlanner(Constraints fixed, Progress progress, boolean wholeNumbers) {
        this.fixed = fixed;
        this.progress = progress;
        this.wholeNumbers = wholeNumbers;
    }

    /** A planner that chooses among some formats, the most likely first, and their variants. */
    public static BytePlanner of(List<BaseFormat> formats) {
        if (formats.isEmpty()) {
            throw new IllegalArgumentException("a planner needs at least one format");
        }
        return new BytePlanner(new Constraints(List.copyOf(formats), -1, List.of(), null), Progress.NONE, false);
    }

    public BytePlanner withDepth(int depth) {
        return with(new Constraints(fixed.formats(), depth, fixed.batch(), fixed.solver()));
    }

    /** This planner with the batch sizes fixed: one for all modes, or one for each. */
    public BytePlanner withBatch(int... batch) {
        return with(new Constraints(
                fixed.formats(), fixed.depth(), Arrays.stream(batch).boxed().toList(), fixed.solver()));
    }

    /** This planner with the solver for tensors of several levels. */
    public BytePlanner withSolver(Solver solver) {
        return with(new Constraints(fixed.formats(), fixed.depth(), fixed.batch(), solver));
    }

    private BytePlanner with(Constraints changed) {
        return new BytePlanner(changed, progress, wholeNumbers);
    }

    public BytePlanner withProgress(Progress listener) {
        return new BytePlanner(fixed, listener, wholeNumbers);
    }

    /** This planner for values that are rounded to whole numbers before their error is measured. */
    public BytePlanner withWholeNumbers() {
        return new BytePlanner(fixed, progress, true);
    }

    /** Makes the costly choices, for errors near an absolute one. */
    public BytePlan plan(DenseTensor values, double roughError) {
        return plan(
                values,
                roughError,
                wholeNumbers ? new IntegerRoundingModel(values.count()) : IntegerRoundingModel.NONE);
    }

    private BytePlan plan(DenseTensor values, double roughError, IntegerRoundingModel rounding) {
        TensorSelector contest = new TensorSelector(fixed, values, progress.between(0, 0.4));
        return new BytePlan(contest, values, rounding, roughError, progress.between(0.4, 1));
    }

    /** The most accurate tile of at most so many bytes; if there is none, the smallest. */
    public QuantizedTensor withinBytes(DenseTensor values, long bytes) {
        double error = errorOnSample(values, bytes);
        for (int attempt = 1; ; attempt++) {
            BytePlan plan = plan(values, error, IntegerRoundingModel.NONE);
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
    private static double errorOnSample(DenseTensor values, long bytes) {
        int[] modes = IntStream.range(0, values.shape().modes()).toArray();
        TransformSearch search = new TransformSearch(Part.of("array", values, modes), List.of());
        CropSample sample = search.sample();
        Coefficients coefficients = sample.transform(search.transforms());
        double high = Math.max(values.norm(), 1e-100);
        double low = high * 1e-17;
        for (int i = 0; i < 9; i++) {
            double step = Math.sqrt(low * high);
            if (coefficients.quantize(step).part().payload().length > sample.share() * (double) bytes) {
                low = step;
            } else {
                high = step;
            }
        }
        double error = Math.sqrt(coefficients.estimateSquaredError(high) / sample.share());
        return Math.max(error, 1e-14 * values.norm());
    }

    /** Quantises a tensor as it is, without expanding it, and adds at most an absolute error if that can be done. */
    public static QuantizedTensor quantize(MultiresTensor tensor, double error) {
        double allowed = error > 0 ? error : 1e-16 * Math.max(tensor.norm(), 1e-100);
        double roughStep = 2 * allowed / Math.sqrt((double) Math.max(1, tensor.numbers()));
        Candidate candidate = new Candidate(new Approximation<>(tensor, 0), roughStep, new ChosenTransforms(), 1);
        // A trial takes a norm in compressed form, which costs far more for each number than coding does.
        return new StepSearch(candidate, 16 * tensor.numbers(), Progress.NONE)
                .withinError(
                        allowed,
                        IntegerRoundingModel.NONE,
                        decoded -> Measurement.of(decoded.subtract(tensor).norm()));
    }
}
