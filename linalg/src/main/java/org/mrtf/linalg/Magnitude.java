package org.mrtf.linalg;

import org.mrtf.api.MrtfException;

/** Keeps the squares inside factorisations from overflowing or underflowing. */
final class Magnitude {
    private Magnitude() {}

    /** The power of two to divide a matrix of this norm by; 1 for ordinary norms. */
    static double unit(double norm) {
        if (!Double.isFinite(norm)) {
            throw new MrtfException("the values are NaN or beyond the range of float64; scale them down first");
        }
        return norm == 0 || (norm > 1e-100 && norm < 1e100)
                ? 1
                : Math.scalb(1.0, Math.max(Math.getExponent(norm), Double.MIN_EXPONENT));
    }

    static Matrix times(Matrix a, double factor) {
        return factor == 1 ? a : a.scale(factor);
    }
}
