package org.mrtf.linalg.internal;

import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;

/**
 * Truncates one bond after another within one tolerance, as TT-SVD and the sequentially truncated HOSVD do. The errors
 * are orthogonal, so each bond may discard an equal share of the squared tolerance that is left.
 */
public final class SequentialTruncation {
    private final double tolerance;
    private int bondsLeft;
    private double spent;

    public SequentialTruncation(double tolerance, int bonds) {
        this.tolerance = tolerance;
        this.bondsLeft = bonds;
    }

    /** The basis to keep at the next bond, whose unfolding is the matrix. */
    public Matrix truncate(Matrix unfolding, int maxRank) {
        return truncate(unfolding, 0, maxRank);
    }

    /** The same for an unfolding that is the matrix times 2^exponent. */
    public Matrix truncate(Matrix unfolding, int exponent, int maxRank) {
        Subspace kept = Subspace.leading(unfolding, maxRank, Math.scalb(share(), -exponent));
        spent = Math.hypot(spent, Math.scalb(kept.discarded(), exponent));
        bondsLeft--;
        return kept.basis();
    }

    /** The rank to keep at the next bond, given its singular values over 2^exponent. */
    public int truncate(double[] values, int exponent, int maxRank) {
        return truncate(Matrix.identity(values.length).scaleColumns(values), exponent, maxRank)
                .columns();
    }

    /** What the next bond may discard. */
    public double share() {
        return spent >= tolerance ? 0 : Math.sqrt(tolerance - spent) * Math.sqrt((tolerance + spent) / bondsLeft);
    }

    /** The norm of all that has been discarded. */
    public double spent() {
        return spent;
    }
}
