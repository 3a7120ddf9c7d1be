package org.mrtf.linalg;

import java.util.Arrays;

/**
 * The leading left singular vectors of a matrix: the one step that every truncation is made of.
 *
 * @param basis at least one orthonormal column
 * @param discarded the norm of what projecting the matrix on the basis loses
 */
public record Subspace(Matrix basis, double discarded) {
    /** A Gram matrix squares the condition number, so it serves only where this share of the norm may be lost. */
    private static final double GRAM_FLOOR = 1e-4;

    /** Singular values below this share of the norm are rounding errors. */
    private static final double NOISE = 2e-15;

    /** A matrix with this many rows for each column is reduced to a triangle before its SVD. */
    private static final int TALL = 4;

    /** The smallest basis that loses at most the tolerance, cut at a rank. Nothing square in the longer side is formed. */
    public static Subspace leading(Matrix a, int maxRank, double tolerance) {
        double norm = a.norm();
        double unit = Magnitude.unit(norm);
        if (unit != 1) {
            Subspace scaled = leading(a.scale(1 / unit), maxRank, tolerance / unit);
            return new Subspace(scaled.basis, scaled.discarded * unit);
        }
        if (norm == 0) {
            return new Subspace(Matrix.generate(a.rows(), 1, (i, j) -> i == 0 ? 1 : 0), 0);
        }
        boolean wide = a.rows() <= a.columns();
        if (tolerance >= GRAM_FLOOR * norm || maxRank < Math.min(a.rows(), a.columns())) {
            SymmetricEigen eigen = SymmetricEigen.of(wide ? a.transpose().gram() : a.gram());
            Subspace kept = cut(eigen.vectors(), eigen.values(), maxRank, tolerance);
            if (Math.max(tolerance, kept.discarded) >= GRAM_FLOOR * norm) {
                Matrix basis = wide ? kept.basis : Qr.of(a.times(kept.basis)).q();
                if (kept.discarded >= GRAM_FLOOR * norm) {
                    return new Subspace(basis, kept.discarded);
                }
                return new Subspace(basis, basis.columns() == eigen.vectors().columns() ? 0 : lossOf(a, basis));
            }
        }
        double floor = Math.max(tolerance, NOISE * norm);
        if (a.rows() < TALL * (long) a.columns()) {
            return bySvd(wide ? Qr.triangle(a.transpose()).transpose() : a, maxRank, floor);
        }
        // Our QR of well-conditioned columns is several times faster than the one inside an engine's SVD.
        Qr qr = Qr.of(a);
        Subspace small = bySvd(qr.r(), maxRank, floor);
        return new Subspace(qr.q().times(small.basis), small.discarded);
    }

    private static Subspace bySvd(Matrix a, int maxRank, double tolerance) {
        Svd svd = Svd.of(a);
        return cut(
                svd.u(), Arrays.stream(svd.values()).map(value -> value * value).toArray(), maxRank, tolerance);
    }

    private static Subspace cut(Matrix vectors, double[] squares, int maxRank, double tolerance) {
        int rank = squares.length;
        double lost = 0;
        while (rank > 1 && (rank > maxRank || lost + squares[rank - 1] <= tolerance * tolerance)) {
            lost += Math.max(0, squares[--rank]);
        }
        return new Subspace(vectors.columnRange(0, rank).copy(), Math.sqrt(lost));
    }

    /** The loss measured directly, where it is too small for eigenvalues to tell. */
    private static double lossOf(Matrix a, Matrix basis) {
        int width = Math.max(1, Kernels.STAGE / a.rows());
        double loss = 0;
        for (int from = 0; from < a.columns(); from += width) {
            Matrix rest =
                    a.columnRange(from, Math.min(a.columns(), from + width)).copy();
            rest.addProduct(-1, basis, basis.transpose().times(rest));
            loss = Math.hypot(loss, rest.norm());
        }
        return loss;
    }
}
