package org.mrtf.codec.transform;

import java.util.stream.IntStream;
import org.mrtf.api.ModeMap;

/**
 * One level of the CDF 9/7 wavelet, with mirrored ends, scaled to be nearly orthonormal. In either direction it is four
 * lifting steps on the interleaved line: each adds to every second value a multiple of its two neighbours. The first two
 * also scale the values that they change.
 */
final class Cdf97Wavelet implements LineTransform {
    /** How far, in values, a change at one index reaches. */
    static final int REACH = 4;

    private static final double ALPHA = -1.586134342059924;
    private static final double BETA = -0.052980118572961;
    private static final double GAMMA = 0.882911075530934;
    private static final double DELTA = 0.443506852043971;
    private static final double GAIN = 1.149604398860241;

    private static final double[] ANALYSIS = {
        ALPHA / GAIN, BETA * GAIN * GAIN, GAMMA / (GAIN * GAIN), DELTA * GAIN * GAIN
    };
    private static final double[] SYNTHESIS = {-DELTA * GAIN, -GAMMA, -BETA, -ALPHA};
    private static final double[] SCALES = {1 / GAIN, GAIN, 1, 1};

    /** What a low value adds to the values at each distance from its own place, when the line is synthesised. */
    private static final double[] LOW_PASS = {
        0.788485616405665, 0.418092273222213, -0.040689417609558, -0.064538882628938, 0
    };

    /** The values on either side of a line in the scratch array. */
    private static final int MARGIN = REACH + 2;

    /** How many places after its input a result lands in the scratch array. */
    private static final int LAG = 2;

    private final int length;
    private final int lows;
    private final boolean forward;
    private final double[] weights;

    Cdf97Wavelet(int length, boolean forward) {
        this.length = length;
        this.lows = (length + 1) / 2;
        this.forward = forward;
        this.weights = forward ? ANALYSIS : SYNTHESIS;
    }

    /** The start and the end of the low values that reach a range of a line. */
    static int[] lowsFor(int length, int from, int to) {
        return new int[] {Math.max(0, from - 2) / 2, Math.min(length + 1, to + 5) / 2};
    }

    /** The synthesis of a range of a line from its {@link #lowsFor}, as if all high values were 0. */
    static ModeMap fromLows(int length, int from, int to) {
        int[] range = lowsFor(length, from, to);
        int[] lows = new int[REACH * (to - from)];
        double[] weights = new double[lows.length];
        int period = Math.max(2, 2 * (length - 1));
        for (int tap = 0; tap < lows.length; tap++) {
            int index = from + tap / REACH;
            int place = ((index - 2) & ~1) + 2 * (tap % REACH);
            int mirrored = Math.min(Math.floorMod(place, period), Math.floorMod(-place, period));
            lows[tap] = Math.max(range[0], mirrored / 2) - range[0];
            weights[tap] = REACH * LOW_PASS[Math.abs(place - index)];
        }
        return ModeMap.select(range[1] - range[0], lows)
                .andThen(ModeMap.diagonal(weights))
                .andThen(ModeMap.means(
                        lows.length,
                        IntStream.rangeClosed(0, to - from).map(i -> REACH * i).toArray()));
    }

    @Override
    public int scratchLength() {
        return length + 2 * MARGIN;
    }

    @Override
    public boolean paysToTranspose() {
        return false;
    }

    @Override
    public void applyToLine(double[] values, int offset, int stride, double[] line) {
        int highs = offset + lows * stride;
        if (forward) {
            Strided.copy(values, offset, stride, line, MARGIN, 1, length);
        } else {
            Strided.copy(values, offset, stride, line, MARGIN, 2, lows);
            Strided.copy(values, highs, stride, line, MARGIN + 1, 2, length - lows);
        }
        // Going outwards, each mirror image is of a value that is already there, however short the line is.
        for (int i = 1; i <= MARGIN; i++) {
            line[MARGIN - i] = line[MARGIN + i];
            line[MARGIN + length - 1 + i] = line[MARGIN + length - 1 - i];
        }
        lift(line, forward ? MARGIN - 3 : MARGIN - 4, MARGIN + length + 4);
        if (forward) {
            Strided.copy(line, MARGIN + LAG, 2, values, offset, stride, lows);
            Strided.copy(line, MARGIN + LAG + 1, 2, values, highs, stride, length - lows);
        } else {
            Strided.copy(line, MARGIN + LAG, 1, values, offset, stride, length);
        }
    }

    /** Takes all four steps in one pass, each one value behind the one before. */
    private void lift(double[] line, int from, int to) {
        double w0 = weights[0];
        double w1 = weights[1];
        double w2 = weights[2];
        double w3 = weights[3];
        double before = line[from - 1];
        double first = 0;
        double second = 0;
        double third = 0;
        for (int i = from; i < to; i += 2) {
            double after = line[i + 1];
            double nextFirst = (1 / GAIN) * line[i] + w0 * (before + after);
            double nextSecond = GAIN * before + w1 * (first + nextFirst);
            double nextThird = first + w2 * (second + nextSecond);
            line[i - 1] = second + w3 * (third + nextThird);
            line[i] = nextThird;
            before = after;
            first = nextFirst;
            second = nextSecond;
            third = nextThird;
        }
    }

    @Override
    public void applyToBatch(LineBatch lines) {
        double[][] rows = lines.rows;
        int width = lines.width;
        int loaded = 0;
        for (int front = forward ? 1 : 0; front < length + REACH - 1; front += 2) {
            for (; loaded < Math.min(length, front + 2); loaded++) {
                lines.load(forward ? loaded : placeOf(loaded), rows[loaded]);
            }
            for (int step = 0; step < REACH; step++) {
                int i = front - step;
                if (i >= 0 && i < length) {
                    double[] after = rows[i + 1 < length ? i + 1 : i - 1];
                    lift(rows[i], SCALES[step], weights[step], rows[Math.abs(i - 1)], after, width);
                }
            }
        }
        for (int i = 0; i < length; i++) {
            lines.store(forward ? placeOf(i) : i, rows[i]);
        }
    }

    /** Where the coefficient for an index of the interleaved line is kept. */
    private int placeOf(int index) {
        return index / 2 + (index & 1) * lows;
    }

    private static void lift(double[] row, double scale, double weight, double[] before, double[] after, int width) {
        for (int i = 0; i < width; i++) {
            row[i] = scale * row[i] + weight * (before[i] + after[i]);
        }
    }
}
