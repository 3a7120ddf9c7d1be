package org.mrtf.codec.corrections;

import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** How much of a bound is left for a float before it is rounded to its type. */
public final class RoundingMargin {
    private static final int REPLACEMENT_BITS = 64;

    private static final int SAMPLE = 1 << 14;

    private RoundingMargin() {}

    /**
     * The bound less room for rounding to the type. Room for the largest values could cost every cell a bit, so it is
     * made for the exponent at which that and replacing some of the larger values cost the least together.
     */
    public static double within(TypedArray values, GapCells gaps, double bound) {
        if (bound == Double.POSITIVE_INFINITY) {
            return bound;
        }
        // A sample is enough: a cell that is left too little room is found later, and replaced.
        int every = values.count() / SAMPLE | 1;
        int[] counts = new int[2048];
        for (int cell = 0; cell < values.count(); cell += every) {
            counts[Math.getExponent(values.get(cell)) + 1023] += gaps.contains(cell) ? 0 : every;
        }
        int precision = precision(values.type());
        double finest = finest(values.type());
        // Rounding at most doubles an error, since the original is itself a value of the type.
        double best = bound / 2;
        double leastBits = values.count();
        long larger = 0;
        for (int exponent = 1023; exponent >= -1023 && REPLACEMENT_BITS * (double) larger < leastBits; exponent--) {
            double rest = bound - Math.max(finest, Math.scalb(1.0, exponent - precision));
            double bits = values.count() * Math.log(bound / rest) / Math.log(2) + (double) REPLACEMENT_BITS * larger;
            if (rest > 0 && bits < leastBits) {
                best = rest;
                leastBits = bits;
            }
            larger += counts[exponent + 1023];
        }
        return best;
    }

    /** Rounding to a float type moves a value by at most 2 to the minus this, of itself. */
    static int precision(ValueType type) {
        return type == ValueType.FLOAT16 ? 11 : type == ValueType.FLOAT32 ? 24 : 51;
    }

    /** How far rounding may move a value that is too small for the type's full precision. */
    static double finest(ValueType type) {
        return type == ValueType.FLOAT16 ? 0x1p-25 : type == ValueType.FLOAT32 ? 0x1p-150 : 0;
    }
}
