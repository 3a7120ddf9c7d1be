package org.mrtf.codec.transform;

/**
 * A batch of lines of an array that are transformed together, and scratch arrays in which row i holds one value of each line.
 * Loops over those use one index for all arrays, which is the only kind that the JIT turns into vector code.
 */
final class LineBatch {
    final double[] first;
    final double[] second;
    final double[] third;

    /** The lines are this many, and start at neighbouring places from an offset on. */
    int width;

    int offset;

    private final double[] values;
    private final int stride;

    LineBatch(double[] values, int stride, int capacity) {
        this.values = values;
        this.stride = stride;
        this.first = new double[capacity];
        this.second = new double[capacity];
        this.third = new double[capacity];
    }

    /** Whether the first values of every line are zero. */
    boolean isZero(int count) {
        if (stride == width) {
            return isZero(offset, count * width);
        }
        for (int i = 0; i < count; i++) {
            if (!isZero(offset + i * stride, width)) {
                return false;
            }
        }
        return true;
    }

    private boolean isZero(int from, int count) {
        for (int i = from; i < from + count; i++) {
            if (values[i] != 0) {
                return false;
            }
        }
        return true;
    }

    /** Copies the values at {@code start}, {@code start + step} and so on of each line to consecutive rows. */
    void load(int start, int step, int count, double[] rows) {
        int from = offset + start * stride;
        int jump = step * stride;
        if (jump == width) {
            System.arraycopy(values, from, rows, 0, count * width);
        } else {
            copy(values, from, jump, rows, 0, width, count);
        }
    }

    /** The reverse of {@link #load}. */
    void store(int start, int step, int count, double[] rows) {
        int to = offset + start * stride;
        int jump = step * stride;
        if (jump == width) {
            System.arraycopy(rows, 0, values, to, count * width);
        } else {
            copy(rows, 0, width, values, to, jump, count);
        }
    }

    private void copy(double[] source, int from, int fromJump, double[] target, int to, int toJump, int count) {
        if (width == 1) {
            copyValues(source, from, fromJump, target, to, toJump, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            System.arraycopy(source, from + i * fromJump, target, to + i * toJump, width);
        }
    }

    private static void copyValues(
            double[] source, int from, int fromJump, double[] target, int to, int toJump, int count) {
        for (int i = 0; i < count; i++) {
            target[to + i * toJump] = source[from + i * fromJump];
        }
    }
}
