package org.mrtf.codec.integers;

/** Multiples of the golden ratio modulo 1. They spread samples evenly, and fall into step with no period in the data. */
public final class GoldenSequence {
    private static final double RATIO = 0.6180339887498949;

    private GoldenSequence() {}

    /** The point of a given number in the sequence that begins at {@code start}, from 0 to below 1. */
    public static double point(double start, double number) {
        return (start + number * RATIO) % 1;
    }

    /** The sample of a given number among {@code count} places. */
    public static long index(double number, long count) {
        return (long) (point(0, number) * (double) count);
    }
}
