package org.mrtf.api;

/**
 * How much a base format may discard: as much as the tolerance allows, and more where the rank caps demand it.
 *
 * @param ranks the caps, each at least 1
 * @param tolerance the absolute error allowed, in the Frobenius norm
 */
public record Truncation(Ranks ranks, double tolerance) {
    /** Discards only floating-point noise. */
    public static final Truncation EXACT = toTolerance(0);

    public Truncation {
        if (ranks.isZero() || !(tolerance >= 0)) {
            throw new IllegalArgumentException("cannot truncate to ranks " + ranks + " and tolerance " + tolerance);
        }
    }

    /** Discards what the rank caps demand, and nothing else. */
    public static Truncation toRanks(Ranks ranks) {
        return new Truncation(ranks, 0);
    }

    /** Discards as much as an absolute error allows. */
    public static Truncation toTolerance(double tolerance) {
        return new Truncation(Ranks.UNLIMITED, tolerance);
    }
}
