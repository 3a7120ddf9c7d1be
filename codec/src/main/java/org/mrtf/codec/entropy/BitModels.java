package org.mrtf.codec.entropy;

import java.util.Arrays;

/**
 * The adaptive probabilities of a set of contexts. Each starts at one half, follows the running mean of its bits, and
 * after {@value #LIMIT} of them forgets at a fixed rate.
 */
public final class BitModels {
    /** The probability 1, in the units that the range coder takes. */
    public static final int ONE = 1 << 16;

    private static final int LIMIT = 510;
    private static final int COUNT_BITS = 9;
    private static final int FINE_BITS = 22;
    private static final int[] RATES = new int[LIMIT + 1];

    static {
        for (int count = 0; count <= LIMIT; count++) {
            RATES[count] = ONE / (count + 2);
        }
    }

    // The 22-bit probability of a 0 above the count of bits seen: one load and one store for each bit.
    private final int[] states;

    public BitModels(int contexts) {
        states = new int[contexts];
        Arrays.fill(states, 1 << (FINE_BITS - 1 + COUNT_BITS));
    }

    /** Starts a context as if it had seen {@code count} bits and reached this probability of a 0. */
    public void prime(int context, int probability, int count) {
        states[context] = probability << (FINE_BITS - 16 + COUNT_BITS) | count;
    }

    /** The probability of a 0, from 1 to 65535. */
    public int probability(int context) {
        return states[context] >>> (FINE_BITS - 16 + COUNT_BITS) | 1;
    }

    public void update(int context, int bit) {
        int state = states[context];
        int count = state & ((1 << COUNT_BITS) - 1);
        int fine = state >>> COUNT_BITS;
        int goal = (bit - 1) & ((1 << FINE_BITS) - 1);
        fine += (int) (((long) (goal - fine) * RATES[count]) >> 16);
        states[context] = fine << COUNT_BITS | Math.min(count + 1, LIMIT);
    }
}
