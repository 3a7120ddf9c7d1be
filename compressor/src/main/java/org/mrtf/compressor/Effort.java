package org.mrtf.compressor;

/** How much time the compressor may spend on making a file small. Every level keeps the target. */
public enum Effort {
    /** The least time: hardly any search, and the quickest coding. */
    FAST,
    /** The default, which searches where that saves most. */
    NORMAL,
    /** The smallest file. */
    BEST
}
