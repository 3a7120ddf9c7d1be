package org.mrtf.compressor.measure;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Packing;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.codec.mapping.SliceIndex;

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

    private @Nullable ValidRange clamp;
    private double low = Double.NEGATIVE_INFINITY;
    private double high = Double.POSITIVE_INFINITY;
    private final @Nullable PlainRuns plain;

    RunComparison(TypedArray original, RegionInfo region) {
        this.original = original;
        this.type = original.type();
        this.region = region;
        this.gaps = region.gaps();
        this.plain = region.hasUnitWeights() ? PlainRuns.of(region.info()) : null;
        Arrays.fill(weights, 1);
        this.rounded = TypedArray.zeros(Shape.of(RunReduction.RUN), type);
    }

    /** Makes {@link #withUnrounded} clamp the values that it rounds. */
    void clampTo(ValidRange range) {
        rounded.setBits(0, range.minBits());
        rounded.setBits(1, range.maxBits());
        clamp = range;
        low = rounded.get(0);
        high = rounded.get(1);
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
        Deviation quick = plain == null ? null : plain.between(expected, actual, actual, length);
        if (quick != null) {
            return quick;
        }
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
        return Deviation.of(norm, norm, largest, wrongGaps, false);
    }

    /** Here every gap of the original counts as wrong, since rounding alone restores none. */
    Deviation withUnrounded(int from, int length, DoubleBuffer values, int exponent) {
        load(from, length);
        values.get(from, actual, 0, length);
        for (int i = 0; exponent != 0 && i < length; i++) {
            actual[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, Math.scalb(actual[i], exponent)));
        }
        Deviation quick = plain == null ? null : plain.ofUnrounded(expected, actual, length, low, high);
        if (quick != null) {
            return quick;
        }
        long wrongGaps = gaps.isNeeded() ? skipGaps(from, length) : 0;
        Norm before = distance(length);
        if (type != ValueType.FLOAT64) {
            round(length);
        }
        boolean clamped = clamp != null && (hasLongValues() ? clampLongs(length, clamp) : clamp(length));
        wrongGaps += region.info().declaresGaps() ? newGaps(length) : 0;
        Norm after = hasLongValues()
                ? longDistance(from, length, rounded, 0)
                : type != ValueType.FLOAT64 || clamped ? distance(length) : before;
        return Deviation.of(after, before, largest, wrongGaps, clamped);
    }

    private boolean clamp(int length) {
        boolean any = false;
        for (int i = 0; i < length; i++) {
            if ((actual[i] < low || actual[i] > high) && !skipped[i]) {
                actual[i] = actual[i] < low ? low : high;
                any = true;
            }
        }
        return any;
    }

    /** A double cannot tell apart 64-bit integers next to an end, so their bits decide. */
    private boolean clampLongs(int length, ValidRange range) {
        boolean any = false;
        for (int i = 0; i < length; i++) {
            long bits = rounded.bits(i);
            if (!skipped[i] && !range.contains(type, bits)) {
                rounded.setBits(i, range.clamp(type, bits));
                actual[i] = rounded.get(i);
                any = true;
            }
        }
        return any;
    }

    /** The meter of what norms do not show. */
    RunReduction.Meter<CellErrors> cellErrors(TypedArray restored) {
        double[] physical = new double[RunReduction.RUN];
        Packing packing = region.info().packing();
        return (from, length) -> {
            load(from, length);
            restored.get(from, actual, 0, length);
            System.arraycopy(expected, 0, physical, 0, length);
            packing.unpack(original.shape(), from, physical, length);
            SliceIndex slices = SliceIndex.of(original.shape(), packing.mode());
            double sum = 0;
            double largestRelative = 0;
            int changedZeros = 0;
            for (int i = 0; i < length; i++) {
                double difference = hasLongValues()
                        ? longDifference(original.bits(from + i), restored.bits(from + i))
                        : actual[i] - expected[i];
                if (difference != 0 && !gaps.isGap(original, from + i, expected[i])) {
                    double error = difference * packing.scale(slices.at(from + i));
                    sum += error;
                    changedZeros += physical[i] == 0 ? 1 : 0;
                    largestRelative = physical[i] == 0
                            ? largestRelative
                            : Math.max(largestRelative, Math.abs(error / physical[i]));
                }
            }
            return new CellErrors(sum, largestRelative, changedZeros);
        };
    }

    /** The number of valid cells that were rounded onto a fill value, or lie outside the valid range. */
    private int newGaps(int length) {
        int count = 0;
        for (int i = 0; i < length; i++) {
            if (gaps.mayBeGapValue(actual[i]) && !skipped[i]) {
                if (!hasLongValues()) {
                    rounded.set(i, actual[i]);
                }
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
        if (hasLongValues()) {
            rounded.set(0, actual, 0, length);
        }
    }

    private boolean hasLongValues() {
        return type == ValueType.INT64 || type == ValueType.UINT64;
    }

    private Norm longDistance(int from, int length, TypedArray restored, int restoredFrom) {
        for (int i = 0; i < length; i++) {
            expected[i] = skipped[i] ? 0 : longDifference(original.bits(from + i), restored.bits(restoredFrom + i));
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

    private double longDifference(long fromBits, long toBits) {
        long sign = type == ValueType.UINT64 ? Long.MIN_VALUE : 0;
        long first = fromBits ^ sign;
        long second = toBits ^ sign;
        long apart = Math.max(first, second) - Math.min(first, second);
        return (second < first ? -1 : 1) * (apart >= 0 ? (double) apart : 2.0 * (double) (apart >>> 1));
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
