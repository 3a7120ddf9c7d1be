package org.mrtf.codec.entropy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class RangeCoderTest {
    @Test
    void bitsOfAnyProbabilityComeBack() {
        Random random = new Random(1);
        for (int trial = 0; trial < 3000; trial++) {
            int[] probabilities = random.ints(trial % 200, 0, 3)
                    .map(kind -> kind == 0 ? 1 : kind == 1 ? 65535 : 1 + random.nextInt(65535))
                    .toArray();
            int[] bits = random.ints(probabilities.length, 0, 2).toArray();
            RangeEncoder encoder = new RangeEncoder();
            for (int i = 0; i < bits.length; i++) {
                encoder.encode(probabilities[i], bits[i]);
            }
            byte[] bytes = encoder.finish();
            RangeDecoder decoder = new RangeDecoder(bytes, 0, bytes.length);
            int[] decoded = new int[bits.length];
            for (int i = 0; i < bits.length; i++) {
                decoded[i] = decoder.decode(probabilities[i]);
            }
            assertThat(decoded).isEqualTo(bits);
        }
    }

    @Test
    void numbersOfEveryWidthComeBack() {
        RangeEncoder encoder = new RangeEncoder();
        BitModels written = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
        for (int shift = 0; shift < 64; shift++) {
            encoder.encodeNumber(written, 0, -77L >>> shift);
            encoder.encodeNumber(written, 0, 0);
        }
        byte[] bytes = encoder.finish();
        RangeDecoder decoder = new RangeDecoder(bytes, 0, bytes.length);
        BitModels read = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
        for (int shift = 0; shift < 64; shift++) {
            assertThat(decoder.decodeNumber(read, 0)).isEqualTo(-77L >>> shift);
            assertThat(decoder.decodeNumber(read, 0)).isZero();
        }
    }

    @Test
    void skewedBitsCostAboutTheirEntropy() {
        Random random = new Random(2);
        RangeEncoder encoder = new RangeEncoder();
        BitModels models = new BitModels(1);
        int count = 400_000;
        for (int i = 0; i < count; i++) {
            encoder.encode(models, 0, random.nextInt(10) == 0 ? 1 : 0);
        }
        double entropy = -(0.1 * Math.log(0.1) + 0.9 * Math.log(0.9)) / Math.log(2);
        assertThat(8.0 * encoder.finish().length / count).isBetween(0.99 * entropy, 1.01 * entropy);
    }
}
