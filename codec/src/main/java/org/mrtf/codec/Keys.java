package org.mrtf.codec;

import org.mrtf.api.ValueType;

/** Maps the bits of values to 64-bit integers, or keys, that have the order of the values, and back. */
record Keys(ValueType type, int shift) {
    Keys(ValueType type) {
        this(type, 0);
    }

    long of(long bits) {
        int unused = Long.SIZE - 8 * type.bytes();
        long signed = bits << unused >> unused;
        return switch (type) {
            case INT8, INT16, INT32, INT64 -> signed >> shift;
            case UINT64 -> (bits ^ Long.MIN_VALUE) >> shift;
            case FLOAT16, FLOAT32, FLOAT64 ->
                signed < 0 ? ~((bits & Long.MAX_VALUE >> unused) >> shift) : bits >> shift;
            default -> bits >> shift;
        };
    }

    /** The bits, of which those beyond the type's width are to be ignored. */
    long bits(long key) {
        if (type.isFloat() && key < 0) {
            return ~key << shift | 1L << (8 * type.bytes() - 1);
        }
        return type == ValueType.UINT64 ? key << shift ^ Long.MIN_VALUE : key << shift;
    }
}
