package org.mrtf.format.tt;

import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;

/** Shares a tolerance among the bonds of a train. Their errors are orthogonal, so they add in squares. */
final class ErrorBudget {
    private final double tolerance;
    private int bondsLeft;
    private double spent;

    ErrorBudget(double tolerance, int bonds) {
        this.tolerance = tolerance;
        this.bondsLeft = bonds;
    }

    /** The basis to keep at the next bond, whose unfolding is the matrix. */
    Matrix truncate(Matrix unfolding, int maxRank) {
        return truncate(unfolding, 0, maxRank);
    }

    /** The same for an unfolding that is the matrix times 2^exponent. */
    Matrix truncate(Matrix unfolding, int exponent, int maxRank) {
        Subspace kept = Subspace.leading(unfolding, maxRank, Math.scalb(share(), -exponent));
        spent = Math.hypot(spent, Math.scalb(kept.discarded(), exponent));
        bondsLeft--;
        return kept.basis();
    }

    /** The rank to keep at the next bond, given its singular values over 2^exponent. */
    int truncate(double[] values, int exponent, int maxRank) {
        return truncate(Matrix.identity(values.length).scaleColumns(values), exponent, maxRank)
                .columns();
    }

    /** What the next bond may discard. */
    double share() {
        return spent >= tolerance ? 0 : Math.sqrt(tolerance - spent) * Math.sqrt((tolerance + spent) / bondsLeft);
    }

    double spent() {
        return spent;
    }
}
