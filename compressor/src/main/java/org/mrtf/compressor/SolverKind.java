package org.mrtf.compressor;

/** The solvers that find a tensor of given ranks. */
public enum SolverKind {
    /** The default: one pass of alternating least squares on each level in a sweep. */
    FAST,
    /** The paper's Algorithm 1. */
    ALTERNATING,
    /** The paper's Appendix B. */
    LEVELWISE
}
