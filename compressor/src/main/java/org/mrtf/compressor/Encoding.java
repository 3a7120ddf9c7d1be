package org.mrtf.compressor;

/** How the parts of a tensor are stored. */
public enum Encoding {
    /** Transformed, rounded to a step and entropy coded, which takes the fewest bytes. */
    QUANTIZED,
    /** Each entry rounded to float32. */
    F32,
    /** Each entry as it is, in float64. */
    F64
}
