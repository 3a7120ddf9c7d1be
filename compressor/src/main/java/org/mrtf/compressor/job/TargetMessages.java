package org.mrtf.compressor.job;

import java.util.Optional;
import java.util.OptionalInt;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.codec.ErrorsReached;
import org.mrtf.codec.StatedTarget;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.CellErrors;
import org.mrtf.compressor.measure.ErrorMetrics;

/** What a file states of its target and its errors, in the codec's terms and in ours. */
public final class TargetMessages {
    private TargetMessages() {}

    /** The target as a header states it. One that names a mode which the array lacks is refused. */
    public static StatedTarget of(Target target, ArrayInfo array) {
        StatedTarget.Kind kind = target.kind() == Target.Kind.ERROR
                ? StatedTarget.Kind.RELATIVE_ERROR
                : StatedTarget.Kind.valueOf(target.kind().name());
        double value = target.kind() == Target.Kind.RANK
                ? target.ranks().stream().mapToInt(Ranks::max).max().orElseThrow()
                : target.value();
        return new StatedTarget(
                kind,
                value,
                target.keepsZeros(),
                target.sliceMode()
                        .map(mode -> OptionalInt.of(modeOf(mode, array)))
                        .orElse(OptionalInt.empty()));
    }

    private static int modeOf(String given, ArrayInfo array) {
        int mode = given.matches("\\+?\\d{1,9}")
                ? Integer.parseInt(given)
                : array.axisNames().indexOf(given);
        Shape shape = array.logicalShape();
        if (mode < 0 || mode >= shape.modes()) {
            throw new MrtfException("--per-slice '" + given + "' is no mode of shape " + shape
                    + "; give a number from 0 to " + (shape.modes() - 1)
                    + (array.axisNames().isEmpty() ? "" : ", or one of " + String.join(", ", array.axisNames())));
        }
        return mode;
    }

    /** The target, unless another writer stated one that makes no sense. */
    public static Optional<Target> target(StatedTarget stated) {
        double value = stated.value();
        try {
            Target target =
                    switch (stated.kind()) {
                        case RELATIVE_ERROR -> Target.error(value);
                        case PSNR -> Target.psnr(value);
                        case RMSE -> Target.rmse(value);
                        case MAX_ERROR -> Target.maxError(value);
                        case RATIO -> Target.ratio(value);
                        case RANK -> Target.rank((int) value);
                        case NRMSE -> Target.nrmse(value);
                        case MAX_RELATIVE_ERROR -> Target.maxRelativeError(value);
                    };
            target = stated.keepsZeros() ? target.keepingZeros() : target;
            return Optional.of(
                    stated.sliceMode().isPresent()
                            ? target.perSlice(stated.sliceMode().getAsInt())
                            : target);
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
            case NRMSE -> errors.withNrmse(figures.nrmse());
            case MAX_ERROR -> errors.withMaxError(figures.maxError());
            case MAX_RELATIVE_ERROR -> errors.withMaxRelativeError(figures.in(kind));
            default -> errors;
        };
    }

    public static ErrorMetrics figures(ErrorsReached errors) {
        return new ErrorMetrics(
                errors.relativeError().orElse(Double.NaN),
                Double.NaN,
                errors.rmse().orElse(Double.NaN),
                errors.nrmse().orElse(Double.NaN),
                errors.psnr().orElse(Double.NaN),
                errors.maxError().orElse(Double.NaN),
                new CellErrors(Double.NaN, errors.maxRelativeError().orElse(Double.NaN), Double.NaN),
                Double.NaN,
                errors.areBounds());
    }
}
