package org.mrtf.codec.quantized;

/**
 * The state machine of trellis-coded quantisation: Ungerboeck's code with 8 states. In an even state index k stands for
 * 2k steps, and in an odd one for 2k - 1 steps or 0. The parity of k picks the next state.
 */
final class Trellis {
    static final int STATES = 8;

    private Trellis() {}

    static int next(int state, int parity) {
        return (state >> 1) ^ (5 * (state & 1)) ^ (2 * parity);
    }

    /** The one state from which an index of this parity leads to a state. */
    static int previous(int state, int parity) {
        int odd = state >> 2;
        return (state ^ (5 * odd) ^ (2 * parity)) << 1 | odd;
    }

    static long magnitude(long index, int odd) {
        return Math.max(0, 2 * index - odd);
    }
}
