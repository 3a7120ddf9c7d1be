package org.mrtf.api.internal;

import org.mrtf.api.ValueType;

/**
 * Maps the bits of values to keys, which are 64-bit integers in the order of the values, and back.
 *
 * @param shift the number of low bits that are zero in every value, and are left out of the keys
 */
public record OrderedBits(ValueType type, int shift) {
    public OrderedBits(ValueType type) {
        this(type, 0);
    }

    /** The key of a value. That of -0.0 is one below that of 0.0. */
    public long of(long bits) {
        int unused = unusedBits();
        long signed = bits << unused >> unused;
        return switch (type) {
            case INT8, INT16, INT32, INT64 -> signed >> shift;
            case UINT64 -> (bits ^ Long.MIN_VALUE) >> shift;
            case FLOAT16, FLOAT32, FLOAT64 ->
                signed < 0 ? ~((bits & Long.MAX_VALUE >> unused) >> shift) : bits >> shift;
            default -> bits >> shift;
        };
    }

    /** The bits of the value with a key, zero-extended. */
    public long bits(long key) {
        long sign = 1L << (Byte.SIZE * type.bytes() - 1);
        long bits = type.isFloat() && key < 0
                ? ~key << shift | sign
                : type == ValueType.UINT64 ? key << shift ^ sign : key << shift;
        return bits & -1L >>> unusedBits();
    }

    private int unusedBits() {
        return Long.SIZE - Byte.SIZE * type.bytes();
    }
}
