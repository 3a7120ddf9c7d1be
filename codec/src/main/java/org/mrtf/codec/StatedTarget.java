package org.mrtf.codec;

import java.util.OptionalInt;

/**
 * What the writer of a file was asked for. It has no effect on the values.
 *
 * @param value in physical units where it has units; for {@link Kind#RANK}, the largest rank asked for
 * @param keepsZeros whether cells that are physically 0 were to stay 0
 * @param sliceMode the mode in each of whose slices the target was to hold, if any
 */
public record StatedTarget(Kind kind, double value, boolean keepsZeros, OptionalInt sliceMode) {
    /** A target for the array as a whole. */
    public StatedTarget(Kind kind, double value) {
        this(kind, value, false, OptionalInt.empty());
    }

    /** The measure that a target is in. */
    public enum Kind {
        RELATIVE_ERROR,
        PSNR,
        RMSE,
        MAX_ERROR,
        RATIO,
        RANK,
        NRMSE,
        MAX_RELATIVE_ERROR
    }
}
