package org.mrtf.codec.quantized;

/** The orthonormal DCT-II of each piece of a line, with the coefficients gathered by frequency. */
final class PiecewiseDct implements LineTransform {
    private final int size;
    private final int length;
    private final int shift;
    private final double[] whole;
    private final double[] tail;
    private final int[] bandStarts;

    PiecewiseDct(int size, int length, int shift) {
        this.size = size;
        this.length = length;
        this.shift = shift;
        this.whole = basis(length);
        this.tail = basis(size % length);
        this.bandStarts = new int[length];
        for (int k = 0; k < length; k++) {
            bandStarts[k] = k * (size / length) + Math.min(k, size % length);
        }
    }

    private static double[] basis(int length) {
        double[] cosines = new double[4 * length];
        for (int i = 0; i < cosines.length; i++) {
            cosines[i] = StrictMath.cos(Math.PI * i / (2 * length));
        }
        double[] basis = new double[length * length];
        for (int k = 0; k < length; k++) {
            double norm = Math.sqrt((k == 0 ? 1.0 : 2.0) / length);
            for (int i = 0; i < length; i++) {
                basis[k * length + i] = norm * cosines[k * (2 * i + 1) % cosines.length];
            }
        }
        return basis;
    }

    @Override
    public int rows() {
        return size;
    }

    @Override
    public void forward(Bundle lines) {
        lines.load(0, 1, size, lines.first);
        rotate(lines.first, shift * lines.width, lines.second, size * lines.width);
        multiply(lines, true);
        lines.store(0, 1, size, lines.first);
    }

    @Override
    public void inverse(Bundle lines) {
        lines.load(0, 1, size, lines.second);
        multiply(lines, false);
        rotate(lines.first, (size - shift) * lines.width, lines.second, size * lines.width);
        lines.store(0, 1, size, lines.second);
    }

    private static void rotate(double[] source, int start, double[] target, int count) {
        System.arraycopy(source, start, target, 0, count - start);
        System.arraycopy(source, 0, target, count - start, start);
    }

    /** Transforms the bundle's second array into its first. */
    private void multiply(Bundle lines, boolean forward) {
        int[] samples = new int[length];
        int[] frequencies = new int[length];
        for (int piece = 0; piece * length < size; piece++) {
            int count = Math.min(length, size - piece * length);
            for (int i = 0; i < count; i++) {
                samples[i] = (piece * length + i) * lines.width;
                frequencies[i] = (bandStarts[i] + piece) * lines.width;
            }
            double[] basis = count == length ? whole : tail;
            if (forward) {
                multiply(lines, samples, frequencies, count, basis, count, 1);
            } else {
                multiply(lines, frequencies, samples, count, basis, 1, count);
            }
        }
    }

    private static void multiply(Bundle lines, int[] from, int[] to, int count, double[] basis, int outer, int inner) {
        for (int line = 0; line < lines.width; line++) {
            for (int i = 0; i < count; i++) {
                lines.third[i] = lines.second[from[i] + line];
            }
            for (int k = 0; k < count; k++) {
                double sum = 0;
                for (int i = 0; i < count; i++) {
                    sum += basis[k * outer + i * inner] * lines.third[i];
                }
                lines.first[to[k] + line] = sum;
            }
        }
    }
}
