package org.mrtf.compressor.measure;

import java.io.Serializable;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.GapRule;

/**
 * What targets need to know of an array, without its gaps.
 *
 * @param count the number of values that are not gaps, of which a complex cell has two
 * @param stored the smallest and the largest stored value
 * @param physical the smallest and the largest physical value, or modulus of a complex one
 * @param norm the norm of the physical values
 * @param spread their mean, and how far they lie from it
 */
public record Statistics(long count, Interval stored, Interval physical, Norm norm, Spread spread, Extreme extreme)
        implements Serializable {
    public static final Statistics EMPTY =
            new Statistics(0, Interval.EMPTY, Interval.EMPTY, Norm.ZERO, Spread.NONE, Extreme.NONE);

    /** The smallest and the largest of some values. */
    public record Interval(double min, double max) implements Serializable {
        static final Interval EMPTY = new Interval(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
        static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN);

        static Interval of(double[] run, int length) {
            double min = run[0];
            double max = run[0];
            for (int i = 0; i < length; i++) {
                if (run[i] < min) {
                    min = run[i];
                }
                if (run[i] > max) {
                    max = run[i];
                }
            }
            return new Interval(min, max);
        }

        static Interval ofModuli(double[] components, int length) {
            double min = Double.POSITIVE_INFINITY;
            double max = 0;
            for (int i = 0; i < length; i += 2) {
                double modulus = Math.min(Double.MAX_VALUE, Norm.modulus(components[i], components[i + 1]));
                min = Math.min(min, modulus);
                max = Math.max(max, modulus);
            }
            return new Interval(min, max);
        }

        Interval plus(Interval other) {
            return new Interval(Math.min(min, other.min), Math.max(max, other.max));
        }

        /** The end that is further from 0. */
        double outerEnd() {
            return -min > max ? min : max;
        }

        Norm width() {
            if (min > max) {
                return Norm.ZERO;
            }
            return Double.isFinite(max - min) ? Norm.of(max - min) : new Norm(max / 2 - min / 2, 1);
        }
    }

    /** What is known of a tensor that was never expanded. */
    public static Statistics ofNorm(Norm norm) {
        return new Statistics(0, Interval.UNKNOWN, Interval.UNKNOWN, norm, Spread.NONE, Extreme.NONE);
    }

    /** Whether every cell was seen, so that more than the norm is known. */
    public boolean isMeasured() {
        return !Double.isNaN(stored.max);
    }

    public static Statistics of(TypedArray array, RegionInfo region) {
        Statistics all = RunReduction.over(
                array.count(),
                EMPTY,
                () -> {
                    double[] stored = new double[RunReduction.RUN];
                    double[] physical = region.info().isPacked() ? new double[RunReduction.RUN] : stored;
                    PlainRuns plain = PlainRuns.of(region.info());
                    return (from, length) -> {
                        array.get(from, stored, 0, length);
                        Statistics quick = plain == null ? null : plain.statistics(stored, length);
                        return quick != null ? quick : ofRun(array, region, from, length, stored, physical);
                    };
                },
                Statistics::plus);
        return array.type().isFloat() || all.largest() < 0x1p53 ? all : all.withoutRoundingOfLongs(region);
    }

    /** Rounding 64-bit integers to doubles may have added to their spread, which must not loosen a target. */
    private Statistics withoutRoundingOfLongs(RegionInfo region) {
        double rounding = Math.ulp(largest()) * region.errorUnit() * Math.sqrt((double) count);
        return new Statistics(
                count,
                stored,
                physical,
                norm,
                new Spread(
                        count, spread.mean(), Norm.of(Math.max(0, spread.norm().value() - rounding))),
                extreme);
    }

    /** The first buffer holds the run. The two are the same array unless the values are packed. */
    private static Statistics ofRun(
            TypedArray array, RegionInfo region, int from, int length, double[] stored, double[] physical) {
        boolean packed = region.info().isPacked();
        if (packed) {
            System.arraycopy(stored, 0, physical, 0, length);
            region.info().packing().unpack(array.shape(), from, physical, length);
        }
        GapRule gaps = region.gaps();
        int count = gaps.isNeeded() ? 0 : length;
        for (int i = count; i < length; i++) {
            if (!gaps.isGap(array, from + i, stored[i])) {
                physical[count] = physical[i];
                stored[count++] = stored[i];
            }
        }
        if (count == 0) {
            return EMPTY;
        }
        double squares = 0;
        for (int i = 0; i < count; i++) {
            squares += physical[i] * physical[i];
        }
        Interval storedEnds = Interval.of(stored, count);
        boolean complex = region.info().isComplex();
        Interval physicalEnds =
                complex ? Interval.ofModuli(physical, count) : packed ? Interval.of(physical, count) : storedEnds;
        Norm norm = Norm.squaresSafely(Math.abs(physicalEnds.outerEnd()))
                ? Norm.of(Math.sqrt(squares))
                : Norm.ofExtreme(count, i -> physical[i]);
        return new Statistics(
                count,
                storedEnds,
                physicalEnds,
                norm,
                complex ? Spread.ofComplex(physical, count) : Spread.of(physical, count, physicalEnds),
                Extreme.of(storedEnds.outerEnd(), stored, count));
    }

    public Statistics plus(Statistics other) {
        return new Statistics(
                count + other.count,
                stored.plus(other.stored),
                physical.plus(other.physical),
                norm.hypot(other.norm),
                spread.plus(other.spread),
                extreme.plus(other.extreme));
    }

    /** The number of cells that are not gaps, over which an error's mean is taken. */
    public long cells() {
        return spread.count();
    }

    /** The largest stored magnitude. */
    public double largest() {
        return Math.abs(extreme.value());
    }

    /** Whether all cells that are not gaps hold the same stored value. */
    public boolean isConstant() {
        return stored.width().isZero();
    }

    /** The peak of the signal-to-noise ratio, which is the largest physical value less the smallest, in error units. */
    public Norm peak(RegionInfo array) {
        // With one scale the stored values give it exactly, however large the offset.
        return array.hasUnitWeights() && !array.info().isComplex()
                ? stored.width()
                : physical.width().dividedBy(array.errorUnit());
    }
}
