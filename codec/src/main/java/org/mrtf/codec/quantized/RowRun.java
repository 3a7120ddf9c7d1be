package org.mrtf.codec.quantized;

/** Some consecutive coded columns of a row, and what the models know about each. */
final class RowRun {
    static final int MAX_COUNT = 128;

    int from;
    int count;

    /** Where the first column lies in the part, and how far apart the columns are. */
    int offset;

    int stride;

    final long[] sums = new long[MAX_COUNT];
    final int[] expected = new int[MAX_COUNT];

    /** The trend before each column, and after the last. */
    final int[] trends = new int[MAX_COUNT + 1];

    /** Clamped values and their magnitudes, starting two columns before the run. */
    final int[] values = new int[MAX_COUNT + 2];

    final int[] magnitudes = new int[MAX_COUNT + 2];
}
