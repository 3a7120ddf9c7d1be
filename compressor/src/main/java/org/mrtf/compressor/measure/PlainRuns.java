package org.mrtf.compressor.measure;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;

/**
 * Measures the usual run of cells in one or two tight loops: real values of ordinary magnitude, without gaps, packing or
 * 64-bit integers. At the least effort, the general loops would take as long as the coding. One thread uses it.
 */
final class PlainRuns {
    private final ValueType type;
    private final double[] rounded = new double[RunReduction.RUN];

    /** That of the runs so far. */
    private Extreme extreme = Extreme.NONE;

    private boolean clamped;

    private PlainRuns(ValueType type) {
        this.type = type;
    }

    /** Null for an array none of whose runs is plain. */
    static @Nullable PlainRuns of(ArrayInfo info) {
        ValueType type = info.type();
        boolean plain = !info.isPacked()
                && !info.declaresGaps()
                && !info.isComplex()
                && (type.isFloat() ? type != ValueType.FLOAT16 : type.bytes() < Long.BYTES);
        return plain ? new PlainRuns(type) : null;
    }

    /** The statistics of a run, or null if it is not plain after all. Runs must come in the order of their sum. */
    @Nullable
    Statistics statistics(double[] run, int length) {
        // Sums of the differences from one of the values do not cancel by more than the length of the run.
        double origin = run[0];
        double min = origin;
        double max = origin;
        double sum = 0;
        double squares = 0;
        double otherSum = 0;
        double otherSquares = 0;
        for (int i = length & 1; i < length; i += 2) {
            double first = run[i];
            double second = run[i + 1];
            if (first < min || first > max || second < min || second > max) {
                min = Math.min(min, Math.min(first, second));
                max = Math.max(max, Math.max(first, second));
            }
            sum += first - origin;
            squares += (first - origin) * (first - origin);
            otherSum += second - origin;
            otherSquares += (second - origin) * (second - origin);
        }
        Statistics.Interval ends = new Statistics.Interval(min, max);
        double largest = Math.abs(ends.outerEnd());
        double shift = (sum + otherSum) / length;
        if (Double.isNaN(shift) || !Norm.squaresSafely(largest) || !Norm.squaresSafely(max - min)) {
            return null;
        }
        double spread = Math.max(0, squares + otherSquares - length * shift * shift);
        double mean = origin + shift;
        // A value that does not stand out from the earlier runs is no marker, so it need not be counted.
        Extreme own = largest < 2 * extreme.runnerUp()
                ? new Extreme(ends.outerEnd(), 1, 0)
                : Extreme.of(ends.outerEnd(), run, length);
        extreme = extreme.plus(own);
        return new Statistics(
                length,
                ends,
                ends,
                Norm.of(Math.sqrt(spread + length * mean * mean)),
                new Spread(length, mean, Norm.of(Math.sqrt(spread))),
                own);
    }

    /** The deviation of values before and after they are rounded and clamped, or null if the run is not plain. */
    @Nullable
    Deviation ofUnrounded(double[] expected, double[] actual, int length, double low, double high) {
        if (type == ValueType.FLOAT32) {
            for (int i = 0; i < length; i++) {
                rounded[i] = (float) actual[i];
            }
        } else if (type == ValueType.FLOAT64) {
            System.arraycopy(actual, 0, rounded, 0, length);
        } else {
            for (int i = 0; i < length; i++) {
                rounded[i] = Math.rint(actual[i]);
            }
        }
        // The ends of the type are no clamp, since every reader keeps to them.
        double lowest = low > type.min() ? low : Double.NEGATIVE_INFINITY;
        double highest = high < type.max() ? high : Double.POSITIVE_INFINITY;
        boolean open = !clamped && (low > type.min() || high < type.max());
        for (int i = 0; open && i < length; i++) {
            if (rounded[i] < lowest || rounded[i] > highest) {
                clamped = true;
            }
        }
        clamp(rounded, length, Math.max(low, type.min()), Math.min(high, type.max()));
        return between(expected, rounded, actual, length);
    }

    private static void clamp(double[] values, int length, double low, double high) {
        for (int i = 0; i < length; i++) {
            values[i] = Math.max(low, Math.min(high, values[i]));
        }
    }

    /** The deviation of a run, or null if it is not plain. */
    @Nullable
    Deviation between(double[] expected, double[] stored, double[] unrounded, int length) {
        double largest = 0;
        double squares = 0;
        double before = 0;
        for (int i = 0; i < length; i++) {
            double difference = stored[i] - expected[i];
            double earlier = unrounded[i] - expected[i];
            squares += difference * difference;
            before += earlier * earlier;
            if (Math.abs(difference) > largest) {
                largest = Math.abs(difference);
            }
        }
        boolean safe = Norm.squaresSafely(largest) && (before == squares || (before > 1e-280 && before < 1e280));
        return safe && !Double.isNaN(squares)
                ? Deviation.of(Norm.of(Math.sqrt(squares)), Norm.of(Math.sqrt(before)), largest, 0, clamped)
                : null;
    }
}
