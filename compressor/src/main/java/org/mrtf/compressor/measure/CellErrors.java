package org.mrtf.compressor.measure;

import java.io.Serializable;
import org.mrtf.api.TypedArray;

/**
 * What norms do not show of the errors, in physical units and without the gaps. A figure that was not measured is NaN.
 *
 * @param sum of the restored values less the original's
 * @param largestRelative the largest error of a cell that is not 0, over the size of that cell
 * @param changedZeros the number of cells that were 0 and no longer are
 */
public record CellErrors(double sum, double largestRelative, double changedZeros) implements Serializable {
    public static final CellErrors NONE = new CellErrors(0, 0, 0);
    public static final CellErrors UNKNOWN = new CellErrors(Double.NaN, Double.NaN, Double.NaN);

    /** Compares two arrays of one shape and type. */
    public static CellErrors between(TypedArray original, TypedArray restored, RegionInfo region) {
        return RunReduction.over(
                original.count(),
                NONE,
                () -> new RunComparison(original, region).cellErrors(restored),
                CellErrors::plus);
    }

    CellErrors plus(CellErrors other) {
        return new CellErrors(
                sum + other.sum, Math.max(largestRelative, other.largestRelative), changedZeros + other.changedZeros);
    }
}
