package org.mrtf.compressor.plan;

import java.util.function.DoubleUnaryOperator;

/** Inverts a rising function, such as an estimate of error against the step, by bisection on a logarithmic scale. */
final class Bisection {
    private static final double RANGE = 0x1p+40;

    private Bisection() {}

    /** Where a rising function reaches a value. If it never does, where it stops rising. */
    static double solve(DoubleUnaryOperator function, double value, double near) {
        double low = near / RANGE;
        double high = near * RANGE;
        double goal = Math.min(value, function.applyAsDouble(high) * (1 - 1e-12));
        if (!(goal > 0)) {
            return near;
        }
        for (int i = 0; i < 24; i++) {
            double middle = Math.sqrt(low) * Math.sqrt(high);
            if (function.applyAsDouble(middle) < goal) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
