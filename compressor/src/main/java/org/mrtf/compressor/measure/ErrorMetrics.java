package org.mrtf.compressor.measure;

import java.util.Locale;
import org.mrtf.api.Shape;
import org.mrtf.compressor.Target;

/**
 * The errors of a whole file, in physical units. One that is not known is NaN.
 *
 * @param cells with the mean of the errors in place of their sum
 * @param worstSlice the figure of the worst slice, under a target for each slice and in its measure
 */
public record ErrorMetrics(
        double error,
        double errorBeforeRounding,
        double rmse,
        double nrmse,
        double psnr,
        double maxError,
        CellErrors cells,
        double worstSlice,
        boolean areBounds) {

    /** The figures of a deviation that was measured. */
    public static ErrorMetrics measured(Statistics original, Deviation deviation, RegionInfo array) {
        double scale = array.errorUnit();
        CellErrors cells = deviation.cells();
        double sum = array.info().isComplex() ? Math.hypot(cells.sum(), cells.imaginarySum()) : cells.sum();
        Norm rmse = deviation.norm().dividedBy(Math.sqrt((double) Math.max(1, original.cells())));
        return new ErrorMetrics(
                deviation.norm().times(scale).over(original.norm()),
                deviation.beforeRounding().times(scale).over(original.norm()),
                rmse.times(scale).value(),
                deviation.norm().times(scale).over(original.spread().norm()),
                rmse.isZero()
                        ? Double.POSITIVE_INFINITY
                        : 20 * (original.peak(array).log10() - rmse.log10()),
                deviation.largest() * scale,
                new CellErrors(
                        sum / (double) Math.max(1, original.cells()), cells.largestRelative(), cells.changedZeros()),
                Double.NaN,
                false);
    }

    /** The figures that follow from a bound on the norm of the error. */
    public static ErrorMetrics bounded(Norm original, Norm error, Shape shape) {
        double relative = error.over(original);
        return new ErrorMetrics(
                relative,
                relative,
                error.over(Norm.rootOfCount(shape)),
                Double.NaN,
                Double.NaN,
                Double.NaN,
                CellErrors.UNKNOWN,
                Double.NaN,
                !error.isZero());
    }

    public ErrorMetrics withWorstSlice(double figure) {
        return new ErrorMetrics(error, errorBeforeRounding, rmse, nrmse, psnr, maxError, cells, figure, areBounds);
    }

    /** The figure in the measure of a target: the relative error, unless the target has one of its own. */
    public double in(Target.Kind kind) {
        return switch (kind) {
            case PSNR -> psnr;
            case RMSE -> rmse;
            case NRMSE -> nrmse;
            case MAX_ERROR -> maxError;
            case MAX_RELATIVE_ERROR -> cells.changedZeros() > 0 ? Double.POSITIVE_INFINITY : cells.largestRelative();
            default -> error;
        };
    }

    /** Whether these figures keep a promise about the error; ratios and ranks make none. */
    public boolean meet(Target target) {
        return meets(in(target.kind()), target) && !(target.keepsZeros() && cells.changedZeros() > 0);
    }

    /** Whether a figure in a target's measure is good enough. */
    public static boolean meets(double figure, Target target) {
        return switch (target.kind()) {
            case PSNR -> figure >= target.value();
            case RATIO, RANK -> true;
            default -> figure <= target.value();
        };
    }

    /** A figure to four digits, for a message. */
    public static String brief(double figure) {
        return String.format(Locale.ROOT, "%.4g", figure)
                .replaceFirst("(\\.\\d*[1-9]|\\.)0*(e|$)", "$1$2")
                .replaceFirst("\\.(e|$)", "$1");
    }
}
