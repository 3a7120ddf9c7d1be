package org.mrtf.api;

import java.util.Arrays;
import java.util.Locale;

/** The type of an array's values. Names are NumPy's. */
public enum ValueType {
    BOOL(1, 0, 1),
    INT8(1, Byte.MIN_VALUE, Byte.MAX_VALUE),
    UINT8(1, 0, 255),
    INT16(2, Short.MIN_VALUE, Short.MAX_VALUE),
    UINT16(2, 0, 65535),
    INT32(4, Integer.MIN_VALUE, Integer.MAX_VALUE),
    UINT32(4, 0, 0x1p32 - 1),
    INT64(8, -0x1p63, 0x1p63),
    UINT64(8, 0, 0x1p64),
    FLOAT16(2, -65504, 65504),
    FLOAT32(4, -Float.MAX_VALUE, Float.MAX_VALUE),
    FLOAT64(8, -Double.MAX_VALUE, Double.MAX_VALUE);

    private final int bytes;
    private final double min;
    private final double max;

    ValueType(int bytes, double min, double max) {
        this.bytes = bytes;
        this.min = min;
        this.max = max;
    }

    /** The type with a name such as {@code uint8}. */
    public static ValueType named(String name) {
        for (ValueType type : values()) {
            if (type.toString().equalsIgnoreCase(name)) {
                return type;
            }
        }
        throw new MrtfException("'" + name + "' is not a value type; choose one of " + Arrays.toString(values()));
    }

    public int bytes() {
        return bytes;
    }

    public boolean isFloat() {
        return this == FLOAT16 || this == FLOAT32 || this == FLOAT64;
    }

    /** The smallest finite value. */
    public double min() {
        return min;
    }

    /** The largest finite value; for the 64-bit integers, the nearest double. */
    public double max() {
        return max;
    }

    /**
     * The nearest value of this type, ties to even, clamped to its finite range. A float type keeps NaN and the
     * infinities; an integer type turns NaN into 0.
     */
    public double round(double value) {
        double clamped = value < min ? min : value > max ? max : value;
        if (!isFloat()) {
            return Double.isNaN(value) ? 0 : Math.rint(clamped);
        }
        if (this == FLOAT64 || !Double.isFinite(value)) {
            return value;
        }
        return this == FLOAT32 ? (float) clamped : HalfFloat.toDouble(HalfFloat.fromDouble(clamped));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
