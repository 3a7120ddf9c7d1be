package org.mrtf.compressor.job;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.ErrorMetrics;
import org.mrtf.compressor.measure.Extreme;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.measure.Spread;
import org.mrtf.compressor.measure.Statistics;

/** Finds what a user should hear about a file that keeps its promise but may not be what was meant. */
final class Warnings {
    /** A value this many times as large as any other is more likely a marker than data. */
    private static final double MARKER_FACTOR = 30;

    /** An error above this share of the standard deviation leaves little but the mean. */
    private static final double MOST_NRMSE = 0.5;

    private Warnings() {}

    /** One line for each finding, with its cause and its cure. */
    static List<String> of(ArrayInfo array, Target target, Statistics original, ErrorMetrics figures) {
        List<String> warnings = new ArrayList<>();
        if (isSetByMarker(target, original)) {
            Extreme extreme = original.extreme();
            String value = exactly(extreme.value(), array.type());
            warnings.add(extreme.count() + (extreme.count() == 1 ? " cell holds " : " cells hold ") + value
                    + " and no other is beyond " + ErrorMetrics.brief(extreme.runnerUp())
                    + " in size, so that value uses up --"
                    + target.kind() + " and the rest may be lost; if it marks missing data, "
                    + (array.isComplex() ? "replace it by NaN" : "give --fill " + value));
        }
        if (target.kind() == Target.Kind.ERROR && figures.nrmse() > MOST_NRMSE && Double.isFinite(figures.nrmse())) {
            warnings.add(
                    "--error leaves an rmse of " + ErrorMetrics.brief(figures.rmse())
                            + " where the standard deviation is " + ErrorMetrics.brief(figures.rmse() / figures.nrmse())
                            + ", so much of the variation is lost; to measure the error against the variation, give --nrmse, as in --nrmse 0.05");
        }
        return warnings;
    }

    /** Whether the error that a relative target allows is mostly due to one outlying value. */
    private static boolean isSetByMarker(Target target, Statistics original) {
        Extreme extreme = original.extreme();
        double factor = Math.abs(extreme.value()) / extreme.runnerUp();
        if (!(extreme.runnerUp() > 0 && factor >= MARKER_FACTOR)) {
            return false;
        }
        // The marker's part of the root mean square, over the most that the other cells can give.
        double inflation = factor * Math.sqrt((double) extreme.count() / (double) original.count());
        return switch (target.kind()) {
            case PSNR -> true;
            case ERROR -> target.value() > 0 && inflation > 2;
            case NRMSE, RATIO -> target.value() > 0 && (inflation > 2 || setsMostOfTheSpread(original));
            default -> false;
        };
    }

    /** Values that lie far from 0 and close together have a spread that even a small marker can dwarf. */
    private static boolean setsMostOfTheSpread(Statistics original) {
        Spread spread = original.spread();
        double halfDistance = Math.max(
                original.physical().max() / 2 - spread.mean() / 2,
                spread.mean() / 2 - original.physical().min() / 2);
        return Norm.of(halfDistance)
                        .times(2 * Math.sqrt((double) original.extreme().count()))
                        .over(spread.norm())
                > 0.9;
    }

    /** A stored value with the digits that tell it from its neighbours. */
    private static String exactly(double value, ValueType type) {
        if (type.isFloat()) {
            String digits = type == ValueType.FLOAT64 ? Double.toString(value) : Float.toString((float) value);
            return digits.replaceFirst("\\.0(E|$)", "$1").replace('E', 'e');
        }
        // The largest 64-bit integers are one less than the doubles that stand for them.
        BigDecimal whole = new BigDecimal(value);
        return (type.bytes() == Long.BYTES && value == type.max() ? whole.subtract(BigDecimal.ONE) : whole)
                .toPlainString();
    }
}
