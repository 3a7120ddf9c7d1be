package org.mrtf.codec.blocks;

/** Which entropy coding a writer uses for quantised parts and coded integers, and how hard it tries. */
public enum Coding {
    /** The adaptive range coder of the first edition, which gives the smallest files. */
    RANGE_CODER,
    /** The block coding, but the range coder wherever that is clearly smaller, as it is for few bytes. */
    BLOCKS,
    /** The block coding with the usual weights, and with predictors that are quick to fit and to apply. */
    QUICK_BLOCKS
}
