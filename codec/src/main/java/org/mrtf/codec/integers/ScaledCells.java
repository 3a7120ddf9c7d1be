package org.mrtf.codec.integers;

import java.nio.ByteBuffer;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.LongStream;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/**
 * The cells of an array as multiples of a unit, which is 1 for integers. The commonest types have loops of their own, so
 * that the block coding does not wait for them.
 */
public final class ScaledCells implements CellSource, CellSink {
    private final TypedArray array;
    private final ByteBuffer bytes;
    private final double unit;
    private final Optional<LongSummaryStatistics> range;

    /** The type must be a float or {@link #suits suit}, and an integer type must hold all that it is given. */
    public ScaledCells(TypedArray array, double unit) {
        this(array, unit, Optional.empty());
    }

    private ScaledCells(TypedArray array, double unit, Optional<LongSummaryStatistics> range) {
        this.range = range;
        this.array = array;
        this.bytes = array.bytes();
        this.unit = unit;
    }

    /** These cells, which are known to lie between two values; none if those are too far apart for that to help. */
    public Optional<ScaledCells> between(double low, double high) {
        double least = Math.rint(low / unit);
        double most = Math.rint(high / unit);
        return Math.max(-least, most) < 0x1p50 && most - least < 0x1p31
                ? Optional.of(new ScaledCells(
                        array,
                        unit,
                        Optional.of(LongStream.of((long) least, (long) most).summaryStatistics())))
                : Optional.empty();
    }

    @Override
    public Optional<LongSummaryStatistics> range() {
        return range;
    }

    /** Whether a type is of integers that float64 holds. */
    public static boolean suits(ValueType type) {
        return !type.isFloat() && type != ValueType.BOOL && type.bytes() <= Integer.BYTES;
    }

    @Override
    public long get(int cell) {
        return (long) Math.rint(array.get(cell) / unit);
    }

    @Override
    public void read(int cell, long[] into, int offset, int count) {
        switch (array.type()) {
            case INT8, UINT8 -> readBytes(cell, into, offset, count, array.type() == ValueType.INT8 ? -1 : 0xFF);
            case INT16, UINT16 -> readShorts(cell, into, offset, count, array.type() == ValueType.INT16 ? -1 : 0xFFFF);
            case FLOAT32 -> readFloats(cell, into, offset, count);
            default -> CellSource.super.read(cell, into, offset, count);
        }
    }

    private void readBytes(int cell, long[] into, int offset, int count, int mask) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = bytes.get(cell + i) & mask;
        }
    }

    private void readShorts(int cell, long[] into, int offset, int count, int mask) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = bytes.getShort(2 * (cell + i)) & mask;
        }
    }

    private void readFloats(int cell, long[] into, int offset, int count) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = (long) Math.rint(bytes.getFloat(4 * (cell + i)) / unit);
        }
    }

    @Override
    public void accept(int cell, long value) {
        array.set(cell, Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, (double) value * unit)));
    }

    @Override
    public void acceptRun(int cell, long[] values, int offset, int count) {
        switch (array.type()) {
            case INT8, UINT8 -> writeBytes(cell, values, offset, count);
            case INT16, UINT16 -> writeShorts(cell, values, offset, count);
            case FLOAT32 -> writeFloats(cell, values, offset, count);
            default -> CellSink.super.acceptRun(cell, values, offset, count);
        }
    }

    private void writeBytes(int cell, long[] values, int offset, int count) {
        for (int i = 0; i < count; i++) {
            bytes.put(cell + i, (byte) values[offset + i]);
        }
    }

    private void writeShorts(int cell, long[] values, int offset, int count) {
        for (int i = 0; i < count; i++) {
            bytes.putShort(2 * (cell + i), (short) values[offset + i]);
        }
    }

    private void writeFloats(int cell, long[] values, int offset, int count) {
        for (int i = 0; i < count; i++) {
            double value = (double) values[offset + i] * unit;
            if (Math.abs(value) <= Float.MAX_VALUE) {
                bytes.putFloat(4 * (cell + i), (float) value);
            } else {
                accept(cell + i, values[offset + i]);
            }
        }
    }
}
