package org.mrtf.compressor.measure;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.TypedArray;

/**
 * How far restored values are from the original's, in {@link RegionInfo error units} and without the gaps.
 *
 * @param norm the norm of the differences, in the source's type
 * @param beforeRounding the norm of the differences from the float64 values
 * @param largest the largest difference, in the source's type
 * @param wrongGaps the cells that are a gap on either side and differ
 */
public record Deviation(Norm norm, Norm beforeRounding, double largest, long wrongGaps) implements Serializable {
    public static final Deviation NONE = new Deviation(Norm.ZERO, Norm.ZERO, 0, 0);

    /** A deviation of which only a bound on the norm is known. */
    public static Deviation atMost(Norm bound) {
        return new Deviation(bound, bound, bound.isZero() ? 0 : Double.NaN, 0);
    }

    /** Compares two arrays of one shape and type. */
    public static Deviation between(TypedArray original, TypedArray restored, RegionInfo region) {
        return RunReduction.over(
                original.count(),
                NONE,
                () -> {
                    RunComparison comparison = new RunComparison(original, region);
                    return (from, length) -> comparison.withStored(from, length, restored);
                },
                Deviation::plus);
    }

    /** Compares an array with {@code values * 2^exponent}, before and after rounding those to its type. */
    public static Deviation ofRounded(TypedArray original, DenseTensor values, int exponent, RegionInfo region) {
        DoubleBuffer buffer = values.values();
        return RunReduction.over(
                original.count(),
                NONE,
                () -> {
                    RunComparison comparison = new RunComparison(original, region);
                    return (from, length) -> comparison.withUnrounded(from, length, buffer, exponent);
                },
                Deviation::plus);
    }

    public Deviation plus(Deviation other) {
        return new Deviation(
                norm.hypot(other.norm),
                beforeRounding.hypot(other.beforeRounding),
                Math.max(largest, other.largest),
                wrongGaps + other.wrongGaps);
    }

    public Deviation withBeforeRounding(Norm other) {
        return new Deviation(norm, other, largest, wrongGaps);
    }
}
