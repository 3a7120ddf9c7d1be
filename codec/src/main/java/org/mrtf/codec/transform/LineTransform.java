package org.mrtf.codec.transform;

/**
 * A transform of lines of one length, in one direction. Its two forms do the same arithmetic in the same order, so a
 * value does not depend on how many lines lie beside it.
 */
interface LineTransform {
    /** The length of the scratch array that {@link #applyToLine} needs. */
    int scratchLength();

    /** Transforms one line in place. */
    void applyToLine(double[] values, int offset, int stride, double[] scratch);

    /** Transforms the lines of a batch in place. */
    void applyToBatch(LineBatch lines);

    /** Whether the batched form is the faster one even for lines that must be transposed for it. */
    boolean paysToTranspose();
}
