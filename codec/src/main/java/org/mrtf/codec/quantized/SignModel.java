package org.mrtf.codec.quantized;

/** Predicts a value from its signed neighbours by normalised least mean squares, to give its sign a context. */
final class SignModel {
    static final int CONTEXTS = 12;

    private final int[] neighbours = new int[Neighbours.SIGNED];
    private final long[] weights = new long[Neighbours.SIGNED];
    private long prediction;
    private long energy;
    private int seen;

    /** Returns 1 if the value is more likely negative, and 0 if not. */
    int predict(Neighbours around, RowRun run, int column) {
        neighbours[0] = run.values[column + 1];
        neighbours[1] = run.values[column];
        around.gatherSigned(run.from + column, neighbours);
        prediction = 0;
        energy = 0;
        for (int i = 0; i < Neighbours.SIGNED; i++) {
            prediction += weights[i] * neighbours[i];
            energy += (long) neighbours[i] * neighbours[i];
        }
        return prediction < 0 ? 1 : 0;
    }

    /** Grows with the log odds that the prediction has the right sign, which are 2 |prediction| |value| / variance. */
    int context(int magnitude, int expected) {
        long spread = (expected >> 8) + 16L;
        long odds = (Math.abs(prediction) * magnitude / (spread * spread)) >> 2;
        return Math.min(CONTEXTS - 1, Long.SIZE - Long.numberOfLeadingZeros((odds * Math.min(odds, 64)) >> 1));
    }

    void learn(int value) {
        long slope = ((((long) value << 16) - prediction) << 12) / (energy + 2L * value * value + 8);
        int rateShift = seen < 32 ? 3 : seen < 128 ? 4 : seen < 512 ? 5 : 6;
        seen++;
        for (int i = 0; i < Neighbours.SIGNED; i++) {
            long moved = weights[i] + ((slope * neighbours[i]) >> (12 + rateShift));
            weights[i] = Math.max(-1 << 17, Math.min(1 << 17, moved));
        }
    }
}
