package org.mrtf.compressor;

/** The solvers that find a tensor of given ranks. */
public enum SolverKind {
    FAST,
    /** The paper's Algorithm 1. */
    ALTERNATING,
    /** The paper's Appendix B. */
    LEVELWISE
}
