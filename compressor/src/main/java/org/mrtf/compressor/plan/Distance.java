package org.mrtf.compressor.plan;

import java.nio.DoubleBuffer;
import org.mrtf.api.DenseTensor;

/** The Frobenius norm of a difference of ordinary magnitude, which is never formed. */
final class Distance {
    private static final int RUN = 1024;

    private Distance() {}

    static double between(DenseTensor a, DenseTensor b) {
        DoubleBuffer first = a.values();
        DoubleBuffer second = b.values();
        double[] left = new double[RUN];
        double[] right = new double[RUN];
        double sum = 0;
        for (int from = 0; from < a.count(); from += RUN) {
            int length = Math.min(RUN, a.count() - from);
            first.get(from, left, 0, length);
            second.get(from, right, 0, length);
            sum += squared(left, right, length);
        }
        return Math.sqrt(sum);
    }

    private static double squared(double[] left, double[] right, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        }
        return sum;
    }
}
