package org.mrtf.api;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Runs;

/**
 * An array in memory in its own value type: row-major, little-endian, under 2 GiB. It is mutable. Like a masked array
 * of NumPy it may have a {@link #mask}, which slices, copies and reshaped views keep.
 */
public final class TypedArray {
    private final Shape shape;
    private final ValueType type;
    private final ByteBuffer bytes;
    private final @Nullable TypedArray mask;

    private TypedArray(Shape shape, ValueType type, ByteBuffer bytes, @Nullable TypedArray mask) {
        this.mask = mask;
        this.shape = shape;
        this.type = type;
        this.bytes = bytes.order(ByteOrder.LITTLE_ENDIAN);
    }

    public static TypedArray zeros(Shape shape, ValueType type) {
        return new TypedArray(shape, type, ByteBuffer.allocate(byteCount(shape, type)), null);
    }

    /** A view of the buffer's remaining bytes, which are read as little-endian. */
    public static TypedArray wrap(Shape shape, ValueType type, ByteBuffer bytes) {
        if (bytes.remaining() != byteCount(shape, type)) {
            throw new IllegalArgumentException(
                    bytes.remaining() + " bytes are not a " + type + " array of shape " + shape);
        }
        return new TypedArray(shape, type, bytes.slice(), null);
    }

    /** A tensor's values, rounded as {@link ValueType#round} does. */
    public static TypedArray of(DenseTensor tensor, ValueType type) {
        TypedArray array = zeros(tensor.shape(), type);
        DoubleBuffer values = tensor.values();
        Parallel.forRanges(tensor.count(), Parallel.GRAIN, (from, to) -> {
            double[] run = new double[to - from];
            values.get(from, run);
            array.set(from, run, 0, run.length);
        });
        return array;
    }

    private static int byteCount(Shape shape, ValueType type) {
        if (shape.count() > (Integer.MAX_VALUE - 8) / type.bytes()) {
            throw new MrtfException("a " + type + " array of shape " + shape
                    + " is over the 2 GiB that one array in memory holds; read it by region");
        }
        return (int) shape.count() * type.bytes();
    }

    public Shape shape() {
        return shape;
    }

    public ValueType type() {
        return type;
    }

    public int count() {
        return bytes.capacity() / type.bytes();
    }

    /** A little-endian view of the values; writing to it changes this array. */
    public ByteBuffer bytes() {
        return bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    }

    public TypedArray reshape(Shape other) {
        TypedArray values = wrap(other, type, bytes);
        return mask == null ? values : values.withMask(mask.reshape(other));
    }

    /** A bool array of this shape that is true in the cells that are gaps whatever their values, if there is one. */
    public Optional<TypedArray> mask() {
        return Optional.ofNullable(mask);
    }

    /** A view of these values with a mask, which is not copied. */
    public TypedArray withMask(TypedArray masked) {
        if (masked.type != ValueType.BOOL || !masked.shape.equals(shape)) {
            throw new IllegalArgumentException("a mask must be a bool array of shape " + shape);
        }
        return new TypedArray(shape, type, bytes, masked);
    }

    /** Whether the cell at a row-major position is masked. */
    public boolean isMasked(int index) {
        return mask != null && mask.bytes.get(index) != 0;
    }

    /** The bits of the value at a row-major position, zero-extended. */
    public long bits(int index) {
        return switch (type.bytes()) {
            case 1 -> bytes.get(index) & 0xffL;
            case 2 -> bytes.getShort(2 * index) & 0xffffL;
            case 4 -> bytes.getInt(4 * index) & 0xffffffffL;
            default -> bytes.getLong(8 * index);
        };
    }

    public void setBits(int index, long bits) {
        switch (type.bytes()) {
            case 1 -> bytes.put(index, (byte) bits);
            case 2 -> bytes.putShort(2 * index, (short) bits);
            case 4 -> bytes.putInt(4 * index, (int) bits);
            default -> bytes.putLong(8 * index, bits);
        }
    }

    /** The value at a row-major position. A 64-bit integer beyond 2^53 is rounded; {@link #bits} is exact. */
    public double get(int index) {
        long bits = bits(index);
        return switch (type) {
            case BOOL -> bits == 0 ? 0 : 1;
            case INT8 -> (byte) bits;
            case INT16 -> (short) bits;
            case INT32 -> (int) bits;
            case UINT8, UINT16, UINT32, INT64 -> (double) bits;
            // The lowest bit stays as a sticky bit, so that halving does not round twice.
            case UINT64 -> bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
            case FLOAT16 -> HalfFloat.toDouble((short) bits);
            case FLOAT32 -> Float.intBitsToFloat((int) bits);
            case FLOAT64 -> Double.longBitsToDouble(bits);
        };
    }

    /** Stores a value, rounded as {@link ValueType#round} does. */
    public void set(int index, double value) {
        double rounded = type.round(value);
        setBits(
                index,
                switch (type) {
                    case UINT64 -> rounded < 0x1p63 ? (long) rounded : (long) (rounded - 0x1p63) | Long.MIN_VALUE;
                    case FLOAT16 -> HalfFloat.fromDouble(rounded);
                    case FLOAT32 -> Float.floatToRawIntBits((float) rounded);
                    case FLOAT64 -> Double.doubleToRawLongBits(rounded);
                    default -> (long) rounded;
                });
    }

    /** Reads a run of values. */
    public void get(int index, double[] into, int offset, int length) {
        switch (type) {
            case UINT8 -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = bytes.get(index + i) & 0xff;
                }
            }
            case INT8 -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = bytes.get(index + i);
                }
            }
            case UINT16 -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = bytes.getChar(2 * (index + i));
                }
            }
            case INT16 -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = bytes.getShort(2 * (index + i));
                }
            }
            case FLOAT32 -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = bytes.getFloat(4 * (index + i));
                }
            }
            case FLOAT64 -> bytes.asDoubleBuffer().get(index, into, offset, length);
            default -> {
                for (int i = 0; i < length; i++) {
                    into[offset + i] = get(index + i);
                }
            }
        }
    }

    /** Stores a run of values, rounded as {@link ValueType#round} does. */
    public void set(int index, double[] from, int offset, int length) {
        switch (type) {
            case INT8, UINT8 -> setBytes(index, from, offset, length);
            case INT16, UINT16 -> setShorts(index, from, offset, length);
            case FLOAT32 -> setFloats(index, from, offset, length);
            case FLOAT64 -> bytes.asDoubleBuffer().put(index, from, offset, length);
            default -> {
                for (int i = 0; i < length; i++) {
                    set(index + i, from[offset + i]);
                }
            }
        }
    }

    private void setBytes(int index, double[] from, int offset, int length) {
        int min = (int) type.min();
        int max = (int) type.max();
        for (int i = 0; i < length; i++) {
            bytes.put(index + i, (byte) Math.max(min, Math.min(max, (int) Math.rint(from[offset + i]))));
        }
    }

    private void setShorts(int index, double[] from, int offset, int length) {
        int min = (int) type.min();
        int max = (int) type.max();
        for (int i = 0; i < length; i++) {
            bytes.putShort(2 * (index + i), (short) Math.max(min, Math.min(max, (int) Math.rint(from[offset + i]))));
        }
    }

    private void setFloats(int index, double[] from, int offset, int length) {
        for (int i = 0; i < length; i++) {
            double value = from[offset + i];
            bytes.putFloat(4 * (index + i), (float) (Math.abs(value) <= Float.MAX_VALUE ? value : type.round(value)));
        }
    }

    public DenseTensor toDense() {
        double[] values = new double[DenseTensor.countOf(shape)];
        Parallel.forRanges(values.length, Parallel.GRAIN, (from, to) -> get(from, values, from, to - from));
        return DenseTensor.wrap(shape, values);
    }

    /** A copy of a region. */
    public TypedArray slice(Region region) {
        TypedArray values = zeros(region.shape(), type);
        TypedArray slice = mask == null ? values : values.withMask(zeros(region.shape(), ValueType.BOOL));
        copy(region, slice, Region.all(region.shape()));
        return slice;
    }

    /**
     * Copies a region of this array to a region of the same shape in another array of the same type. The mask is copied
     * too, if both have one.
     */
    public void copy(Region from, TypedArray target, Region to) {
        if (target.type != type) {
            throw new IllegalArgumentException("cannot copy " + type + " values into a " + target.type + " array");
        }
        int width = type.bytes();
        Runs.pair(
                shape,
                from,
                target.shape,
                to,
                (source, destination, length) ->
                        target.bytes.put((int) destination * width, bytes, (int) source * width, (int) length * width));
        if (mask != null && target.mask != null) {
            mask.copy(from, target.mask, to);
        }
    }
}
