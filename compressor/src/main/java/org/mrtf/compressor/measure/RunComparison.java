package org.mrtf.compressor.measure;

import java.nio.DoubleBuffer;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** Compares runs of an array with what was restored, exactly even for 64-bit integers and the largest doubles. */
final class RunComparison {
    private final TypedArray original;
    private final ValueType type;
    private final GapFinder gaps;
    private final TypedArray rounded;
    private final double[] expected = new double[Fold.RUN];
    private final double[] actual = new double[Fold.RUN];
    private final double[] differences = new double[Fold.RUN];
    private final int[] gapCells = new int[Fold.RUN];
    private int gapCount;
    private double largest;

    RunComparison(TypedArray original, GapFinder gaps) {
        this.original = original;
        this.type = original.type();
        this.gaps = gaps;
        this.rounded = TypedArray.zeros(Shape.of(Fold.RUN), type);
    }

    Deviation withStored(int from, int length, TypedArray restored) {
        load(from, length);
        restored.get(from, actual, 0, length);
        long wrongGaps = 0;
        for (int i = 0; gaps.isNeeded() && i < length; i++) {
            boolean gap = gaps.isGap(original, from + i, expected[i]) || gaps.isGap(restored, from + i, actual[i]);
            if (gap && original.bits(from + i) != restored.bits(from + i)) {
                wrongGaps++;
                actual[i] = expected[i];
            }
        }
        Norm norm = storedDistance(from, length, restored, from);
        return new Deviation(norm, norm, largest, wrongGaps);
    }

    Deviation withUnrounded(int from, int length, DoubleBuffer values, int exponent) {
        load(from, length);
        values.get(from, actual, 0, length);
        for (int i = 0; exponent != 0 && i < length; i++) {
            actual[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, Math.scalb(actual[i], exponent)));
        }
        Norm before = distance(length);
        if (type == ValueType.FLOAT64) {
            return new Deviation(before, before, largest, lostGaps());
        }
        rounded.set(0, actual, 0, length);
        rounded.get(0, actual, 0, length);
        Norm after = storedDistance(from, length, rounded, 0);
        return new Deviation(after, before, largest, lostGaps());
    }

    /** The original's gaps under which a number was restored. */
    private long lostGaps() {
        long lost = 0;
        for (int i = 0; i < gapCount; i++) {
            lost += Double.compare(expected[gapCells[i]], actual[gapCells[i]]) == 0 ? 0 : 1;
        }
        return lost;
    }

    private void load(int from, int length) {
        original.get(from, expected, 0, length);
        gapCount = 0;
        for (int i = 0; gaps.isNeeded() && i < length; i++) {
            if (gaps.isGap(original, from + i, expected[i])) {
                gapCells[gapCount++] = i;
            }
        }
    }

    private Norm storedDistance(int from, int length, TypedArray restored, int restoredFrom) {
        if (type != ValueType.INT64 && type != ValueType.UINT64) {
            return distance(length);
        }
        long sign = type == ValueType.UINT64 ? Long.MIN_VALUE : 0;
        for (int i = 0; i < length; i++) {
            long first = original.bits(from + i) ^ sign;
            long second = restored.bits(restoredFrom + i) ^ sign;
            long apart = Math.max(first, second) - Math.min(first, second);
            differences[i] = apart >= 0 ? (double) apart : 2.0 * (double) (apart >>> 1);
        }
        return normOfDifferences(length);
    }

    private Norm distance(int length) {
        for (int i = 0; i < length; i++) {
            differences[i] = Math.abs(expected[i] - actual[i]);
        }
        Norm norm = normOfDifferences(length);
        if (largest != Double.POSITIVE_INFINITY) {
            return norm;
        }
        for (int i = 0; i < length; i++) {
            differences[i] = Math.abs(expected[i] / 2 - actual[i] / 2);
        }
        norm = normOfDifferences(length).times(2);
        largest = Double.POSITIVE_INFINITY;
        return norm;
    }

    private Norm normOfDifferences(int length) {
        for (int i = 0; i < gapCount; i++) {
            differences[gapCells[i]] = 0;
        }
        double max = 0;
        for (int i = 0; i < length; i++) {
            if (differences[i] > max) {
                max = differences[i];
            }
        }
        largest = max;
        return Norm.ofRun(differences, length, max);
    }
}
