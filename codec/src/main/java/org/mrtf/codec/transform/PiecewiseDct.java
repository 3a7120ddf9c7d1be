package org.mrtf.codec.transform;

import java.util.Arrays;

/** The orthonormal DCT-II of each piece of a line, with the coefficients gathered by frequency. */
final class PiecewiseDct implements LineTransform {
    private final int size;
    private final int length;
    private final int shift;
    private final double[][] whole;
    private final double[][] tail;
    private final int[] bandStarts;
    private final boolean forward;

    PiecewiseDct(int size, int length, int shift, boolean forward) {
        this.size = size;
        this.length = length;
        this.shift = shift;
        this.forward = forward;
        this.whole = responses(length, forward);
        this.tail = responses(size % length, forward);
        this.bandStarts = new int[length];
        for (int k = 0; k < length; k++) {
            bandStarts[k] = k * (size / length) + Math.min(k, size % length);
        }
    }

    /** What each input of a piece adds to the outputs. */
    private static double[][] responses(int length, boolean forward) {
        double[] cosines = new double[4 * length];
        for (int i = 0; i < cosines.length; i++) {
            cosines[i] = StrictMath.cos(Math.PI * i / (2 * length));
        }
        double[][] responses = new double[length][length];
        for (int k = 0; k < length; k++) {
            double norm = Math.sqrt((k == 0 ? 1.0 : 2.0) / length);
            for (int i = 0; i < length; i++) {
                responses[forward ? i : k][forward ? k : i] = norm * cosines[k * (2 * i + 1) % cosines.length];
            }
        }
        return responses;
    }

    @Override
    public int rows() {
        return size;
    }

    @Override
    public void apply(LineBatch lines) {
        if (forward) {
            lines.load(0, 1, size, lines.first);
            rotate(lines.first, shift * lines.width, lines.second, size * lines.width);
            multiply(lines);
            lines.store(0, 1, size, lines.first);
        } else {
            lines.load(0, 1, size, lines.second);
            multiply(lines);
            rotate(lines.first, (size - shift) * lines.width, lines.second, size * lines.width);
            lines.store(0, 1, size, lines.second);
        }
    }

    private static void rotate(double[] source, int start, double[] target, int count) {
        System.arraycopy(source, start, target, 0, count - start);
        System.arraycopy(source, 0, target, count - start, start);
    }

    /** Transforms the batch's second array into its first. */
    private void multiply(LineBatch lines) {
        int[] samples = new int[length];
        int[] frequencies = new int[length];
        for (int piece = 0; piece * length < size; piece++) {
            int count = Math.min(length, size - piece * length);
            for (int i = 0; i < count; i++) {
                samples[i] = (piece * length + i) * lines.width;
                frequencies[i] = (bandStarts[i] + piece) * lines.width;
            }
            for (int line = 0; line < lines.width; line++) {
                combine(
                        count == length ? whole : tail,
                        lines.second,
                        forward ? samples : frequencies,
                        line,
                        lines.third);
                scatter(lines.third, count, lines.first, forward ? frequencies : samples, line);
            }
        }
    }

    /** Sums responses, four at a time: that becomes vector code, and passes over the zeros of quantised lines. */
    private static void combine(double[][] responses, double[] inputs, int[] places, int line, double[] sum) {
        int count = responses.length;
        Arrays.fill(sum, 0, count, 0);
        for (int i = 0; i < count; i += 4) {
            double a = inputs[places[i] + line];
            double b = i + 1 < count ? inputs[places[i + 1] + line] : 0;
            double c = i + 2 < count ? inputs[places[i + 2] + line] : 0;
            double d = i + 3 < count ? inputs[places[i + 3] + line] : 0;
            if (Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d) != 0) {
                add(responses, i, a, b, c, d, sum);
            }
        }
    }

    private static void add(double[][] responses, int from, double a, double b, double c, double d, double[] sum) {
        int last = responses.length - 1;
        double[] first = responses[from];
        double[] second = responses[Math.min(from + 1, last)];
        double[] third = responses[Math.min(from + 2, last)];
        double[] fourth = responses[Math.min(from + 3, last)];
        for (int k = 0; k < first.length; k++) {
            sum[k] += a * first[k] + b * second[k] + c * third[k] + d * fourth[k];
        }
    }

    private static void scatter(double[] sum, int count, double[] outputs, int[] places, int line) {
        for (int k = 0; k < count; k++) {
            outputs[places[k] + line] = sum[k];
        }
    }
}
