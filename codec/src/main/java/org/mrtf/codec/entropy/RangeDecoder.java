package org.mrtf.codec.entropy;

import java.util.Objects;

/**
 * A binary range decoder in integer arithmetic. Bytes past the end read as zero and any bytes are a valid stream, so
 * it never fails, and its caller must bound the number of bits that it asks for.
 */
public final class RangeDecoder {
    /** How many contexts {@link #decodeNumber} uses. */
    public static final int NUMBER_CONTEXTS = 64;

    private final byte[] bytes;
    private final int end;
    private int position;
    private long code;
    private long range = 1L << 32;

    public RangeDecoder(byte[] bytes, int offset, int length) {
        this.bytes = bytes;
        this.position = Objects.checkFromIndexSize(offset, length, bytes.length);
        this.end = offset + length;
        for (int i = 0; i < 4; i++) {
            code = code << 8 | nextByte();
        }
    }

    /** Reads a bit in a context, and adapts the context to it. */
    public int decode(BitModels models, int context) {
        int bit = decode(models.probability(context));
        models.update(context, bit);
        return bit;
    }

    /** Reads a bit that is 0 with a probability from 1 to 65535, out of {@link BitModels#ONE}. */
    public int decode(int probability) {
        long bound = (range * probability) >>> 16;
        int bit;
        if (code < bound) {
            range = bound;
            bit = 0;
        } else {
            code -= bound;
            range -= bound;
            bit = 1;
        }
        while (range < 1 << 24) {
            code = code << 8 | nextByte();
            range <<= 8;
        }
        return bit;
    }

    /** Reads {@code count} bits, the highest first, each with probability one half. */
    public long decodeBits(int count) {
        long value = 0;
        for (int i = 0; i < count; i++) {
            value = value << 1 | decode(BitModels.ONE / 2);
        }
        return value;
    }

    /**
     * Reads an unsigned 64-bit number: its width in unary, a 1 for each bit and then a 0 unless it is 64, in the
     * contexts from {@code firstContext} on; then its bits below the leading one.
     */
    public long decodeNumber(BitModels models, int firstContext) {
        int width = 0;
        while (width < NUMBER_CONTEXTS && decode(models, firstContext + width) == 1) {
            width++;
        }
        return width == 0 ? 0 : 1L << (width - 1) | decodeBits(width - 1);
    }

    private int nextByte() {
        return position < end ? bytes[position++] & 0xFF : 0;
    }
}
