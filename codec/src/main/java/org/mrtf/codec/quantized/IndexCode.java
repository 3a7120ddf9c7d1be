package org.mrtf.codec.quantized;

import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;

/**
 * The code for the size of an index: its high part in unary, in contexts chosen by the expected magnitude, and as many
 * raw low bits as keep that part short.
 */
final class IndexCode {
    static final int CLASSES = 48;

    /** The classes below this have no raw bits. */
    static final int PLAIN_CLASSES = 44;

    static final int UNARY = 16;

    /** Indices stay below this, so that the values which they stand for are exact as doubles. */
    static final long LIMIT = 1L << 52;

    private static final int ESCAPE = 2 * CLASSES * UNARY;

    private final BitModels models = new BitModels(ESCAPE + RangeDecoder.NUMBER_CONTEXTS);

    /** The contexts start near a geometric law, which saves a small file some hundred bytes. */
    IndexCode() {
        for (int number = 0; number < CLASSES; number++) {
            int octave = Math.min(number / 4, 10);
            long expected = (9L + 2L * (number % 4)) << (octave + 1);
            for (int odd = 0; odd < 2; odd++) {
                for (int i = 0; i < UNARY; i++) {
                    long stop = i == 0 ? (odd == 0 || number >= PLAIN_CLASSES ? 7000 : 3500) : 8000 + 1000L * i;
                    long rest = i == 0 ? expected : expected + 1000;
                    models.prime((2 * number + odd) * UNARY + i, (int) (stop * 65535 / (stop + rest)), 24);
                }
            }
        }
    }

    /** Four classes for each doubling of the expectation; from 8 on, raw bits keep it within the last four. */
    static int classOf(int expected) {
        int octave = 31 - Integer.numberOfLeadingZeros(expected);
        return 4 * Math.min(octave - 4, 11) + (expected >> (octave - 2) & 3);
    }

    static int rawBits(int expected) {
        return Math.max(0, 17 - Integer.numberOfLeadingZeros(expected));
    }

    /** The probability that the unary part ends at a count, given that it has come so far. */
    int stopProbability(int table, int count) {
        return models.probability(table * UNARY + count);
    }

    void encode(RangeEncoder out, int expected, int odd, long index) {
        int first = (2 * classOf(expected) + odd) * UNARY;
        int raw = rawBits(expected);
        long high = index >> raw;
        int count = 0;
        while (count < UNARY) {
            int more = high > count ? 1 : 0;
            out.encode(models, first + count, more);
            if (more == 0) {
                break;
            }
            count++;
        }
        if (count == UNARY) {
            out.encodeNumber(models, ESCAPE, high - UNARY);
        }
        out.encodeBits(index, raw);
    }

    long decode(RangeDecoder in, int expected, int odd) {
        int first = (2 * classOf(expected) + odd) * UNARY;
        int raw = rawBits(expected);
        int count = 0;
        while (count < UNARY && in.decode(models, first + count) == 1) {
            count++;
        }
        long high = count == UNARY ? escape(in, raw) : count;
        return high << raw | in.decodeBits(raw);
    }

    private long escape(RangeDecoder in, int raw) {
        long beyond = in.decodeNumber(models, ESCAPE);
        if (beyond < 0 || beyond >= (LIMIT >> raw) - UNARY) {
            throw new IllegalArgumentException("a quantised index is 2^52 or more");
        }
        return beyond + UNARY;
    }
}
