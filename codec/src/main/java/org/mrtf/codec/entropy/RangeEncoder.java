package org.mrtf.codec.entropy;

import java.util.Arrays;

/** Writes the bits that a {@link RangeDecoder} reads. */
public final class RangeEncoder {
    private byte[] bytes = new byte[256];
    private int length;
    private long low;
    private long range = 1L << 32;

    /** Writes a bit in a context, and adapts the context to it. */
    public void encode(BitModels models, int context, int bit) {
        encode(models.probability(context), bit);
        models.update(context, bit);
    }

    /** Writes a bit that is 0 with a probability from 1 to 65535, out of {@link BitModels#ONE}. */
    public void encode(int probability, int bit) {
        long bound = (range * probability) >>> 16;
        low += bound & -bit;
        range = bit == 0 ? bound : range - bound;
        while (range < 1 << 24) {
            shift();
        }
    }

    /** Writes the low {@code count} bits of a value, the highest first, each with probability one half. */
    public void encodeBits(long value, int count) {
        for (int i = count - 1; i >= 0; i--) {
            encode(BitModels.ONE / 2, (int) (value >>> i) & 1);
        }
    }

    /** Writes an unsigned number as {@link RangeDecoder#decodeNumber} describes. */
    public void encodeNumber(BitModels models, int firstContext, long value) {
        int width = Long.SIZE - Long.numberOfLeadingZeros(value);
        for (int i = 0; i < Math.min(width + 1, RangeDecoder.NUMBER_CONTEXTS); i++) {
            encode(models, firstContext + i, i < width ? 1 : 0);
        }
        encodeBits(value, width - 1);
    }

    /** About how many bytes have been written. */
    public int size() {
        return length;
    }

    /** Ends the stream with as few bytes as will do, given that a decoder reads zeros past the end. */
    public byte[] finish() {
        long whole = (low + 0xFFFFFFFFL) & ~0xFFFFFFFFL;
        low = whole < low + range ? whole : (low + 0xFFFFFF) & ~0xFFFFFFL;
        shift();
        while (length > 0 && bytes[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(bytes, length);
    }

    private void shift() {
        if (low >>> 32 != 0) {
            int at = length - 1;
            while (++bytes[at] == 0) {
                at--;
            }
        }
        if (length == bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(Integer.MAX_VALUE - 8, 2L * length));
        }
        bytes[length++] = (byte) (low >>> 24);
        low = (low & 0xFFFFFF) << 8;
        range <<= 8;
    }
}
