package org.mrtf.compressor.job;

import java.util.Optional;
import org.mrtf.api.Ranks;
import org.mrtf.codec.ErrorsReached;
import org.mrtf.codec.StatedTarget;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.ErrorMetrics;

/** What a file states of its target and its errors, in the codec's terms and in ours. */
public final class TargetMessages {
    private TargetMessages() {}

    public static StatedTarget of(Target target) {
        return switch (target.kind()) {
            case ERROR -> new StatedTarget(StatedTarget.Kind.RELATIVE_ERROR, target.value());
            case PSNR -> new StatedTarget(StatedTarget.Kind.PSNR, target.value());
            case RMSE -> new StatedTarget(StatedTarget.Kind.RMSE, target.value());
            case MAX_ERROR -> new StatedTarget(StatedTarget.Kind.MAX_ERROR, target.value());
            case RATIO -> new StatedTarget(StatedTarget.Kind.RATIO, target.value());
            case RANK ->
                new StatedTarget(
                        StatedTarget.Kind.RANK,
                        target.ranks().stream().mapToInt(Ranks::max).max().orElseThrow());
        };
    }

    /** The target, unless another writer stated one that makes no sense. */
    public static Optional<Target> target(StatedTarget stated) {
        double value = stated.value();
        try {
            return Optional.of(
                    switch (stated.kind()) {
                        case RELATIVE_ERROR -> Target.error(value);
                        case PSNR -> Target.psnr(value);
                        case RMSE -> Target.rmse(value);
                        case MAX_ERROR -> Target.maxError(value);
                        case RATIO -> Target.ratio(value);
                        case RANK -> Target.rank((int) value);
                    });
        } catch (IllegalArgumentException impossible) {
            return Optional.empty();
        }
    }

    /** The relative error and the target's own measure; more would weigh on a small file. */
    static ErrorsReached of(ErrorMetrics figures, Target.Kind kind) {
        ErrorsReached errors = ErrorsReached.NONE.withRelativeError(figures.error());
        errors = figures.areBounds() ? errors.asBounds() : errors;
        return switch (kind) {
            case PSNR -> errors.withPsnr(figures.psnr());
            case RMSE -> errors.withRmse(figures.rmse());
            case MAX_ERROR -> errors.withMaxError(figures.maxError());
            default -> errors;
        };
    }

    public static ErrorMetrics figures(ErrorsReached errors) {
        return new ErrorMetrics(
                errors.relativeError().orElse(Double.NaN),
                Double.NaN,
                errors.rmse().orElse(Double.NaN),
                errors.psnr().orElse(Double.NaN),
                errors.maxError().orElse(Double.NaN),
                errors.areBounds());
    }
}
