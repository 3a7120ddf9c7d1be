package org.mrtf.compressor.job;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.mrtf.api.Shape;

/**
 * A histogram of the magnitudes of a tile's Haar coefficients. It predicts the error and the bits that a quantiser's
 * step would give. The prediction is rough, but it errs alike for all tiles, which is enough to share a budget.
 */
final class HaarSpectrum implements Serializable {
    private static final long serialVersionUID = 1L;

    static final HaarSpectrum EMPTY = new HaarSpectrum(0, new long[0], new float[0]);

    /** Bins are octaves; smaller coefficients than these count as zero. */
    private static final int OCTAVES = 64;

    private static final double OCTAVES_SEARCHED = 80;
    private static final int HALVINGS = 30;

    private final int lowest;
    private final long[] counts;
    /** Each bin's sum of squares, over the square of its lower edge. */
    private final float[] energies;

    private HaarSpectrum(int lowest, long[] counts, float[] energies) {
        this.lowest = lowest;
        this.counts = counts;
        this.energies = energies;
    }

    /** The spectrum of {@code values * 2^exponent}. The values are overwritten. */
    static HaarSpectrum of(double[] values, Shape shape, int exponent) {
        for (int mode = 0; mode < shape.modes(); mode++) {
            int inner = (int) shape.count(mode + 1, shape.modes());
            int size = shape.intSize(mode);
            for (int start = 0; start < values.length; start += size * inner) {
                haar(values, start, size, inner);
            }
        }
        long[] counts = new long[2048];
        double[] sums = new double[2048];
        for (double value : values) {
            int bin = (int) (Double.doubleToRawLongBits(value) >>> 52) & 2047;
            counts[bin]++;
            sums[bin] += value * value;
        }
        int end = counts.length;
        while (end > 1 && counts[end - 1] == 0) {
            end--;
        }
        int first = Math.max(1, end - OCTAVES);
        float[] energies = new float[end - first];
        for (int bin = first; bin < end; bin++) {
            energies[bin - first] = (float) Math.scalb(sums[bin], -2 * (bin - 1023));
        }
        return new HaarSpectrum(first - 1023 + exponent, Arrays.copyOfRange(counts, first, end), energies);
    }

    /** The spectrum of several tiles together, in which a step is found as quickly as for one. */
    static HaarSpectrum sum(List<HaarSpectrum> spectra) {
        List<HaarSpectrum> busy =
                spectra.stream().filter(one -> one.counts.length > 0).toList();
        int lowest = busy.stream().mapToInt(one -> one.lowest).min().orElse(0);
        int end = busy.stream()
                .mapToInt(one -> one.lowest + one.counts.length)
                .max()
                .orElse(0);
        long[] counts = new long[end - lowest];
        double[] sums = new double[counts.length];
        for (HaarSpectrum one : busy) {
            for (int bin = 0; bin < one.counts.length; bin++) {
                counts[one.lowest - lowest + bin] += one.counts[bin];
                sums[one.lowest - lowest + bin] += one.energies[bin];
            }
        }
        float[] energies = new float[sums.length];
        for (int bin = 0; bin < sums.length; bin++) {
            energies[bin] = (float) sums[bin];
        }
        return new HaarSpectrum(lowest, counts, energies);
    }

    /** An orthonormal transform along the first axis of a (size, inner) block, in place. */
    private static void haar(double[] values, int start, int size, int inner) {
        for (int stride = 1; stride < size; stride *= 2) {
            int distance = stride * inner;
            for (int row = 0; row + stride < size; row += 2 * stride) {
                // Weights by the lengths of the two halves keep a constant in one coefficient, whatever the size.
                int rest = size - row - stride;
                double sine = rest >= stride ? 0.7071067811865476 : Math.sqrt((double) rest / (rest + stride));
                double cosine = rest >= stride ? sine : Math.sqrt(1 - sine * sine);
                int from = start + row * inner;
                for (int i = from; i < from + inner; i++) {
                    double first = values[i];
                    double second = values[i + distance];
                    values[i] = cosine * first + sine * second;
                    values[i + distance] = sine * first - cosine * second;
                }
            }
        }
    }

    /** The error at a step of {@code 2^logStep}, in steps and squared. */
    double squaredError(double logStep) {
        double sum = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            double kept = shareKept(bin, logStep);
            double dropped = kept == 1 ? 0 : energies[bin] * Math.pow(4, lowest + bin - logStep);
            sum += kept * (double) counts[bin] / 12 + (1 - kept) * dropped;
        }
        return sum;
    }

    double bits(double logStep) {
        double sum = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            sum += shareKept(bin, logStep) * (double) counts[bin] * (4 + Math.max(0, lowest + bin - logStep));
        }
        return sum;
    }

    /** How much of a bin lies above the dead zone, which ends near two thirds of a step. */
    private double shareKept(int bin, double logStep) {
        return Math.max(0, Math.min(1, lowest + bin + 1.6 - logStep));
    }

    /** The logarithm of the largest step whose error is at most {@code 2^logError}. */
    double logStepForError(double logError) {
        return search(step -> Math.log(squaredError(step)) / Math.log(4) + step > logError, logError - 32);
    }

    /** The logarithm of the largest step that takes at least so many bits. */
    double logStepForBits(double bits) {
        return search(step -> bits(step) < bits, Double.POSITIVE_INFINITY);
    }

    private double search(DoublePredicate tooCoarse, double fineEnough) {
        // This step drops everything.
        double high = counts.length == 0 ? Double.NEGATIVE_INFINITY : lowest + counts.length + 1;
        double low = Math.min(high - OCTAVES_SEARCHED, fineEnough);
        if (!Double.isFinite(low)) {
            return 0;
        }
        for (int i = 0; i < HALVINGS; i++) {
            double middle = (low + high) / 2;
            if (tooCoarse.test(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return low;
    }
}
