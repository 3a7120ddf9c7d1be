package org.mrtf.codec.transform;

/** One level of the orthonormal Haar wavelet. The last value of a line of odd length counts as a pair of equal ones. */
final class HaarWavelet implements LineTransform {
    private static final double ROOT_2 = Math.sqrt(2);
    private static final double HALF_ROOT_2 = ROOT_2 / 2;

    private final int length;
    private final int lows;
    private final boolean forward;

    HaarWavelet(int length, boolean forward) {
        this.length = length;
        this.lows = (length + 1) / 2;
        this.forward = forward;
    }

    @Override
    public int scratchLength() {
        return length;
    }

    @Override
    public boolean paysToTranspose() {
        return false;
    }

    @Override
    public void applyToLine(double[] values, int offset, int stride, double[] line) {
        Strided.copy(values, offset, stride, line, 0, 1, length);
        if (forward) {
            for (int i = 0; i < length / 2; i++) {
                values[offset + i * stride] = HALF_ROOT_2 * (line[2 * i + 1] + line[2 * i]);
                values[offset + (lows + i) * stride] = HALF_ROOT_2 * (line[2 * i + 1] - line[2 * i]);
            }
        } else {
            for (int i = 0; i < length / 2; i++) {
                values[offset + (2 * i + 1) * stride] = HALF_ROOT_2 * (line[i] + line[lows + i]);
                values[offset + 2 * i * stride] = HALF_ROOT_2 * (line[i] - line[lows + i]);
            }
        }
        if (length % 2 == 1) {
            values[offset + lastPlace(!forward) * stride] = lastScale() * line[lastPlace(forward)];
        }
    }

    @Override
    public void applyToBatch(LineBatch lines) {
        double[][] rows = lines.rows;
        for (int i = 0; i < length / 2; i++) {
            lines.load(forward ? 2 * i + 1 : i, rows[2 * i]);
            lines.load(forward ? 2 * i : lows + i, rows[2 * i + 1]);
            sumAndDifference(rows[2 * i], rows[2 * i + 1], lines.width);
        }
        if (length % 2 == 1) {
            double[] last = rows[length - 1];
            lines.load(lastPlace(forward), last);
            for (int line = 0; line < lines.width; line++) {
                last[line] *= lastScale();
            }
            lines.store(lastPlace(!forward), last);
        }
        for (int i = 0; i < length / 2; i++) {
            lines.store(forward ? i : 2 * i + 1, rows[2 * i]);
            lines.store(forward ? lows + i : 2 * i, rows[2 * i + 1]);
        }
    }

    private int lastPlace(boolean amongValues) {
        return amongValues ? length - 1 : lows - 1;
    }

    private double lastScale() {
        return forward ? ROOT_2 : HALF_ROOT_2;
    }

    private static void sumAndDifference(double[] first, double[] second, int width) {
        for (int i = 0; i < width; i++) {
            double a = first[i];
            double b = second[i];
            first[i] = HALF_ROOT_2 * (a + b);
            second[i] = HALF_ROOT_2 * (a - b);
        }
    }
}
