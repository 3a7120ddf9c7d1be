package org.mrtf.codec.quantized;

import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.codec.transform.BandBox;

/** Quantises and codes the coefficients of one slab, weighing error against the bits that the coder would spend. */
final class SlabEncoder extends SlabCoder {
    static final int CENTROIDS = 3;

    private static final int LOOKAHEAD = 12;

    /** A squared coefficient below this, in squared steps, gains nothing from being coded. */
    private static final double NOISE = 1.4;

    /** A group is coded if its squared coefficients exceed {@link #NOISE} by this much in all. */
    private static final double GROUP_COST = 1.6;

    /** For each class of magnitudes: how many there are, and by how many steps the coefficients exceed them in all. */
    final long[] counts = new long[CENTROIDS];

    final double[] excess = new double[CENTROIDS];

    /** The error of this slab, in squared steps. */
    double squaredError;

    private final RangeEncoder out;
    private final double[] coefficients;
    private final double[] quantized;
    private final double perStep;
    private final TrellisSearch search = new TrellisSearch(indexCode, RowRun.MAX_COUNT + LOOKAHEAD);
    private final double[] inSteps = new double[RowRun.MAX_COUNT];
    private boolean[] worthwhile = new boolean[0];

    /** @param quantized zeros that are to receive the signed magnitudes, or an empty array */
    SlabEncoder(ScanOrder scan, RangeEncoder out, double[] coefficients, double step, double[] quantized) {
        super(scan);
        this.out = out;
        this.coefficients = coefficients;
        this.perStep = 1 / step;
        this.quantized = quantized;
    }

    @Override
    boolean codePieceFlag(int context, BandBox box) {
        int width = box.size[box.size.length - 1];
        int height = box.size[box.size.length - 2];
        int planes = box.count() / width / height;
        worthwhile = new boolean[planes * ((height - 1) / GROUP_HEIGHT + 1) * ((width - 1) / GROUP_WIDTH + 1)];
        boolean any = false;
        int group = 0;
        for (int plane = 0; plane < planes; plane++) {
            int offset = planeOffset(box, plane);
            for (int y = 0; y < height; y += GROUP_HEIGHT) {
                for (int x = 0; x < width; x += GROUP_WIDTH) {
                    worthwhile[group] = isWorthCoding(
                            offset + y * rowStride + x * run.stride,
                            Math.min(GROUP_HEIGHT, height - y),
                            Math.min(GROUP_WIDTH, width - x));
                    any |= worthwhile[group++];
                }
            }
        }
        out.encode(flags, context, any ? 1 : 0);
        return any;
    }

    private boolean isWorthCoding(int corner, int height, int width) {
        double energy = 0;
        double twiceGain = 0;
        for (int y = 0; y < height; y++) {
            int row = corner + y * rowStride;
            double own = energy(row, width);
            // Most rows are too faint to hold any coefficient above the noise.
            if (own > NOISE) {
                twiceGain += twiceGain(row, width);
                if (twiceGain > 2 * GROUP_COST) {
                    return true;
                }
            }
            energy += own;
        }
        squaredError += energy;
        return false;
    }

    private double energy(int from, int count) {
        int stride = run.stride;
        double sum = 0;
        for (int x = 0, at = from; x < count; x++, at += stride) {
            double value = coefficients[at] * perStep;
            sum += value * value;
        }
        return sum;
    }

    private double twiceGain(int from, int count) {
        int stride = run.stride;
        double sum = 0;
        for (int x = 0, at = from; x < count; x++, at += stride) {
            double value = coefficients[at] * perStep;
            double over = value * value - NOISE;
            sum += over + Math.abs(over);
        }
        return sum;
    }

    @Override
    boolean codeGroupFlag(int context, int group) {
        out.encode(flags, context, worthwhile[group] ? 1 : 0);
        return worthwhile[group];
    }

    @Override
    void codeRun(int aheadOffset, int aheadCount) {
        search.start(state);
        searchRun();
        // Ending the search with the run would favour paths that leave the next one in a bad state.
        for (int i = 0; i < Math.min(LOOKAHEAD, aheadCount); i++) {
            search.add(Math.abs(coefficients[aheadOffset + i * run.stride] * perStep), run.expected[run.count - 1]);
        }
        encodeRun(search.finish());
    }

    /** The search cannot know the values to the left before it ends, so it takes them from plain rounding. */
    private void searchRun() {
        for (int i = 0; i < run.count; i++) {
            inSteps[i] = coefficients[run.offset + i * run.stride] * perStep;
            double size = Math.abs(inSteps[i]);
            int expected = expect(i);
            remember(i, expected, clamp((long) size) * 9 / 8);
            search.add(size, expected);
        }
    }

    private void encodeRun(long[] indices) {
        double sum = 0;
        for (int i = 0; i < run.count; i++) {
            int expected = expect(i);
            indexCode.encode(out, expected, state & 1, indices[i]);
            long magnitude = follow(indices[i]);
            double miss = Math.abs(inSteps[i]) - magnitude;
            sum += miss * miss;
            remember(i, expected, magnitude == 0 ? 0 : encodeSign(i, expected, magnitude, miss));
        }
        squaredError += sum;
    }

    private int encodeSign(int i, int expected, long magnitude, double miss) {
        int negative = (int) (Double.doubleToRawLongBits(inSteps[i]) >>> 63);
        int likely = signModel.predict(neighbours, run, i);
        out.encode(signs, signModel.context(clamp(magnitude), expected), negative ^ likely);
        int value = (1 - 2 * negative) * clamp(magnitude);
        signModel.learn(value);
        counts[Math.min(clamp(magnitude), CENTROIDS) - 1]++;
        excess[Math.min(clamp(magnitude), CENTROIDS) - 1] += miss;
        if (quantized.length > 0) {
            quantized[run.offset + i * run.stride] = (double) ((1 - 2 * negative) * magnitude);
        }
        return value;
    }
}
