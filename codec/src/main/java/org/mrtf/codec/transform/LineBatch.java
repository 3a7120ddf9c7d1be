package org.mrtf.codec.transform;

/**
 * Some lines of an array that are transformed together. A <em>row</em> holds the values at one index of all the lines, in
 * an array of its own: loops that use one index for all their arrays are the only ones that the JIT turns into vector
 * code.
 */
final class LineBatch {
    final double[][] rows;

    /** Where each line starts. */
    final int[] offsets;

    /** The number of lines. */
    int width;

    private final double[] values;
    private final int stride;

    LineBatch(double[] values, int stride, int rows, int capacity) {
        this.values = values;
        this.stride = stride;
        this.rows = new double[rows][capacity];
        this.offsets = new int[capacity];
    }

    /** Copies the values at an index of the lines to a row. */
    void load(int index, double[] row) {
        int shift = index * stride;
        if (areAdjacent()) {
            System.arraycopy(values, offsets[0] + shift, row, 0, width);
        } else {
            for (int line = 0; line < width; line++) {
                row[line] = values[offsets[line] + shift];
            }
        }
    }

    /** The reverse of {@link #load}. */
    void store(int index, double[] row) {
        int shift = index * stride;
        if (areAdjacent()) {
            System.arraycopy(row, 0, values, offsets[0] + shift, width);
        } else {
            for (int line = 0; line < width; line++) {
                values[offsets[line] + shift] = row[line];
            }
        }
    }

    private boolean areAdjacent() {
        return offsets[width - 1] - offsets[0] == width - 1;
    }
}
