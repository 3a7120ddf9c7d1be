package org.mrtf.codec.transform;

/** One level of the CDF 9/7 or the Haar wavelet by lifting, with mirrored ends, scaled to be nearly orthonormal. */
final class Wavelet implements LineTransform {
    private static final double[] CDF97_LIFTS = {
        -1.586134342059924, -0.052980118572961, 0.882911075530934, 0.443506852043971
    };
    private static final double CDF97_GAIN = 1.149604398860241;
    private static final double[] HAAR_LIFTS = {-0.5, 0.25};

    private final int lows;
    private final int highs;
    private final boolean haar;
    private final boolean forward;
    private final double[] lifts;
    private final double gain;

    Wavelet(int length, boolean haar, boolean forward) {
        this.forward = forward;
        this.lows = (length + 1) / 2;
        this.highs = length / 2;
        this.haar = haar;
        this.lifts = haar ? HAAR_LIFTS : CDF97_LIFTS;
        this.gain = haar ? Math.sqrt(2) : CDF97_GAIN;
    }

    @Override
    public int rows() {
        return lows;
    }

    @Override
    public void apply(LineBatch lines) {
        if (forward) {
            split(lines);
        } else {
            merge(lines);
        }
    }

    private void split(LineBatch lines) {
        lines.load(0, 2, lows, lines.first);
        lines.load(1, 2, highs, lines.second);
        for (int step = 0; step < lifts.length; step++) {
            lift(lines, step, lifts[step]);
        }
        scale(lines.first, lows * lines.width, gain);
        scale(lines.second, highs * lines.width, 1 / gain);
        lines.store(0, 1, lows, lines.first);
        lines.store(lows, 1, highs, lines.second);
    }

    private void merge(LineBatch lines) {
        lines.load(0, 1, lows, lines.first);
        lines.load(lows, 1, highs, lines.second);
        scale(lines.first, lows * lines.width, 1 / gain);
        scale(lines.second, highs * lines.width, gain);
        for (int step = lifts.length - 1; step >= 0; step--) {
            lift(lines, step, -lifts[step]);
        }
        lines.store(0, 2, lows, lines.first);
        lines.store(1, 2, highs, lines.second);
    }

    private void lift(LineBatch lines, int step, double weight) {
        double[] low = lines.first;
        double[] high = lines.second;
        double[] shifted = lines.third;
        int width = lines.width;
        int last = (lows - 1) * width;
        boolean predict = step % 2 == 0;
        if (haar) {
            double[] source = predict ? low : high;
            add(predict ? high : low, source, source, highs * width, weight);
        } else if (predict) {
            System.arraycopy(low, width, shifted, 0, last);
            System.arraycopy(low, last, shifted, last, width);
            add(high, low, shifted, highs * width, weight);
        } else {
            System.arraycopy(high, (highs - 1) * width, high, last, width);
            System.arraycopy(high, 0, shifted, 0, width);
            System.arraycopy(high, 0, shifted, width, last);
            add(low, shifted, high, lows * width, weight);
        }
    }

    private static void add(double[] to, double[] left, double[] right, int count, double weight) {
        for (int i = 0; i < count; i++) {
            to[i] += weight * (left[i] + right[i]);
        }
    }

    private static void scale(double[] values, int count, double factor) {
        for (int i = 0; i < count; i++) {
            values[i] *= factor;
        }
    }
}
