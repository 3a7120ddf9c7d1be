package org.mrtf.compressor.measure;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;

/** Compares runs of an array with what was restored, exactly even for 64-bit integers and the largest doubles. */
final class RunComparison {
    private final TypedArray original;
    private final ValueType type;
    private final RegionInfo region;
    private final GapRule gaps;
    private final TypedArray rounded;
    private final double[] expected = new double[RunReduction.RUN];
    private final double[] actual = new double[RunReduction.RUN];
    private final double[] weights = new double[RunReduction.RUN];
    private final boolean[] skipped = new boolean[RunReduction.RUN];
    /** The largest difference that the last distance met. */
    private double largest;

    RunComparison(TypedArray original, RegionInfo region) {
        this.original = original;
        this.type = original.type();
        this.region = region;
        this.gaps = region.gaps();
        Arrays.fill(weights, 1);
        this.rounded = TypedArray.zeros(Shape.of(RunReduction.RUN), type);
    }

    private void load(int from, int length) {
        original.get(from, expected, 0, length);
        if (!region.hasUnitWeights()) {
            region.weights(from, weights, length);
        }
    }

    Deviation withStored(int from, int length, TypedArray restored) {
        load(from, length);
        restored.get(from, actual, 0, length);
        long wrongGaps = 0;
        for (int i = 0; gaps.isNeeded() && i < length; i++) {
            skipped[i] = gaps.isGap(original, from + i, expected[i]) || gaps.isGap(restored, from + i, actual[i]);
            if (skipped[i]) {
                boolean same = original.bits(from + i) == restored.bits(from + i)
                        && original.isMasked(from + i) == restored.isMasked(from + i);
                wrongGaps += same ? 0 : 1;
                expected[i] = 0;
                actual[i] = 0;
            }
        }
        Norm norm = hasLongValues() ? longDistance(from, length, restored, from) : distance(length);
        return new Deviation(norm, norm, largest, wrongGaps);
    }

    /** Here every gap of the original counts as wrong, since rounding alone restores none. */
    Deviation withUnrounded(int from, int length, DoubleBuffer values, int exponent) {
        load(from, length);
        values.get(from, actual, 0, length);
        for (int i = 0; exponent != 0 && i < length; i++) {
            actual[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, Math.scalb(actual[i], exponent)));
        }
        long wrongGaps = gaps.isNeeded() ? skipGaps(from, length) : 0;
        Norm before = distance(length);
        Norm after = before;
        if (type != ValueType.FLOAT64) {
            round(length);
        }
        wrongGaps += region.info().declaresGaps() ? newGaps(length) : 0;
        if (hasLongValues()) {
            rounded.set(0, actual, 0, length);
            after = longDistance(from, length, rounded, 0);
        } else if (type != ValueType.FLOAT64) {
            after = distance(length);
        }
        return new Deviation(after, before, largest, wrongGaps);
    }

    /** The number of valid cells that were rounded onto a fill value, or lie outside the valid range. */
    private int newGaps(int length) {
        int count = 0;
        for (int i = 0; i < length; i++) {
            if (gaps.mayBeGapValue(actual[i]) && !skipped[i]) {
                rounded.set(i, actual[i]);
                count += gaps.isGapValue(rounded.bits(i)) ? 1 : 0;
            }
        }
        return count;
    }

    private int skipGaps(int from, int length) {
        int count = 0;
        for (int i = 0; i < length; i++) {
            skipped[i] = gaps.isGap(original, from + i, expected[i]);
            if (skipped[i]) {
                expected[i] = 0;
                actual[i] = 0;
                count++;
            }
        }
        return count;
    }

    private void round(int length) {
        double min = type.min();
        double max = type.max();
        boolean whole = !type.isFloat();
        for (int i = 0; i < length; i++) {
            double value = actual[i];
            actual[i] = whole && value >= min && value <= max ? Math.rint(value) : type.round(value);
        }
    }

    private boolean hasLongValues() {
        return type == ValueType.INT64 || type == ValueType.UINT64;
    }

    private Norm longDistance(int from, int length, TypedArray restored, int restoredFrom) {
        long sign = type == ValueType.UINT64 ? Long.MIN_VALUE : 0;
        for (int i = 0; i < length; i++) {
            long first = original.bits(from + i) ^ sign;
            long second = restored.bits(restoredFrom + i) ^ sign;
            long apart = skipped[i] ? 0 : Math.max(first, second) - Math.min(first, second);
            expected[i] = apart >= 0 ? (double) apart : 2.0 * (double) (apart >>> 1);
            actual[i] = 0;
        }
        return distance(length);
    }

    private double largestModulus(int length) {
        double max = 0;
        for (int i = 0; i < length; i += 2) {
            max = Math.max(max, Norm.modulus(expected[i] - actual[i], expected[i + 1] - actual[i + 1]));
        }
        return max;
    }

    private Norm distance(int length) {
        double max = 0;
        double squares = 0;
        for (int i = 0; i < length; i++) {
            double difference = weights[i] * Math.abs(expected[i] - actual[i]);
            squares += difference * difference;
            if (difference > max) {
                max = difference;
            }
        }
        largest = region.info().isComplex() ? largestModulus(length) : max;
        if (Norm.squaresSafely(max)) {
            return Norm.of(Math.sqrt(squares));
        }
        double share = Double.isFinite(max) ? 1 : 0.5;
        return Norm.ofExtreme(length, i -> weights[i] * (share * expected[i] - share * actual[i]))
                .dividedBy(share);
    }
}
