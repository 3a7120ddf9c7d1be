package org.mrtf.compressor.measure;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The mean of some values, and the norm of their differences from it. That norm is the error of storing only the mean,
 * and the standard deviation times the root of their number.
 *
 * @param count the number of values, of which a complex number is one
 * @param mean the mean, or its real component if the values are complex
 */
public record Spread(long count, double mean, double imaginaryMean, Norm norm) implements Serializable {
    static final Spread NONE = new Spread(0, 0, Norm.ZERO);

    Spread(long count, double mean, Norm norm) {
        this(count, mean, 0, norm);
    }

    /** The spread of complex values about their complex mean, from their components in turn. */
    static Spread ofComplex(double[] components, int length) {
        Spread real = ofComponent(components, length, 0);
        Spread imaginary = ofComponent(components, length, 1);
        return new Spread(real.count, real.mean, imaginary.mean, real.norm.hypot(imaginary.norm));
    }

    private static Spread ofComponent(double[] components, int length, int component) {
        double[] run = new double[length / 2];
        Arrays.setAll(run, i -> components[2 * i + component]);
        return of(run, run.length, Statistics.Interval.of(run, run.length));
    }

    static Spread of(double[] run, int length, Statistics.Interval ends) {
        if (ends.min() == ends.max()) {
            return new Spread(length, ends.min(), Norm.ZERO);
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
                    length,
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
        return new Spread(
                length, mean + share * excess, Norm.of(Math.sqrt(Math.max(0, squares - share * excess * excess))));
    }

    /** The spread of two sets of values together, by the formula of Chan, Golub and LeVeque. */
    Spread plus(Spread other) {
        if (count == 0 || other.count == 0) {
            return count == 0 ? other : this;
        }
        double share = (double) other.count / (double) (count + other.count);
        double half = other.mean / 2 - mean / 2;
        double imaginaryHalf = other.imaginaryMean / 2 - imaginaryMean / 2;
        Norm between = new Norm(Math.abs(half), 1)
                .hypot(new Norm(Math.abs(imaginaryHalf), 1))
                .times(Math.sqrt(share * (double) count));
        return new Spread(
                count + other.count,
                mean + share * half + share * half,
                imaginaryMean + share * imaginaryHalf + share * imaginaryHalf,
                norm.hypot(other.norm).hypot(between));
    }
}
