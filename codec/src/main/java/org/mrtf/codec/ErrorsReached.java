package org.mrtf.codec;

import java.util.List;
import java.util.OptionalDouble;
import org.mrtf.spec.proto.Schema;

/** The errors that a file's writer states, in physical units. Each one that is stated costs 9 bytes. */
public final class ErrorsReached {
    public static final ErrorsReached NONE = new ErrorsReached(Schema.Index.getDefaultInstance());

    private final Schema.Index index;

    ErrorsReached(Schema.Index index) {
        this.index = index;
    }

    /** The error in the Frobenius norm, over the norm of the original. */
    public OptionalDouble relativeError() {
        return optional(index.hasRelativeError(), index.getRelativeError());
    }

    public OptionalDouble maxError() {
        return optional(index.hasMaxError(), index.getMaxError());
    }

    public OptionalDouble rmse() {
        return optional(index.hasRmse(), index.getRmse());
    }

    public OptionalDouble psnr() {
        return optional(index.hasPsnr(), index.getPsnr());
    }

    /** The root mean square error over the standard deviation of the original. */
    public OptionalDouble nrmse() {
        return optional(index.hasNrmse(), index.getNrmse());
    }

    /** The largest error of any cell, over the size of that cell. */
    public OptionalDouble maxRelativeError() {
        return optional(index.hasMaxRelativeError(), index.getMaxRelativeError());
    }

    /** Whether the figures were proved as bounds, not measured. */
    public boolean areBounds() {
        return index.getErrorsAreBounds();
    }

    public ErrorsReached withRelativeError(double value) {
        return new ErrorsReached(index.toBuilder().setRelativeError(value).build());
    }

    public ErrorsReached withMaxError(double value) {
        return new ErrorsReached(index.toBuilder().setMaxError(value).build());
    }

    public ErrorsReached withRmse(double value) {
        return new ErrorsReached(index.toBuilder().setRmse(value).build());
    }

    public ErrorsReached withPsnr(double value) {
        return new ErrorsReached(index.toBuilder().setPsnr(value).build());
    }

    public ErrorsReached withNrmse(double value) {
        return new ErrorsReached(index.toBuilder().setNrmse(value).build());
    }

    public ErrorsReached withMaxRelativeError(double value) {
        return new ErrorsReached(index.toBuilder().setMaxRelativeError(value).build());
    }

    public ErrorsReached asBounds() {
        return new ErrorsReached(index.toBuilder().setErrorsAreBounds(true).build());
    }

    Schema.Index toIndex(List<Long> offsets) {
        return index.toBuilder().clearOffsets().addAllOffsets(offsets).build();
    }

    private static OptionalDouble optional(boolean present, double value) {
        return present ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
}
