package org.mrtf.compressor.measure;

import java.util.Locale;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.compressor.Target;

/** The errors of a whole file, in physical units. One that is not known is NaN. */
public record ErrorMetrics(
        double error, double errorBeforeRounding, double rmse, double psnr, double maxError, boolean areBounds) {

    /** The figures of a deviation that was measured. */
    public static ErrorMetrics measured(Statistics original, Deviation deviation, ArrayInfo info) {
        RegionInfo array = RegionInfo.of(info);
        double scale = array.errorUnit();
        Norm rmse = deviation.norm().dividedBy(Math.sqrt((double) Math.max(1, original.cells(info))));
        return new ErrorMetrics(
                deviation.norm().times(scale).over(original.norm()),
                deviation.beforeRounding().times(scale).over(original.norm()),
                rmse.times(scale).value(),
                rmse.isZero()
                        ? Double.POSITIVE_INFINITY
                        : 20 * (original.peak(array).log10() - rmse.log10()),
                deviation.largest() * scale,
                false);
    }

    /** The figures that follow from a bound on the norm of the error. */
    public static ErrorMetrics bounded(Norm original, Norm error, Shape shape) {
        double relative = error.over(original);
        return new ErrorMetrics(
                relative, relative, error.over(Norm.rootOfCount(shape)), Double.NaN, Double.NaN, !error.isZero());
    }

    /** The figure in the measure of a target: the relative error, unless the target has one of its own. */
    public double in(Target.Kind kind) {
        return switch (kind) {
            case PSNR -> psnr;
            case RMSE -> rmse;
            case MAX_ERROR -> maxError;
            default -> error;
        };
    }

    /** Whether these figures keep a promise about the error; ratios and ranks make none. */
    public boolean meet(Target target) {
        return switch (target.kind()) {
            case PSNR -> psnr >= target.value();
            case ERROR, RMSE, MAX_ERROR, NRMSE, MAX_RELATIVE_ERROR -> in(target.kind()) <= target.value();
            case RATIO, RANK -> true;
        };
    }

    /** A figure to four digits, for a message. */
    public static String brief(double figure) {
        return String.format(Locale.ROOT, "%.4g", figure)
                .replaceFirst("(\\.\\d*[1-9]|\\.)0*(e|$)", "$1$2")
                .replaceFirst("\\.(e|$)", "$1");
    }
}
