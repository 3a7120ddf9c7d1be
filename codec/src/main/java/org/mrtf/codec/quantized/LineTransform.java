package org.mrtf.codec.quantized;

/** A transform of lines of one length, in place. */
interface LineTransform {
    /** How many rows each scratch array of a bundle must hold. */
    int rows();

    void forward(Bundle lines);

    void inverse(Bundle lines);
}
