package org.mrtf.api;

import java.nio.DoubleBuffer;

/** What stands behind a {@link ModeMap}: a sparse matrix, or a pair of functions. */
sealed interface LinearMap permits SparseMap, FunctionMap {
    int inputSize();

    int outputSize();

    LinearMap transpose();

    /** Maps one fibre, which it may overwrite and return. */
    double[] apply(double[] fibre);

    /** Maps the middle axis of an (outer, input, inner) array into a zeroed (outer, output, inner) one. */
    void apply(DoubleBuffer source, int outer, int inner, double[] target);
}
