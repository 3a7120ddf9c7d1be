package org.mrtf.compressor.measure;

import java.io.Serializable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.TypedArray;

/**
 * What targets need to know of an array, without its gaps.
 *
 * @param count the number of cells that are not gaps
 * @param min the smallest stored value
 * @param max the largest stored value
 * @param norm the norm of the physical values
 */
public record Statistics(long count, double min, double max, Norm norm) implements Serializable {
    public static final Statistics EMPTY =
            new Statistics(0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Norm.ZERO);

    /** What is known of a tensor that was never expanded. */
    public static Statistics ofNorm(Norm norm) {
        return new Statistics(0, Double.NaN, Double.NaN, norm);
    }

    /** Whether every cell was seen, so that more than the norm is known. */
    public boolean isMeasured() {
        return !Double.isNaN(max);
    }

    public static Statistics of(TypedArray array, ArrayInfo info) {
        GapFinder gaps = new GapFinder(info);
        return Fold.over(
                array.count(),
                EMPTY,
                () -> {
                    double[] run = new double[Fold.RUN];
                    return (from, length) -> {
                        array.get(from, run, 0, length);
                        return ofRun(run, gaps.isNeeded() ? dropGaps(array, gaps, from, run, length) : length, info);
                    };
                },
                Statistics::plus);
    }

    private static int dropGaps(TypedArray array, GapFinder gaps, int from, double[] run, int length) {
        int kept = 0;
        for (int i = 0; i < length; i++) {
            if (!gaps.isGap(array, from + i, run[i])) {
                run[kept++] = run[i];
            }
        }
        return kept;
    }

    private static Statistics ofRun(double[] run, int length, ArrayInfo info) {
        if (length == 0) {
            return EMPTY;
        }
        double scale = info.scale();
        double offset = info.offset();
        double min = run[0];
        double max = run[0];
        double squares = 0;
        for (int i = 0; i < length; i++) {
            double physical = run[i] * scale + offset;
            squares += physical * physical;
            if (run[i] < min) {
                min = run[i];
            }
            if (run[i] > max) {
                max = run[i];
            }
        }
        double largest = Math.max(Math.abs(min * scale + offset), Math.abs(max * scale + offset));
        return new Statistics(
                length,
                min,
                max,
                Norm.squaresSafely(largest)
                        ? Norm.of(Math.sqrt(squares))
                        : Norm.ofExtreme(length, i -> run[i] * scale + offset));
    }

    public Statistics plus(Statistics other) {
        return new Statistics(
                count + other.count, Math.min(min, other.min), Math.max(max, other.max), norm.hypot(other.norm));
    }

    /** The largest stored magnitude. */
    public double largest() {
        return count == 0 ? 0 : Math.max(Math.abs(min), Math.abs(max));
    }

    /** The largest stored value less the smallest. */
    public Norm range() {
        if (count == 0) {
            return Norm.ZERO;
        }
        return Double.isFinite(max - min) ? Norm.of(max - min) : new Norm(max / 2 - min / 2, 1);
    }
}
