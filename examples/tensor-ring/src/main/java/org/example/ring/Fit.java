package org.example.ring;

import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;

/** A candidate for an approximation, with an upper bound on its error. */
record Fit(Ring ring, double error) {
    /** Errors that differ by less than this share of the norm differ by floating-point noise. */
    private static final double NOISE = 1e-13;

    /** The smaller of two fits that keep the tolerance or are as accurate as each other; else the more accurate. */
    Fit orBetter(Fit other, double tolerance, double norm) {
        double gain = Math.max(error, tolerance) - Math.max(other.error, tolerance);
        if (Math.abs(gain) > NOISE * norm) {
            return gain > 0 ? other : this;
        }
        return other.ring.numbers() < ring.numbers() ? other : this;
    }

    /** What the next of some orthogonal truncations may lose, given what the earlier ones lost. */
    static double share(double tolerance, double lost, int stepsLeft) {
        if (lost >= tolerance) {
            return 0;
        }
        double used = lost / tolerance;
        return tolerance * Math.sqrt((1 - used * used) / stepsLeft);
    }

    Approximation<BaseTensor> toApproximation() {
        return new Approximation<>(ring, error);
    }
}
