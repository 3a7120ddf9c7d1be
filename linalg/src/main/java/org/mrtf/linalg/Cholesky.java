package org.mrtf.linalg;

import java.util.Arrays;
import java.util.Optional;

/**
 * The factor R of a Gram matrix G = R^T R, with its inverse.
 *
 * @param growth the largest factor by which the inverse magnifies noise in columns of unit norm; near 1 when they are orthogonal
 */
record Cholesky(Matrix r, Matrix inverse, double growth) {
    /** Nothing if the matrix is singular, out of the safe range of magnitudes, or has more than the given growth. */
    static Optional<Cholesky> of(Matrix gram, double maxGrowth) {
        int n = gram.rows();
        double[] g = gram.toArray();
        // Both triangles are built by rows, as transposes, so that every inner loop is a vector update.
        double[][] upper = new double[n][];
        double[][] inverseRows = new double[n][n];
        double[] lengths = new double[n];
        double growth = 1;
        for (int i = 0; i < n; i++) {
            double diagonal = g[i * n + i];
            double[] row = Arrays.copyOfRange(g, i * n, (i + 1) * n);
            double[] inverse = inverseRows[i];
            inverse[i] = 1;
            for (int k = 0; k < i; k++) {
                subtract(upper[k][i], upper[k], row, i, n);
                subtract(upper[k][i], inverseRows[k], inverse, 0, k + 1);
            }
            if (!(diagonal > 1e-250 && diagonal < 1e250 && row[i] * maxGrowth * maxGrowth > diagonal)) {
                return Optional.empty();
            }
            lengths[i] = Math.sqrt(diagonal);
            double scale = 1 / Math.sqrt(row[i]);
            double squares = 0;
            for (int j = 0; j < n; j++) {
                row[j] = j < i ? 0 : row[j] * scale;
                inverse[j] *= scale;
                squares += (inverse[j] * lengths[j]) * (inverse[j] * lengths[j]);
            }
            upper[i] = row;
            growth = Math.max(growth, Math.sqrt(squares));
        }
        return growth > maxGrowth
                ? Optional.empty()
                : Optional.of(new Cholesky(stack(upper), stack(inverseRows).transpose(), growth));
    }

    private static void subtract(double factor, double[] row, double[] from, int start, int end) {
        for (int j = start; j < end; j++) {
            from[j] -= factor * row[j];
        }
    }

    private static Matrix stack(double[][] rows) {
        double[] values = new double[rows.length * rows.length];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, values, i * rows.length, rows.length);
        }
        return Matrix.wrap(values, rows.length, rows.length);
    }
}
