package org.mrtf.compressor.measure;

import java.io.Serializable;
import org.mrtf.api.TypedArray;

/**
 * What norms do not show of the errors, in physical units and without the gaps. A figure that was not measured is NaN.
 *
 * @param sum of the restored values less the original's, or its real component if they are complex
 * @param largestRelative the largest error of a cell that is not 0, over the size of that cell
 * @param changedZeros the number of cells that were 0 and no longer are
 */
public record CellErrors(double sum, double imaginarySum, double largestRelative, double changedZeros)
        implements Serializable {
    public static final CellErrors NONE = new CellErrors(0, 0, 0);
    public static final CellErrors UNKNOWN = new CellErrors(Double.NaN, Double.NaN, Double.NaN);

    /** The errors of real values. */
    public CellErrors(double sum, double largestRelative, double changedZeros) {
        this(sum, 0, largestRelative, changedZeros);
    }

    /** Compares two arrays of one shape and type. */
    public static CellErrors between(TypedArray original, TypedArray restored, RegionInfo region) {
        return RunReduction.over(
                original.count(),
                NONE,
                () -> region.info().isComplex()
                        ? (from, length) -> ofComplex(original, restored, region, from, length)
                        : new RunComparison(original, region).cellErrors(restored),
                CellErrors::plus);
    }

    private static CellErrors ofComplex(
            TypedArray original, TypedArray restored, RegionInfo region, int from, int length) {
        double sum = 0;
        double imaginarySum = 0;
        double largestRelative = 0;
        int changedZeros = 0;
        for (int i = from; i < from + length; i += 2) {
            double real = restored.get(i) - original.get(i);
            double imaginary = restored.get(i + 1) - original.get(i + 1);
            if ((real != 0 || imaginary != 0) && !region.gaps().isGap(original, i, original.get(i))) {
                sum += real;
                imaginarySum += imaginary;
                // In this unit the modulus neither overflows nor is subnormal.
                double unit = Math.max(Math.abs(original.get(i)), Math.abs(original.get(i + 1)));
                if (unit == 0) {
                    changedZeros++;
                } else {
                    double size = Norm.modulus(original.get(i) / unit, original.get(i + 1) / unit);
                    largestRelative = Math.max(largestRelative, Norm.modulus(real / unit, imaginary / unit) / size);
                }
            }
        }
        return new CellErrors(sum, imaginarySum, largestRelative, changedZeros);
    }

    CellErrors plus(CellErrors other) {
        return new CellErrors(
                sum + other.sum,
                imaginarySum + other.imaginarySum,
                Math.max(largestRelative, other.largestRelative),
                changedZeros + other.changedZeros);
    }
}
