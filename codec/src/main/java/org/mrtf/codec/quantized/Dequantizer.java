package org.mrtf.codec.quantized;

import org.mrtf.spec.proto.Quantized;

/** Turns signed magnitudes into coefficients. */
final class Dequantizer {
    static final int CENTROID_UNIT = 64;

    private final double step;
    private final double[] centroids;

    Dequantizer(Quantized message) {
        this.step = message.getStep();
        this.centroids = new double[Math.max(1, message.getCentroidsCount())];
        for (int i = 0; i < message.getCentroidsCount(); i++) {
            centroids[i] = (double) message.getCentroids(i) / CENTROID_UNIT;
        }
    }

    /** The coefficient for a whole number that is not 0. */
    double coefficient(double signed) {
        double magnitude = Math.abs(signed);
        double centroid = centroids[Math.min((int) magnitude, centroids.length) - 1];
        return Math.copySign(1, signed) * step * (magnitude + centroid);
    }

    void apply(double[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            if (values[i] != 0) {
                values[i] = coefficient(values[i]);
            }
        }
    }
}
