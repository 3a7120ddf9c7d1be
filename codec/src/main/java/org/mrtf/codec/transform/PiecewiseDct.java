package org.mrtf.codec.transform;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The orthonormal DCT-II of each stretch of a line, with the coefficients gathered by frequency. Terms are summed four
 * at a time, which becomes vector code and passes over the zeros of quantised lines.
 */
final class PiecewiseDct implements LineTransform {
    /** A search tries the same few lengths again and again, and their cosines cost more than a small trial. */
    private static final AtomicReferenceArray<double[]> COSINES =
            new AtomicReferenceArray<>(AxisTransform.MAX_DCT_LENGTH + 1);

    private final int size;
    private final int length;
    private final int shift;
    private final boolean forward;
    private final double[][] whole;
    private final double[][] tail;

    PiecewiseDct(int size, int length, int shift, boolean forward) {
        this.size = size;
        this.length = length;
        this.shift = shift;
        this.forward = forward;
        this.whole = responses(length, forward);
        this.tail = responses(size % length, forward);
    }

    /** What each input of a stretch adds to the outputs. Zeros pad the inputs to a multiple of four. */
    private static double[][] responses(int length, boolean forward) {
        double[] cosines = COSINES.get(length);
        if (cosines == null) {
            cosines = new double[4 * length];
            Arrays.setAll(cosines, i -> StrictMath.cos(Math.PI * i / (2 * length)));
            COSINES.set(length, cosines);
        }
        double[][] responses = new double[(length + 3) / 4 * 4][length];
        for (int k = 0; k < length; k++) {
            double norm = Math.sqrt((k == 0 ? 1.0 : 2.0) / length);
            for (int i = 0; i < length; i++) {
                responses[forward ? i : k][forward ? k : i] = norm * cosines[k * (2 * i + 1) % cosines.length];
            }
        }
        return responses;
    }

    /** The index in the line of a stretch's value, or of its coefficient. */
    private int place(int stretch, int i, boolean ofValue) {
        if (ofValue) {
            int shifted = stretch * length + i + shift;
            return shifted < size ? shifted : shifted - size;
        }
        return i * (size / length) + Math.min(i, size % length) + stretch;
    }

    @Override
    public int scratchLength() {
        return length + size;
    }

    @Override
    public boolean paysToTranspose() {
        return true;
    }

    @Override
    public void applyToLine(double[] values, int offset, int stride, double[] scratch) {
        Strided.copy(values, offset, stride, scratch, length, 1, size);
        double[] inputs = new double[4];
        for (int stretch = 0; stretch * length < size; stretch++) {
            int count = Math.min(length, size - stretch * length);
            double[][] responses = count == length ? whole : tail;
            Arrays.fill(scratch, 0, count, 0);
            for (int i = 0; i < count; i += 4) {
                for (int j = 0; j < 4; j++) {
                    inputs[j] = i + j < count ? scratch[length + place(stretch, i + j, forward)] : 0;
                }
                add(scratch, count, inputs, responses[i], responses[i + 1], responses[i + 2], responses[i + 3]);
            }
            for (int k = 0; k < count; k++) {
                values[offset + place(stretch, k, !forward) * stride] = scratch[k];
            }
        }
    }

    @Override
    public void applyToBatch(LineBatch lines) {
        double[][] rows = lines.rows;
        boolean[] zero = new boolean[size];
        for (int i = 0; i < size; i++) {
            lines.load(i, rows[i]);
            zero[i] = !forward && Strided.isZero(rows[i], 0, 1, lines.width);
        }
        double[] sum = new double[lines.width];
        double[] factors = new double[4];
        double[][] inputs = new double[whole.length][];
        boolean[] needed = new boolean[whole.length / 4];
        for (int stretch = 0; stretch * length < size; stretch++) {
            int count = Math.min(length, size - stretch * length);
            double[][] responses = count == length ? whole : tail;
            Arrays.fill(needed, false);
            for (int i = 0; i < responses.length; i++) {
                int place = place(stretch, Math.min(i, count - 1), forward);
                inputs[i] = rows[place];
                needed[i / 4] |= !zero[place];
            }
            for (int k = 0; k < count; k++) {
                Arrays.fill(sum, 0);
                for (int i = 0; i < count; i += 4) {
                    for (int j = 0; j < 4; j++) {
                        factors[j] = needed[i / 4] ? responses[i + j][k] : 0;
                    }
                    add(sum, sum.length, factors, inputs[i], inputs[i + 1], inputs[i + 2], inputs[i + 3]);
                }
                lines.store(place(stretch, k, !forward), sum);
            }
        }
    }

    private static void add(
            double[] sum,
            int count,
            double[] factors,
            double[] first,
            double[] second,
            double[] third,
            double[] fourth) {
        double a = factors[0];
        double b = factors[1];
        double c = factors[2];
        double d = factors[3];
        if (a == 0 && b == 0 && c == 0 && d == 0) {
            return;
        }
        for (int i = 0; i < count; i++) {
            sum[i] += a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
        }
    }
}
