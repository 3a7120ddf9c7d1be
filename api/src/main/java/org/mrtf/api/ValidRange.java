package org.mrtf.api;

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

    /** A signed number with the order of the values. The two zeros of a float are equal, and NaN lies beyond infinity. */
    private static long order(ValueType type, long bits) {
        int unused = Long.SIZE - Byte.SIZE * type.bytes();
        long signed = bits << unused >> unused;
        return switch (type) {
            case INT8, INT16, INT32, INT64 -> signed;
            case UINT64 -> bits ^ Long.MIN_VALUE;
            case FLOAT16, FLOAT32, FLOAT64 -> signed < 0 ? -(bits & (Long.MAX_VALUE >> unused)) : bits;
            default -> bits;
        };
    }
}
