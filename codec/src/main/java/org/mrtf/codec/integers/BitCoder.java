package org.mrtf.codec.integers;

import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;

/**
 * One direction of the range coder, so that a model is written once for both. Each method returns what the stream
 * holds: writing, its last argument; reading, which ignores that argument, what was read.
 */
interface BitCoder {
    int bit(BitModels models, int context, boolean one);

    long bits(int count, long value);

    long number(BitModels models, int firstContext, long value);

    /** Writes. */
    record Writing(RangeEncoder encoder) implements BitCoder {
        @Override
        public int bit(BitModels models, int context, boolean one) {
            int bit = one ? 1 : 0;
            encoder.encode(models, context, bit);
            return bit;
        }

        @Override
        public long bits(int count, long value) {
            encoder.encodeBits(value, count);
            return value & ((1L << count) - 1);
        }

        @Override
        public long number(BitModels models, int firstContext, long value) {
            encoder.encodeNumber(models, firstContext, value);
            return value;
        }
    }

    /** Reads. */
    record Reading(RangeDecoder decoder) implements BitCoder {
        @Override
        public int bit(BitModels models, int context, boolean one) {
            return decoder.decode(models, context);
        }

        @Override
        public long bits(int count, long value) {
            return decoder.decodeBits(count);
        }

        @Override
        public long number(BitModels models, int firstContext, long value) {
            return decoder.decodeNumber(models, firstContext);
        }
    }
}
