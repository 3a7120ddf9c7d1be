package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Svd;

/**
 * Rectangular maxvol (Mikhalev and Oseledets): adds rows to a submatrix, each time the one that raises its volume most,
 * until every row of the matrix is a combination of the chosen ones with small coefficients.
 */
final class MaxVolume {
    /** The bound on the squared norm of a row's coefficients. A lower one is more stable and takes more rows. */
    private static final double MAX_LEVERAGE = 4;

    /** Stands in for the singular values that the chosen rows lack. */
    private static final double RIDGE = 1e-7;

    private MaxVolume() {}

    /** The rows of a tall matrix to add to those that are chosen. */
    static List<Integer> moreRows(Matrix matrix, int[] chosen) {
        Matrix q = Qr.of(matrix).q();
        int rank = q.columns();
        Svd svd = Svd.of(Matrix.generate(
                Math.max(rank, chosen.length), rank, (i, j) -> i < chosen.length ? q.get(chosen[i], j) : 0));
        // In these coordinates the chosen rows have orthonormal columns, and a row's leverage is its squared norm.
        double[] rows = q.times(svd.v()
                        .scaleColumns(Arrays.stream(svd.values())
                                .map(value -> 1 / Math.hypot(value, RIDGE))
                                .toArray()))
                .toArray();
        List<Integer> added = new ArrayList<>();
        while (true) {
            int best = -1;
            double leverage = MAX_LEVERAGE;
            for (int i = 0; i < q.rows(); i++) {
                double square = dot(rows, i * rank, rows, i * rank, rank);
                if (square > leverage) {
                    best = i;
                    leverage = square;
                }
            }
            if (best < 0) {
                return added;
            }
            added.add(best);
            double[] pivot = Arrays.copyOfRange(rows, best * rank, (best + 1) * rank);
            double shrink = (1 - 1 / Math.sqrt(1 + leverage)) / leverage;
            for (int at = 0; at < rows.length; at += rank) {
                double factor = shrink * dot(rows, at, pivot, 0, rank);
                for (int j = 0; j < rank; j++) {
                    rows[at + j] -= factor * pivot[j];
                }
            }
        }
    }

    private static double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
        double sum = 0;
        for (int j = 0; j < length; j++) {
            sum += x[xFrom + j] * y[yFrom + j];
        }
        return sum;
    }
}
