package org.mrtf.compressor;

/** What the planner minimises. */
public enum Cost {
    /** The size of the file. */
    BYTES,
    /** The number of stored numbers, which is what arithmetic costs. */
    NUMBERS
}
