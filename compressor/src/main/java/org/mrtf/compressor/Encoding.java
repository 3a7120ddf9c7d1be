package org.mrtf.compressor;

/** How the parts of a tensor are stored. */
public enum Encoding {
    QUANTIZED,
    F32,
    F64
}
