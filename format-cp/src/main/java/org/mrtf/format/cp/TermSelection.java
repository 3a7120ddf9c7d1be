package org.mrtf.format.cp;

import java.util.Arrays;

/** Picks the terms of a CP tensor that span the most of it, by a pivoted Cholesky factorisation of their Gram matrix. */
final class TermSelection {
    private TermSelection() {}

    /** Each pick is the term with the largest part outside the span of those before it, so repeats come last. */
    static int[] pivots(CpTensor tensor, int count) {
        CpTensor normal = tensor.normalised();
        double[] weights = normal.weights();
        int rank = weights.length;
        double[] outside = new double[rank];
        Arrays.fill(outside, 1);
        boolean[] taken = new boolean[rank];
        double[][] rows = new double[count][];
        int[] pivots = new int[count];
        for (int k = 0; k < count; k++) {
            int pivot = -1;
            double best = -1;
            for (int r = 0; r < rank; r++) {
                double size = outside[r] < 1e-14 ? 0 : Math.abs(weights[r]) * Math.sqrt(outside[r]);
                if (!taken[r] && !(size <= best)) {
                    pivot = r;
                    best = size;
                }
            }
            double[] row = best > 0
                    ? normal.select(new int[] {pivot}).termOverlaps(normal).toArray()
                    : new double[rank];
            double length = Math.sqrt(outside[pivot]);
            for (int r = 0; best > 0 && r < rank; r++) {
                for (int j = 0; j < k; j++) {
                    row[r] -= rows[j][pivot] * rows[j][r];
                }
                row[r] /= length;
                outside[r] -= row[r] * row[r];
            }
            rows[k] = row;
            taken[pivot] = true;
            pivots[k] = pivot;
        }
        return pivots;
    }
}
