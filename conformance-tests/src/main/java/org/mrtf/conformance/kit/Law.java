package org.mrtf.conformance.kit;

import org.mrtf.api.DenseTensor;

/** A named law. Each check throws an error that starts with the name. */
record Law(String name) {
    /** What floating-point arithmetic may leave, as a share of the operands' size. */
    static final double NOISE = 1e-10;

    void holds(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError("Law broken: " + name + ": " + otherwise);
        }
    }

    void same(DenseTensor actual, DenseTensor expected) {
        same(actual, expected, Math.max(1, expected.norm()));
    }

    void same(DenseTensor actual, DenseTensor expected, double size) {
        atMost(distance(actual, expected), 0, size);
    }

    void same(double actual, double expected, double size) {
        holds(Math.abs(actual - expected) <= NOISE * Math.max(1, size), "got " + actual + " for " + expected);
    }

    void atMost(double error, double bound, double size) {
        holds(
                error <= bound * (1 + 1e-6) + NOISE * size,
                "the error is " + error + " where at most " + bound + " is allowed");
    }

    double distance(DenseTensor actual, DenseTensor expected) {
        holds(actual.shape().equals(expected.shape()), "got shape " + actual.shape() + " for " + expected.shape());
        return actual.subtract(expected).norm();
    }

    void rejects(Runnable action) {
        try {
            action.run();
        } catch (IllegalArgumentException expected) {
            return;
        } catch (RuntimeException e) {
            throw new AssertionError(
                    "Law broken: " + name + ": threw " + e + " and not an IllegalArgumentException", e);
        }
        holds(false, "nothing was thrown");
    }
}
