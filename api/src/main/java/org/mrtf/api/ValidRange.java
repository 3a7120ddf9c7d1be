package org.mrtf.api;

import org.mrtf.api.internal.OrderedBits;

/**
 * The smallest and the largest stored value that count as data. A cell outside them is a gap. Each end is given as
 * {@link TypedArray#bits} gives a value, since a double cannot hold every 64-bit integer.
 */
public record ValidRange(long minBits, long maxBits) {
    /** The range between two values, each rounded to a type. An infinite one leaves that end open. */
    public static ValidRange of(ValueType type, double min, double max) {
        TypedArray ends = TypedArray.zeros(Shape.of(2), type);
        ends.set(0, Math.max(min, type.min()));
        ends.set(1, Math.min(max, type.max()));
        return new ValidRange(ends.bits(0), ends.bits(1));
    }

    /** Whether the value of a type with these bits lies in the range. NaN never does. */
    public boolean contains(ValueType type, long bits) {
        long place = order(type, bits);
        return place >= order(type, minBits) && place <= order(type, maxBits);
    }

    /** The bits of the value in the range that is nearest to the one with these bits, which is not NaN. */
    public long clamp(ValueType type, long bits) {
        long place = order(type, bits);
        return place < order(type, minBits) ? minBits : place > order(type, maxBits) ? maxBits : bits;
    }

    /** A signed number with the order of the values. The two zeros of a float are equal, and NaN lies beyond infinity. */
    private static long order(ValueType type, long bits) {
        long key = new OrderedBits(type).of(bits);
        return type.isFloat() && key < 0 ? key + 1 : key;
    }
}
