package org.mrtf.compressor.measure;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;

/**
 * A number of at least 0 with a double's precision and no limit on its range, since the norm of an array of doubles
 * need not be one. Its value is {@code mantissa * 2^exponent}.
 */
public record Norm(double mantissa, int exponent) implements Serializable {
    public static final Norm ZERO = of(0);

    public Norm {
        int shift = mantissa == 0 || !Double.isFinite(mantissa) ? 0 : Math.getExponent(mantissa);
        mantissa = Math.scalb(mantissa, -shift);
        exponent += shift;
    }

    public static Norm of(double value) {
        return new Norm(value, 0);
    }

    /** The square root of the number of entries, which may be more than a double holds. */
    public static Norm rootOfCount(Shape shape) {
        Norm root = of(1);
        for (long size : shape.sizes()) {
            root = root.times(Math.sqrt((double) size));
        }
        return root;
    }

    /** Whether a plain sum of squares is right for values of which this is the largest magnitude. */
    static boolean squaresSafely(double largest) {
        return largest == 0 || (largest > 1e-140 && largest < 1e140);
    }

    /** The norm of values whose squares would overflow or vanish. */
    static Norm ofExtreme(int length, IntToDoubleFunction value) {
        double largest = IntStream.range(0, length)
                .mapToDouble(value)
                .map(Math::abs)
                .max()
                .orElse(0);
        int exponent = Math.getExponent(largest);
        double squares = IntStream.range(0, length)
                .mapToDouble(i -> Math.scalb(value.applyAsDouble(i), -exponent))
                .map(scaled -> scaled * scaled)
                .sum();
        return new Norm(Math.sqrt(squares), exponent);
    }

    public boolean isZero() {
        return mantissa == 0;
    }

    /** The norm of two arrays side by side. */
    public Norm hypot(Norm other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        int common = Math.max(exponent, other.exponent);
        double first = in(common);
        double second = other.in(common);
        return new Norm(Math.sqrt(first * first + second * second), common);
    }

    public Norm times(double factor) {
        return times(of(factor));
    }

    public Norm times(Norm other) {
        return new Norm(mantissa * other.mantissa, exponent + other.exponent);
    }

    public Norm dividedBy(double divisor) {
        Norm other = of(divisor);
        return new Norm(mantissa / other.mantissa, exponent - other.exponent);
    }

    /** The quotient, where nothing over nothing is 0. */
    public double over(Norm other) {
        return isZero() ? 0 : Math.scalb(mantissa / other.mantissa, exponent - other.exponent);
    }

    public boolean isAtMost(Norm other) {
        return over(other) <= 1;
    }

    /** The value in units of a power of two. */
    public double in(int unitExponent) {
        return Math.scalb(mantissa, exponent - unitExponent);
    }

    public double log10() {
        return Math.log10(mantissa) + exponent * Math.log10(2);
    }

    /** The power of two that brings this number to an ordinary magnitude; 0 if it has one. */
    public int unit() {
        return isZero() || Math.abs(exponent) < 40 ? 0 : exponent;
    }

    public double value() {
        return in(0);
    }

    /** The modulus of a complex number. {@link Math#hypot} is slow, and needed only where the squares are unsafe. */
    static double modulus(double real, double imaginary) {
        return squaresSafely(Math.abs(real) + Math.abs(imaginary))
                ? Math.sqrt(real * real + imaginary * imaginary)
                : Math.hypot(real, imaginary);
    }
}
