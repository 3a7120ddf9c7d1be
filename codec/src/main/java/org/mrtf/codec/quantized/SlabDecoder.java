package org.mrtf.codec.quantized;

import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.transform.BandBox;

/** Decodes the coefficients of one slab into an array of zeros. */
final class SlabDecoder extends SlabCoder {
    private final RangeDecoder in;
    private final double[] coefficients;
    private final Dequantizer dequantizer;

    SlabDecoder(ScanOrder scan, RangeDecoder in, double[] coefficients, Dequantizer dequantizer) {
        super(scan);
        this.in = in;
        this.coefficients = coefficients;
        this.dequantizer = dequantizer;
    }

    @Override
    boolean codePieceFlag(int context, BandBox box) {
        return in.decode(flags, context) == 1;
    }

    @Override
    boolean codeGroupFlag(int context, int group) {
        return in.decode(flags, context) == 1;
    }

    @Override
    void codeRun(int aheadOffset, int aheadCount) {
        for (int i = 0; i < run.count; i++) {
            int expected = expect(i);
            long magnitude = follow(indexCode.decode(in, expected, state & 1));
            remember(i, expected, magnitude == 0 ? 0 : decodeSign(i, expected, magnitude));
        }
    }

    private int decodeSign(int i, int expected, long magnitude) {
        int likely = signModel.predict(neighbours, run, i);
        int sign = 1 - 2 * (likely ^ in.decode(signs, signModel.context(clamp(magnitude), expected)));
        coefficients[run.offset + i * run.stride] = dequantizer.coefficient((double) (sign * magnitude));
        int value = sign * clamp(magnitude);
        signModel.learn(value);
        return value;
    }
}
