package org.mrtf.codec.integers;

import java.util.function.IntPredicate;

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

    /** The share of so many samples among {@code count} places that pass a test; 0 if there are no places. */
    public static double share(int samples, int count, IntPredicate test) {
        int passed = 0;
        for (int number = 0; number < samples && count > 0; number++) {
            passed += test.test((int) index(number, count)) ? 1 : 0;
        }
        return (double) passed / samples;
    }
}
