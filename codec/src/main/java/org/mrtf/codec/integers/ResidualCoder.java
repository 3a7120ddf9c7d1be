package org.mrtf.codec.integers;

import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;

/** Codes one residual: whether it is zero, its sign, and its magnitude as a Rice code with adaptive bits. */
final class ResidualCoder {
    static final int SIGN_CONTEXTS = 54;
    static final int ZERO_CONTEXTS = 3;
    static final int SLOPES = 4;

    private static final int BUCKETS = 256;
    private static final int UNARY = 16;

    private final BitCoder coder;
    private final BitModels zero = new BitModels(BUCKETS * SLOPES * ZERO_CONTEXTS);
    private final BitModels sign = new BitModels(SIGN_CONTEXTS);
    private final BitModels unary = new BitModels(BUCKETS * SLOPES * UNARY);
    private final BitModels escape = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
    private final BitModels half = new BitModels(BUCKETS * 2);

    ResidualCoder(BitCoder coder) {
        this.coder = coder;
    }

    static int width(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }

    /**
     * Codes a residual.
     *
     * @param activity 256 times the magnitude that its neighbours lead one to expect
     */
    long code(long residual, long activity, int slope, int zeroContext, int signContext) {
        int width = width(activity);
        int bucket = width <= 2 ? (int) activity : 4 * (width - 3) + (int) (activity >> (width - 3));
        int context = bucket * SLOPES + slope;
        if (coder.bit(zero, context * ZERO_CONTEXTS + zeroContext, residual != 0) == 0) {
            return 0;
        }
        boolean negative = coder.bit(sign, signContext, residual < 0) == 1;
        long excess = Math.abs(residual) - 1;
        int lowBits = Math.max(0, width - 9);
        long wanted = excess >>> lowBits;
        long high = 0;
        while (high < UNARY && coder.bit(unary, context * UNARY + (int) high, wanted > high) == 1) {
            high++;
        }
        if (high == UNARY) {
            high += coder.number(escape, 0, wanted - UNARY);
        }
        if (lowBits > 0) {
            int top = coder.bit(half, 2 * bucket + (high == 0 ? 0 : 1), (excess >>> (lowBits - 1) & 1) == 1);
            high = (high << 1 | top) << (lowBits - 1) | coder.bits(lowBits - 1, excess);
        }
        return negative ? -(high + 1) : high + 1;
    }
}
