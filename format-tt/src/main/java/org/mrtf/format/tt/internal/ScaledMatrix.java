package org.mrtf.format.tt.internal;

import org.mrtf.linalg.Matrix;

/** A matrix times 2^exponent. Products along hundreds of cores would otherwise leave the range of a double. */
record ScaledMatrix(Matrix matrix, int exponent) {
    static ScaledMatrix one() {
        return new ScaledMatrix(Matrix.identity(1), 0);
    }

    static Matrix times(Matrix matrix, int exponent) {
        return exponent == 0 ? matrix : matrix.scale(Math.scalb(1.0, exponent));
    }

    /** The next matrix of a chain, which was computed from this one's. */
    ScaledMatrix next(Matrix product) {
        double norm = product.norm();
        int shift = norm == 0 || !Double.isFinite(norm) ? 0 : Math.max(Math.getExponent(norm), Double.MIN_EXPONENT);
        return Math.abs(shift) < 32
                ? new ScaledMatrix(product, exponent)
                : new ScaledMatrix(product.scale(Math.scalb(1.0, -shift)), exponent + shift);
    }
}
