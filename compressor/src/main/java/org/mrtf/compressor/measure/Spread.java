package org.mrtf.compressor.measure;

import java.io.Serializable;

/**
 * The mean of some values, and the norm of their differences from it. That norm is the error of storing only the mean,
 * and the standard deviation times the root of their number.
 */
public record Spread(double mean, Norm norm) implements Serializable {
    static final Spread NONE = new Spread(0, Norm.ZERO);

    static Spread of(double[] run, int length, Statistics.Interval ends) {
        if (ends.min() == ends.max()) {
            return new Spread(ends.min(), Norm.ZERO);
        }
        double share = 1.0 / length;
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += share * run[i];
        }
        double mean = Math.max(ends.min(), Math.min(ends.max(), sum));
        if (!Norm.squaresSafely(ends.max() - ends.min())) {
            double half = Double.isFinite(ends.max() - ends.min()) ? 1 : 0.5;
            return new Spread(
                    mean,
                    Norm.ofExtreme(length, i -> half * run[i] - half * mean).dividedBy(half));
        }
        double excess = 0;
        double squares = 0;
        for (int i = 0; i < length; i++) {
            double difference = run[i] - mean;
            excess += difference;
            squares += difference * difference;
        }
        // The second term removes what rounding the mean has added, which shows where the values barely differ.
        return new Spread(mean + share * excess, Norm.of(Math.sqrt(Math.max(0, squares - share * excess * excess))));
    }

    /** The spread of two sets of values together, by the formula of Chan, Golub and LeVeque. */
    Spread plus(long count, Spread other, long otherCount) {
        if (count == 0 || otherCount == 0) {
            return count == 0 ? other : this;
        }
        double share = (double) otherCount / (double) (count + otherCount);
        double half = other.mean / 2 - mean / 2;
        Norm between = new Norm(Math.abs(half), 1).times(Math.sqrt(share * (double) count));
        return new Spread(
                mean + share * half + share * half, norm.hypot(other.norm).hypot(between));
    }
}
