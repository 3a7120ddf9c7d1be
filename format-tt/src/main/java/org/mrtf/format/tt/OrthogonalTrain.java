package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.format.tt.internal.TtFormat;
import org.mrtf.linalg.Matrix;

/**
 * The train that a sweep leaves. In the order of the sweep, every core but the last has columns that are orthonormal in
 * the mean over its mode. The size of the entries is kept apart as a power of two, so that no norm overflows.
 */
final class OrthogonalTrain {
    /** Stands for the exponent of zero: far below any other, and safe to add to one. */
    static final int ZERO_EXPONENT = Integer.MIN_VALUE / 4;

    private static final double LN_2 = Math.log(2);

    private final boolean reversed;
    private final int modes;
    private final int exponent;

    /** In the order of the sweep, each row-major with axes (rank behind, mode, rank ahead). */
    private final double[][] cores;

    private final int[] ranks;
    private final int[] sizes;

    /** The root mean square of the entries, over 2^exponent. */
    private final double rms;

    /** The train whose entries are 2^exponent times the product of cores with a column for each rank ahead. */
    OrthogonalTrain(boolean reversed, List<Matrix> unfoldings, int exponent) {
        this.reversed = reversed;
        this.exponent = exponent;
        modes = unfoldings.size();
        cores = unfoldings.stream().map(Matrix::toArray).toArray(double[][]::new);
        ranks = IntStream.concat(IntStream.of(1), unfoldings.stream().mapToInt(Matrix::columns))
                .toArray();
        sizes = IntStream.range(0, modes)
                .map(k -> unfoldings.get(k).rows() / ranks[k])
                .toArray();
        rms = unfoldings.get(modes - 1).norm() / Math.sqrt(sizes[modes - 1]);
    }

    /** The binary exponent of the largest magnitude. */
    static int exponentOf(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest == 0 ? ZERO_EXPONENT : Math.getExponent(largest);
    }

    /** The natural logarithm of the root mean square of the entries. */
    double logRms() {
        return Math.log(rms) + exponent * LN_2;
    }

    int rmsExponent() {
        return rms == 0 ? ZERO_EXPONENT : Math.getExponent(rms) + exponent;
    }

    boolean isZero() {
        return rms == 0;
    }

    private int mode(int k) {
        return reversed ? modes - 1 - k : k;
    }

    double entry(int[] index) {
        double[] vector = {1};
        int shift = exponent;
        for (int k = modes - 1; k >= 0; k--) {
            vector = sliceTimes(k, index[mode(k)], vector);
            shift += normalize(vector);
        }
        return Math.scalb(vector[0], shift);
    }

    /** A random index, with a probability in proportion to its squared entry. The train must not be zero. */
    int[] draw(SplittableRandom random) {
        int[] index = new int[modes];
        double[] vector = {1};
        for (int k = modes - 1; k >= 0; k--) {
            // The cores that are left are orthonormal, so a slice's squared norm is its marginal probability.
            double[] cumulative = new double[sizes[k]];
            double total = 0;
            for (int i = 0; i < sizes[k]; i++) {
                for (double value : sliceTimes(k, i, vector)) {
                    total += value * value;
                }
                cumulative[i] = total;
            }
            double point = random.nextDouble() * total;
            int drawn = 0;
            while (drawn < sizes[k] - 1 && cumulative[drawn] <= point) {
                drawn++;
            }
            index[mode(k)] = drawn;
            vector = sliceTimes(k, drawn, vector);
            normalize(vector);
        }
        return index;
    }

    private double[] sliceTimes(int k, int slice, double[] vector) {
        double[] core = cores[k];
        double[] product = new double[ranks[k]];
        for (int a = 0; a < product.length; a++) {
            int from = (a * sizes[k] + slice) * vector.length;
            double sum = 0;
            for (int b = 0; b < vector.length; b++) {
                sum += core[from + b] * vector[b];
            }
            product[a] = sum;
        }
        return product;
    }

    /** Divides a vector by a power of two near its size, and gives the exponent. */
    private static int normalize(double[] vector) {
        int shift = exponentOf(vector);
        if (shift == ZERO_EXPONENT) {
            return 0;
        }
        double factor = Math.scalb(1.0, -shift);
        for (int a = 0; a < vector.length; a++) {
            vector[a] *= factor;
        }
        return shift;
    }

    /** The norm of the difference from another train, over this one's norm. */
    double distanceTo(OrthogonalTrain other) {
        double ratio = Math.scalb(other.rms / rms, other.exponent - exponent);
        return ratio < 2 ? unit().add(other.unit().scale(-ratio)).norm() : Double.POSITIVE_INFINITY;
    }

    /** This train divided by its norm, or zero if it is zero. */
    BaseTensor unit() {
        List<Part> parts = new ArrayList<>();
        for (int mode = 0; mode < modes; mode++) {
            int k = mode(mode);
            var core = Matrix.wrap(cores[k], ranks[k] * sizes[k], ranks[k + 1])
                    .scale(1 / Math.sqrt(sizes[k]) / (k == modes - 1 && rms > 0 ? rms : 1))
                    .toTensor(ranks[k], sizes[k], ranks[k + 1]);
            parts.add(Part.of("core_" + mode, reversed ? core.permute(2, 1, 0) : core, Part.RANK, mode, Part.RANK));
        }
        Shape shape = Shape.of(
                IntStream.range(0, modes).map(mode -> sizes[mode(mode)]).toArray());
        return new TtFormat().fromParts(shape, parts);
    }

    /** Gives a train of unit norm, such as a rounding of {@link #unit}, the norm of this one. */
    BaseTensor withNorm(BaseTensor unit) {
        return rms == 0 ? unit : withRms(unit, rms, exponent);
    }

    /** Scales a train of unit norm to a root mean square of rms * 2^exponent, with the power shared among the cores. */
    static BaseTensor withRms(BaseTensor unit, double rms, int exponent) {
        List<Part> parts = new ArrayList<>(unit.parts());
        int left = exponent;
        for (int k = 0; k < parts.size(); k++) {
            int share = left / (parts.size() - k);
            left -= share;
            double factor = Math.sqrt((double) unit.shape().size(k)) * (k == 0 ? rms : 1);
            Part part = parts.get(k);
            parts.set(k, part.withValues(part.values().scale(factor).scale(Math.scalb(1.0, share))));
        }
        return unit.format().fromParts(unit.shape(), parts);
    }
}
