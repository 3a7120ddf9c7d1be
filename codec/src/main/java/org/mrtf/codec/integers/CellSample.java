package org.mrtf.codec.integers;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.mrtf.api.Shape;
import org.mrtf.codec.Tiling;

/**
 * A cell and its neighbours, for fitting a model.
 *
 * @param taps the taps that the cell has
 * @param differences each tap's value less the cell's
 */
@SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
record CellSample(long taps, double[] differences) {

    /** Cells spread evenly over an array, the same for the same array. */
    static List<CellSample> draw(IntegerField field, Tiling blocks, Stencil stencil, int most) {
        Shape shape = field.shape();
        int count = (int) shape.count();
        int wanted = Math.min(count, most);
        int[] distances = stencil.distances(shape);
        SplittableRandom random = new SplittableRandom(1);
        List<CellSample> samples = new ArrayList<>();
        for (long i = 0; i < wanted; i++) {
            int cell = (int) random.nextLong(i * count / wanted, (i + 1) * count / wanted);
            if (!field.counts(cell)) {
                continue;
            }
            long taps = -1;
            for (int mode = shape.modes() - 1, rest = cell; mode >= 0; rest /= shape.intSize(mode--)) {
                long index = rest % shape.size(mode);
                long side = blocks.tileShape().size(mode);
                taps &= stencil.inside(mode, index % side, Math.min(side, shape.size(mode) - index / side * side));
            }
            long value = field.values().get(cell);
            double[] differences = new double[distances.length];
            for (int tap = 0; tap < distances.length; tap++) {
                if ((taps >> tap & 1) != 0 && field.counts(cell - distances[tap])) {
                    differences[tap] = (double) (field.values().get(cell - distances[tap]) - value);
                } else {
                    taps &= ~(1L << tap);
                }
            }
            samples.add(new CellSample(taps, differences));
        }
        return samples;
    }

    boolean has(int tap) {
        return (taps >> tap & 1) != 0;
    }

    boolean hasAll(long some) {
        return (some & ~taps) == 0;
    }

    /** The error of a prediction whose weights add up to one. */
    double residual(double[] weights) {
        double sum = 0;
        for (int tap = 0; tap < weights.length; tap++) {
            sum += weights[tap] * differences[tap];
        }
        return sum;
    }

    /** The mean distance between two of the nearest taps: a guess at the size of the residual that ignores the cell. */
    double roughness() {
        int first = Long.numberOfTrailingZeros(taps);
        double sum = 0;
        int count = 0;
        for (int tap = first + 1; tap < differences.length && count < 8; tap++) {
            if (has(tap)) {
                sum += Math.abs(differences[tap] - differences[first]);
                count++;
            }
        }
        return count == 0 ? 0 : sum / count;
    }
}
