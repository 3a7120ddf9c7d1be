package org.mrtf.codec;

/**
 * What the writer of a file was asked for. It has no effect on the values.
 *
 * @param value in physical units where it has units; for {@link Kind#RANK}, the largest rank asked for
 */
public record StatedTarget(Kind kind, double value) {
    /** The measure that a target is in. */
    public enum Kind {
        RELATIVE_ERROR,
        PSNR,
        RMSE,
        MAX_ERROR,
        RATIO,
        RANK
    }
}
