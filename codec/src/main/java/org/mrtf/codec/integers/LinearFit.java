package org.mrtf.codec.integers;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the weights of a predictor by least squares. The weights add up to one. Each sample counts by the inverse of its
 * expected squared error, since a residual costs the logarithm of its size and edges must not decide the fit.
 */
final class LinearFit {
    private static final int ROUNDS = 3;

    private final List<CellSample> samples;
    private final int[] taps;
    private final int size;
    private final double floor;

    private LinearFit(List<CellSample> samples, long taps, int size, double floor) {
        this.samples = samples;
        this.taps =
                IntStream.range(0, size).filter(tap -> (taps >> tap & 1) != 0).toArray();
        this.size = size;
        this.floor = floor;
    }

    /**
     * The weight of each of {@code size} taps, with 0 for those that are not offered or not worth their cost.
     *
     * @param floor the size below which all residuals cost the same
     * @param cells how many cells will use the predictor
     * @param worthTime the share of the squared error that a tap must remove to repay the time that it takes
     */
    static double[] weights(
            List<CellSample> samples, long offered, int size, double floor, double cells, double worthTime) {
        LinearFit fit = new LinearFit(samples, offered, size, floor);
        // A tap must also save the 40 bits that it costs, and be no accident of the sample.
        double leastGain = Math.max(worthTime, Math.max(55 / cells, 4.0 / (samples.size() + 1)));
        double[] weights = null;
        for (int round = 0; round < ROUNDS; round++) {
            weights = fit.solve(fit.moments(weights), leastGain);
        }
        return Objects.requireNonNull(weights);
    }

    /** The lower triangle of the moments of the other taps and, in the last row, the cell, all less the first tap. */
    private double[][] moments(double @Nullable [] previous) {
        int n = taps.length;
        double[][] moments = new double[n][n];
        double[] row = new double[n];
        for (CellSample sample : samples) {
            double[] differences = sample.differences();
            for (int i = 0; i < n; i++) {
                row[i] = (i + 1 < n ? differences[taps[i + 1]] : 0) - differences[taps[0]];
            }
            double scale = sample.roughness() + floor;
            double error = previous == null ? Math.abs(row[n - 1]) + scale : Math.abs(sample.residual(previous));
            double weight = 1 / (scale * (error + scale / 16 + floor));
            for (int i = 0; i < n; i++) {
                double factor = weight * row[i];
                double[] into = moments[i];
                for (int j = 0; j <= i; j++) {
                    into[j] += factor * row[j];
                }
            }
        }
        return moments;
    }

    /** Stepwise regression by the sweep operator: takes the tap that lowers the error most, while one is worth it. */
    private double[] solve(double[][] moments, double leastGain) {
        int target = taps.length - 1;
        double[] diagonal = new double[target];
        for (int i = 0; i <= target; i++) {
            for (int j = 0; j < i; j++) {
                moments[j][i] = moments[i][j];
            }
        }
        Arrays.setAll(diagonal, i -> moments[i][i]);
        boolean[] taken = new boolean[target];
        while (true) {
            int best = -1;
            double bestGain = leastGain * moments[target][target];
            for (int i = 0; i < target; i++) {
                double gain = moments[i][target] * moments[i][target] / moments[i][i];
                if (!taken[i] && moments[i][i] > 1e-13 * diagonal[i] && gain > bestGain) {
                    best = i;
                    bestGain = gain;
                }
            }
            if (best < 0) {
                break;
            }
            taken[best] = true;
            eliminate(moments, best);
        }
        double[] weights = new double[size];
        weights[taps[0]] = 1;
        for (int i = 0; i < target; i++) {
            weights[taps[i + 1]] = taken[i] ? moments[i][target] : 0;
            weights[taps[0]] -= weights[taps[i + 1]];
        }
        return weights;
    }

    private static void eliminate(double[][] matrix, int pivot) {
        double[] row = matrix[pivot];
        double divisor = row[pivot];
        Arrays.setAll(row, j -> row[j] / divisor);
        for (int i = 0; i < matrix.length; i++) {
            double factor = i == pivot ? 0 : matrix[i][pivot];
            for (int j = 0; j < row.length; j++) {
                matrix[i][j] -= factor * row[j];
            }
        }
    }
}
