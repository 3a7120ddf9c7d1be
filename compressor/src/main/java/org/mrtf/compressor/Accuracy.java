package org.mrtf.compressor;

/** How far a file's values are from the original's, in physical units and without the gaps. */
public final class Accuracy {
    private final double error;
    private final double errorBeforeRounding;
    private final double rmse;
    private final double psnr;
    private final double maxError;

    Accuracy(double error, double errorBeforeRounding, double rmse, double psnr, double maxError) {
        this.error = error;
        this.errorBeforeRounding = errorBeforeRounding;
        this.rmse = rmse;
        this.psnr = psnr;
        this.maxError = maxError;
    }

    /** The relative error in the Frobenius norm, in the source's type. After work in compressed form, a bound on it. */
    public double error() {
        return error;
    }

    /** The relative error of the float64 values, before they are rounded to the source's type. */
    public double errorBeforeRounding() {
        return errorBeforeRounding;
    }

    public double rmse() {
        return rmse;
    }

    /** In decibels, with the original's range as the peak; infinite without error, NaN after work in compressed form. */
    public double psnr() {
        return psnr;
    }

    /** The largest error of any cell; NaN after work in compressed form. */
    public double maxError() {
        return maxError;
    }

    @Override
    public String toString() {
        return "error " + error + ", rmse " + rmse + ", max error " + maxError;
    }
}
