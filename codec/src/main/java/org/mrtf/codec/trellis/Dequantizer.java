package org.mrtf.codec.trellis;

import java.util.List;

/** Turns signed magnitudes into coefficients. */
public final class Dequantizer {
    public static final int CENTROID_UNIT = 64;

    private final double step;
    private final double[] centroids;

    /** @param centroids what is added to magnitudes 1, 2 and so on, in {@link #CENTROID_UNIT}ths of a step */
    public Dequantizer(double step, List<Integer> centroids) {
        this.step = step;
        this.centroids = new double[Math.max(1, centroids.size())];
        for (int i = 0; i < centroids.size(); i++) {
            this.centroids[i] = (double) centroids.get(i) / CENTROID_UNIT;
        }
    }

    public double step() {
        return step;
    }

    /** The size of the coefficient for a magnitude that is not 0. */
    public double size(long magnitude) {
        return step
                * (magnitude + centroids[Math.min(magnitude >> 5 == 0 ? (int) magnitude : 32, centroids.length) - 1]);
    }

    /** The coefficient for a whole number that is not 0. */
    public double coefficient(double signed) {
        return Math.copySign(size((long) Math.abs(signed)), signed);
    }

    public void apply(double[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            if (values[i] != 0) {
                values[i] = coefficient(values[i]);
            }
        }
    }
}
