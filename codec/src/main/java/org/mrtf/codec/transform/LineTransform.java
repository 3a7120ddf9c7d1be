package org.mrtf.codec.transform;

/** A transform of lines of one length, in one direction and in place. */
interface LineTransform {
    /** How many rows each scratch array of a batch must hold. */
    int rows();

    void apply(LineBatch lines);
}
