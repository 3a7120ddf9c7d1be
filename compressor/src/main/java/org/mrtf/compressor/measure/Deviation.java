package org.mrtf.compressor.measure;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Optional;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;

/**
 * How far restored values are from the original's, in {@link RegionInfo error units} and without the gaps.
 *
 * @param norm the norm of the differences, in the source's type
 * @param beforeRounding the norm of the differences from the float64 values
 * @param largest the largest difference, in the source's type
 * @param wrongGaps the cells that are a gap on either side and differ
 * @param clamped whether a clamp changed any value, where values before rounding were compared
 */
public record Deviation(
        Norm norm, Norm beforeRounding, double largest, long wrongGaps, boolean clamped, CellErrors cells)
        implements Serializable {
    public static final Deviation NONE = of(Norm.ZERO, Norm.ZERO, 0, 0, false);

    static Deviation of(Norm norm, Norm beforeRounding, double largest, long wrongGaps, boolean clamped) {
        return new Deviation(
                norm,
                beforeRounding,
                largest,
                wrongGaps,
                clamped,
                norm.isZero() ? CellErrors.NONE : CellErrors.UNKNOWN);
    }

    /** A deviation of which only a bound on the norm is known. */
    public static Deviation atMost(Norm bound) {
        return of(bound, bound, bound.isZero() ? 0 : Double.NaN, 0, false);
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

    /** Compares an array with {@code values * 2^exponent}, before and after rounding those to its type and clamping them. */
    public static Deviation ofRounded(
            TypedArray original, DenseTensor values, int exponent, RegionInfo region, Optional<ValidRange> clamp) {
        DoubleBuffer buffer = values.values();
        return RunReduction.over(
                original.count(),
                NONE,
                () -> {
                    RunComparison comparison = new RunComparison(original, region);
                    clamp.ifPresent(comparison::clampTo);
                    return (from, length) -> comparison.withUnrounded(from, length, buffer, exponent);
                },
                Deviation::plus);
    }

    public Deviation plus(Deviation other) {
        return new Deviation(
                norm.hypot(other.norm),
                beforeRounding.hypot(other.beforeRounding),
                Math.max(largest, other.largest),
                wrongGaps + other.wrongGaps,
                clamped || other.clamped,
                cells.plus(other.cells));
    }

    /** This deviation of stored values, with what a comparison of the values before rounding has found. */
    Deviation withBeforeRounding(Deviation other) {
        return new Deviation(norm, other.beforeRounding, largest, wrongGaps, other.clamped, cells);
    }

    /** This deviation of rounded values, in a tile that restores so many gaps by itself. */
    public Deviation withGapsRestored(long gaps) {
        return new Deviation(norm, beforeRounding, largest, wrongGaps - gaps, clamped, cells);
    }

    public Deviation withCells(CellErrors measured) {
        return new Deviation(norm, beforeRounding, largest, wrongGaps, clamped, measured);
    }

    /** The norm that a target limits. For a float type that includes the values before rounding, which arithmetic sees. */
    public Norm limited(ValueType type) {
        return type.isFloat() && norm.isAtMost(beforeRounding) ? beforeRounding : norm;
    }
}
