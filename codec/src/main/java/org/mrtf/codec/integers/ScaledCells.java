package org.mrtf.codec.integers;

import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/**
 * The cells of an array as multiples of a unit, which is 1 for integers of up to 32 bits. Runs pass through float64 in
 * tight loops, so that the block coding does not wait for them.
 */
public record ScaledCells(TypedArray array, double unit) implements CellSource, CellSink {
    private static final int RUN = 512;

    /** Whether float64 holds every value of an integer type, and the type every integer in its range. */
    public static boolean suits(ValueType type) {
        return !type.isFloat() && type != ValueType.BOOL && type.bytes() <= Integer.BYTES;
    }

    @Override
    public long get(int cell) {
        return (long) Math.rint(array.get(cell) / unit);
    }

    @Override
    public void read(int cell, long[] into, int offset, int count) {
        double[] run = new double[Math.min(count, RUN)];
        for (int done = 0; done < count; done += RUN) {
            int length = Math.min(RUN, count - done);
            array.get(cell + done, run, 0, length);
            for (int i = 0; unit != 1 && i < length; i++) {
                run[i] /= unit;
            }
            toIntegers(run, into, offset + done, length);
        }
    }

    private static void toIntegers(double[] run, long[] into, int offset, int length) {
        for (int i = 0; i < length; i++) {
            into[offset + i] = (long) Math.rint(run[i]);
        }
    }

    @Override
    public void accept(int cell, long value) {
        array.set(cell, finite((double) value * unit));
    }

    @Override
    public void acceptRun(int cell, long[] values, int offset, int count) {
        double[] run = new double[Math.min(count, RUN)];
        for (int done = 0; done < count; done += RUN) {
            int length = Math.min(RUN, count - done);
            for (int i = 0; i < length; i++) {
                run[i] = finite((double) values[offset + done + i] * unit);
            }
            array.set(cell + done, run, 0, length);
        }
    }

    private static double finite(double value) {
        return Math.abs(value) <= Double.MAX_VALUE ? value : Math.copySign(Double.MAX_VALUE, value);
    }
}
