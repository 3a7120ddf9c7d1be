package org.mrtf.compressor;

import java.util.OptionalLong;
import org.mrtf.compressor.measure.ErrorMetrics;

/**
 * How far a file's values are from the original's, in physical units and without the gaps. A figure that is not known
 * is NaN: a file records only the relative error and the measure of its target.
 */
public final class Accuracy {
    private final ErrorMetrics figures;

    Accuracy(ErrorMetrics figures) {
        this.figures = figures;
    }

    /** The relative error in the Frobenius norm, in the source's type. */
    public double error() {
        return figures.error();
    }

    /** The relative error of the float64 values, before they are rounded to the source's type. */
    public double errorBeforeRounding() {
        return figures.errorBeforeRounding();
    }

    public double rmse() {
        return figures.rmse();
    }

    /** The root mean square error over the standard deviation of the original. */
    public double nrmse() {
        return figures.nrmse();
    }

    /** In decibels, with the original's range as the peak; infinite without error. */
    public double psnr() {
        return figures.psnr();
    }

    /** The largest error of any cell. */
    public double maxError() {
        return figures.maxError();
    }

    /** The mean of the file's values less the original's, which is the bias; for complex values, its modulus. */
    public double meanError() {
        return figures.cells().sum();
    }

    /** The largest error of any cell that is not 0, over the size of that cell. */
    public double maxRelativeError() {
        return figures.cells().largestRelative();
    }

    /** How many cells were 0 and no longer are, if that was measured. */
    public OptionalLong changedZeros() {
        double count = figures.cells().changedZeros();
        return Double.isNaN(count) ? OptionalLong.empty() : OptionalLong.of((long) count);
    }

    /** Under a {@link Target#perSlice target for each slice}, the figure of the worst slice in the target's measure. */
    public double worstSlice() {
        return figures.worstSlice();
    }

    /** Whether the figures are upper bounds, proved in compressed form, and not measured. */
    public boolean isBound() {
        return figures.areBounds();
    }

    @Override
    public String toString() {
        return "error " + (isBound() ? "at most " : "") + error();
    }
}
