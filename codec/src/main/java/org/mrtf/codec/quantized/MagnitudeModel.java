package org.mrtf.codec.quantized;

import java.util.Arrays;

/**
 * Expects a magnitude as a weighted sum of features, and learns the weights from the magnitudes that follow. Each
 * weight changes in proportion to itself, up the gradient of a geometric likelihood, so all stay positive. Weights are
 * in units of 2^-24, expectations of 2^-12 and trends of 2^-4.
 */
final class MagnitudeModel {
    /** The features before the magnitude and the ring of each source: 1, two magnitudes to the left and the trend. */
    private static final int IN_ROW = 4;

    private static final int FEATURES = IN_ROW + 2 * Neighbours.SOURCES;
    private static final int[] FIRST_WEIGHTS = {8, 28, 10, 3, 28, 10, 16, 4, 6, 2, 6, 2, 6, 2, 3, 1};
    private static final int WARM_UP = 1024;
    private static final int BATCH = 8;

    private final long[] weights = new long[FEATURES];
    private final long[] gradient = new long[FEATURES];
    private int observed;
    private int pending;
    private int wait;

    MagnitudeModel() {
        for (int i = 0; i < FEATURES; i++) {
            weights[i] = (long) FIRST_WEIGHTS[i] << 16;
        }
    }

    /** Sums the features that do not depend on the run itself. */
    void prepare(Neighbours around, RowRun run) {
        Arrays.fill(run.sums, 0, run.count, weights[0]);
        for (int source = 0; source < Neighbours.SOURCES; source++) {
            int at = IN_ROW + 2 * source;
            around.accumulate(source, run.from, run.count, weights[at], weights[at + 1], run.sums);
        }
    }

    int expect(long prepared, int left, int leftTwice, int trend) {
        long sum = prepared + weights[1] * left + weights[2] * leftTwice + weights[3] * trend;
        return (int) Math.min((sum >> 12) + 16, (1 << 26) - 1);
    }

    /** A running mean of the magnitudes along a row. */
    static int nextTrend(int trend, int magnitude) {
        return trend + ((16 * magnitude - trend) >> 3);
    }

    /** Learns from all of a run at first, and later from every third column. */
    void learn(Neighbours around, RowRun run) {
        int i = wait;
        for (; i < run.count; i += observed < WARM_UP ? 1 : 3) {
            learn(around, run, i);
            observed = Math.min(observed + 1, WARM_UP);
            pending++;
        }
        wait = i - run.count;
        if (pending >= BATCH) {
            adjust();
        }
    }

    private void learn(Neighbours around, RowRun run, int i) {
        long spread = run.expected[i] + 2048L;
        long miss = Math.min(((long) run.magnitudes[i + 2] << 12) - run.expected[i], 4 * spread);
        long slope = (miss << 30) / (spread * run.expected[i]);
        gradient[0] += slope;
        gradient[1] += slope * run.magnitudes[i + 1];
        gradient[2] += slope * run.magnitudes[i];
        gradient[3] += slope * run.trends[i];
        for (int source = 0; source < Neighbours.SOURCES; source++) {
            int cell = around.cell(source, run.from + i);
            gradient[IN_ROW + 2 * source] += slope * BandPiece.magnitude(cell);
            gradient[IN_ROW + 2 * source + 1] += slope * BandPiece.ring(cell);
        }
    }

    private void adjust() {
        int rateShift = Math.max(observed < WARM_UP / 4 ? 2 : 3, 29 - Integer.numberOfLeadingZeros(pending));
        for (int i = 0; i < FEATURES; i++) {
            long change = Math.max(-1 << 15, Math.min(1 << 16, ((weights[i] >> 8) * gradient[i]) >> (18 + rateShift)));
            weights[i] = Math.max(1 << 12, Math.min(1 << 28, weights[i] + ((weights[i] * change) >> 16)));
            gradient[i] = 0;
        }
        pending = 0;
    }
}
