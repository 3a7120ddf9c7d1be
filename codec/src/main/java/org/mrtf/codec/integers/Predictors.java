package org.mrtf.codec.integers;

import java.util.stream.IntStream;
import org.mrtf.spec.proto.Schema;

/** The linear predictors of one block. A cell takes the first whose taps it has. */
final class Predictors {
    private static final int[] NONE = {};

    private final long[] needs;
    /** For each predictor, the distance and the weight of each tap that it uses. */
    private final int[][] terms;

    private final int weightBits;
    private final int drop;
    private long chosenFor = -1;
    private int[] chosen = NONE;
    private boolean roundedDown;

    Predictors(Schema.Integers message, int[] distances) {
        weightBits = message.getWeightBits();
        drop = message.getDrop();
        needs = new long[message.getPredictorsCount()];
        terms = new int[needs.length][];
        for (int i = 0; i < needs.length; i++) {
            Schema.Predictor predictor = message.getPredictors(i);
            IntStream.Builder used = IntStream.builder();
            for (int tap = 0; tap < predictor.getWeightsCount(); tap++) {
                if (predictor.getWeights(tap) != 0) {
                    needs[i] |= 1L << tap;
                    used.add(distances[tap]).add(predictor.getWeights(tap));
                }
            }
            terms[i] = used.build().toArray();
        }
    }

    /** Predicts from differences to the last value, which stay small where the values are not. */
    long predict(long[] values, int cell, long taps, long last) {
        if (needs.length == 0) {
            return 0;
        }
        int[] term = termsFor(taps);
        long sum = 0;
        for (int i = 0; i < term.length; i += 2) {
            sum += term[i + 1] * ((values[cell - term[i]] - last) >> drop);
        }
        long rounded = (sum + (1L << weightBits >> 1)) >> weightBits;
        roundedDown = sum > rounded << weightBits;
        return last + (rounded << drop);
    }

    /** The distance and the weight of each tap that a cell with some taps is predicted from. */
    int[] termsFor(long taps) {
        if (taps != chosenFor) {
            choose(taps);
        }
        return chosen;
    }

    /** Whether the last prediction lay above the integer that it was rounded to. */
    boolean roundedDown() {
        return roundedDown;
    }

    private void choose(long taps) {
        int first = 0;
        while (first < needs.length && (needs[first] & ~taps) != 0) {
            first++;
        }
        chosen = first < needs.length ? terms[first] : NONE;
        chosenFor = taps;
    }
}
