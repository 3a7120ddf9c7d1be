package org.mrtf.api.internal;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;

/** Tells which cells of an array are gaps, as {@link ArrayInfo} defines them. */
public final class GapRule {
    private final ValueType type;
    private final long[] fillBits;
    private final @Nullable ValidRange range;
    private final boolean masked;
    private final boolean declared;
    private final boolean complex;

    // The fill values and the ends of the range as doubles, which clear most cells without a look at their bits.
    private final double[] fills;
    private final double low;
    private final double high;

    /** The bits of a value without the sign of a float. */
    private final long magnitude;

    private final long infinity;

    public GapRule(ArrayInfo info) {
        this.type = info.type();
        this.fillBits = info.fillBits().stream().mapToLong(Long::longValue).toArray();
        this.range = info.validRange().orElse(null);
        this.masked = info.isMasked();
        this.declared = info.declaresGaps();
        this.complex = info.isComplex();
        this.fills = Arrays.stream(fillBits).mapToDouble(this::valueOf).toArray();
        this.low = range == null ? Double.NEGATIVE_INFINITY : valueOf(range.minBits());
        this.high = range == null ? Double.POSITIVE_INFINITY : valueOf(range.maxBits());
        this.magnitude = type.isFloat() ? (1L << (Byte.SIZE * type.bytes() - 1)) - 1 : -1;
        this.infinity = type == ValueType.FLOAT16 ? 0x7c00 : type == ValueType.FLOAT32 ? 0x7f800000 : 0x7ffL << 52;
    }

    private double valueOf(long bits) {
        TypedArray cell = TypedArray.zeros(Shape.of(1), type);
        cell.setBits(0, bits);
        return cell.get(0);
    }

    /** Whether the array can have gaps at all. */
    public boolean isNeeded() {
        return declared || type.isFloat();
    }

    /** Whether a value marks a gap wherever it stands. The two zeros of a float are equal, so one stands for both. */
    public boolean isGapValue(long bits) {
        for (long fill : fillBits) {
            if (bits == fill || ((bits | fill) & magnitude) == 0) {
                return true;
            }
        }
        return (type.isFloat() && (bits & magnitude) >= infinity) || (range != null && !range.contains(type, bits));
    }

    /** Whether a cell, whose value the caller has already read, is a gap. Of a complex cell, both components are. */
    public boolean isGap(TypedArray array, int index, double value) {
        return marksGap(array, index, value)
                || (complex
                        && array.shape().size(array.shape().modes() - 1) == 2
                        && marksGap(array, index ^ 1, array.get(index ^ 1)));
    }

    private boolean marksGap(TypedArray array, int index, double value) {
        if (!declared) {
            return !Double.isFinite(value);
        }
        return (mayBeGapValue(value) && isGapValue(array.bits(index))) || (masked && array.isMasked(index));
    }

    /** A quick test that no value which marks a gap fails. {@link #isGapValue} decides for those that pass. */
    public boolean mayBeGapValue(double value) {
        for (double fill : fills) {
            if (value == fill) {
                return true;
            }
        }
        return !(value > low && value < high);
    }

    /** Whether a fill value lies between two numbers. */
    public boolean hasFillBetween(double from, double to) {
        for (double fill : fills) {
            if (fill >= from && fill <= to) {
                return true;
            }
        }
        return false;
    }

    /** Whether all values between two numbers are data. */
    public boolean isDataBetween(double from, double to) {
        return from > low && to < high && !hasFillBetween(from, to);
    }

    /** The range to which approximate values are clamped: the valid one, less any fill values at its ends. */
    public Optional<ValidRange> dataRange() {
        if (range == null || !range.contains(type, range.minBits())) {
            return Optional.empty();
        }
        OrderedBits order = new OrderedBits(type);
        long min = order.of(range.minBits());
        long max = order.of(range.maxBits());
        while (min < max && isGapValue(order.bits(min))) {
            min++;
        }
        while (min < max && isGapValue(order.bits(max))) {
            max--;
        }
        return isGapValue(order.bits(min))
                ? Optional.empty()
                : Optional.of(new ValidRange(order.bits(min), order.bits(max)));
    }

    /** An array of zeros to read cells into, with a mask if the cells have one. */
    public TypedArray newArray(Shape shape) {
        TypedArray values = TypedArray.zeros(shape, type);
        return masked ? values.withMask(TypedArray.zeros(shape, ValueType.BOOL)) : values;
    }
}
