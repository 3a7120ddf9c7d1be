package org.mrtf.codec.quantized;

import org.mrtf.api.internal.Parallel;

/** How many coefficients there are of each size, in 8 classes for each doubling. */
final class MagnitudeHistogram {
    private static final int SHIFT = 49;
    private static final int CLASSES = 1 << (63 - SHIFT);

    /** A sample takes runs of a prime length, which cannot keep step with the rows or the bands. */
    private static final int RUN = 23;

    private static final int LEAST_SAMPLE = 1 << 17;
    private static final int MOST_SKIPPED = 13;

    private final double[] values;
    private final boolean complete;
    private final int[] counts = new int[CLASSES];
    private int first;
    private int last = CLASSES - 1;

    /** @param sampled whether a share of the values of a large part is enough */
    MagnitudeHistogram(double[] values, boolean sampled) {
        this.values = values;
        int every = sampled ? Math.min(MOST_SKIPPED, values.length / LEAST_SAMPLE) | 1 : 1;
        this.complete = every == 1;
        Parallel.forRanges(values.length, every * (1 << 20), (from, to) -> {
            int[] own = new int[CLASSES];
            for (int start = from; start < to; start += every * RUN) {
                for (int i = start; i < Math.min(to, start + RUN); i++) {
                    own[(int) (Double.doubleToRawLongBits(values[i]) >>> SHIFT) & (CLASSES - 1)] += every;
                }
            }
            synchronized (counts) {
                for (int i = 0; i < CLASSES; i++) {
                    counts[i] += own[i];
                }
            }
        });
        while (last > 0 && counts[last] == 0) {
            last--;
        }
        first = 1;
        while (first < last && counts[first] == 0) {
            first++;
        }
    }

    /** A number above the size of every coefficient. */
    double bound() {
        return complete
                ? Double.longBitsToDouble((long) (last + 1) << SHIFT)
                : new MagnitudeHistogram(values, false).bound();
    }

    long countAbove(double size) {
        long count = 0;
        for (int i = last; i >= first && middle(i) > size; i--) {
            count += counts[i];
        }
        return count;
    }

    /** An estimate: coefficients below the dead zone count in full, and those above it by a fitted share of a step. */
    double squaredError(double step) {
        double sum = 0;
        for (int i = first; i <= last; i++) {
            double size = middle(i) / step;
            sum += counts[i] * (size < 0.8 ? size * size : size < 1.5 ? 0.64 : Math.max(0.29, 1.165 - 0.35 * size));
        }
        return sum * step * step;
    }

    private static double middle(int number) {
        return Double.longBitsToDouble((2L * number + 1) << (SHIFT - 1));
    }
}
