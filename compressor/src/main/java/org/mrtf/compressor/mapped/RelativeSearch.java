package org.mrtf.compressor.mapped;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.integers.GoldenSequence;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.CheckedTile;

/**
 * Finds the tile for a bound on each cell's error relative to its size. On the logarithms of the sizes that is one
 * absolute bound for all cells. Where values repeat, it can be smaller still to round them to a geometric ladder, and
 * to store those few values exactly.
 */
final class RelativeSearch {
    /** Below this bound, the rounding of a logarithm in float64 would use up much of it. */
    private static final double TIGHTEST = 1e-11;

    /** The most that rounding moves a logarithm, and so the least room that must be left for it. */
    private static final double LOGARITHM_ROUNDING = 1e-12;

    /** Covers the rounding in the arithmetic of whoever checks the promise. */
    private static final double MARGIN = 1 - 1e-9;

    /** About what it costs to replace a cell. */
    private static final double REPLACEMENT_BITS = 48;

    private static final int SAMPLES = 2048;

    /** So few cells of a sample cannot show whether values repeat. */
    private static final int FEW_SAMPLES = 256;

    /** Above this share of distinct values in a sample, the ladder is not worth its time. */
    private static final double MOSTLY_DISTINCT = 0.9;

    private final MappedSource source;
    private final double bound;
    private final ValueMap identity;

    RelativeSearch(MappedSource source, double bound) {
        this.source = source;
        this.bound = bound * MARGIN;
        this.identity = source.identity();
    }

    CheckedTile best() {
        if (bound < TIGHTEST || source.statistics().isConstant()) {
            return source.unmapped(new Allowance.Pointwise(0));
        }
        int[] sample = sample();
        double room = roomBeforeRounding(sample) - LOGARITHM_ROUNDING;
        // From 1 - room to 1 + room, logarithms span this much to either side of a centre that lies a little below 0.
        double halfWidth = (Math.log1p(room) - Math.log1p(-room)) / 2;
        double centre = Math.log1p(-room * room) / 2;
        double[] logarithms = logarithms(centre);
        EncodedTile inner = source.inner(source.innerValues(logarithms)).unchecked(halfWidth);
        MappedTrial trial = new MappedTrial(source, identity.withLogarithm(negative()), inner);
        trial.replaceAbove(this::allowed);
        if (!source.allowsDirect()) {
            return trial.checked();
        }
        // A bound near the precision of the type leaves so little room that the exact values may be smaller.
        boolean tight = room < bound / 1.5;
        return tight || repeatsValues(sample)
                ? source.orLossless(trial, onLadder(logarithms, 2 * halfWidth))
                : trial.checked();
    }

    /** Some cells that are neither gaps nor zeros. */
    private int[] sample() {
        int count = source.values().count();
        return IntStream.range(0, Math.min(SAMPLES, count))
                .map(i -> count <= SAMPLES ? i : (int) GoldenSequence.index(i, count))
                .filter(cell -> !source.isGap(cell)
                        && !source.isZero(cell, source.values().get(cell)))
                .toArray();
    }

    private boolean repeatsValues(int[] sample) {
        long distinct = Arrays.stream(sample)
                .mapToLong(source.values()::bits)
                .distinct()
                .count();
        return sample.length < FEW_SAMPLES || distinct < MOSTLY_DISTINCT * sample.length;
    }

    /** The error that a cell may have, in stored units. */
    private double allowed(int cell) {
        double zero = identity.zero(cell);
        double size = Math.abs(source.values().get(cell) - zero) - (zero == 0 ? 0 : 8 * Math.ulp(zero) / bound);
        double allowed = bound * Math.min(size, Double.MAX_VALUE);
        // A subnormal product may have been rounded up.
        return allowed < Double.MIN_NORMAL ? allowed - Double.MIN_VALUE : allowed;
    }

    /**
     * The bound less room for rounding to the source's type. Room for every cell could cost each of them a bit, so it is
     * made where that and replacing some of the others cost the least together.
     */
    private double roomBeforeRounding(int[] sample) {
        double[] rooms = Arrays.stream(sample).mapToDouble(this::room).toArray();
        double best = bound / 2;
        double leastBits = Double.POSITIVE_INFINITY;
        for (double rest = 0.5; rest > 1e-5; rest *= 0.7) {
            double room = bound * (1 - rest);
            double missed = 0;
            for (double own : rooms) {
                missed += Math.max(0, 1 - own / room) / rooms.length;
            }
            double bits = REPLACEMENT_BITS * missed - Math.log(1 - rest) / Math.log(2);
            if (bits < leastBits) {
                best = room;
                leastBits = bits;
            }
        }
        return best;
    }

    /** The relative error that a cell may have before rounding. Rounding at most doubles it. */
    private double room(int cell) {
        double value = source.values().get(cell);
        double size = Math.abs(value - identity.zero(cell));
        double spacing =
                switch (source.type()) {
                    case FLOAT16 -> Math.max(0x1p-24, 0x1p42 * Math.ulp(value));
                    case FLOAT32 -> Math.ulp((float) value);
                    case FLOAT64 -> Math.ulp(value);
                    default -> 1;
                };
        return (Math.floor(bound * size / spacing) + 0.5) * spacing / size;
    }

    /** The logarithms of the sizes plus an offset, and NaN for gaps and zeros. */
    private double[] logarithms(double offset) {
        double[] logarithms = source.values().toDense().toArray();
        Parallel.forRanges(logarithms.length, Parallel.GRAIN, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                double value = logarithms[cell];
                double logarithm = source.isGap(cell) || source.isZero(cell, value)
                        ? Double.NaN
                        : Math.log(Math.abs(value - identity.zero(cell))) + offset;
                logarithms[cell] = Double.isFinite(logarithm) ? logarithm : Double.NaN;
            }
        });
        return logarithms;
    }

    /** The cells below zero, and those that hold the float -0. */
    private BitSet negative() {
        BitSet negative = new BitSet();
        for (int cell = 0; cell < source.values().count(); cell++) {
            if (Math.copySign(1, source.values().get(cell) - identity.zero(cell)) < 0 && !source.isGap(cell)) {
                negative.set(cell);
            }
        }
        return negative;
    }

    /** The values, each moved to the nearest rung of a ladder of logarithms if the bound allows that. */
    private TypedArray onLadder(double[] logarithms, double spacing) {
        TypedArray values = source.values().slice(Region.all(source.shape()));
        ValueType type = source.type();
        GapRule rule = source.region().gaps();
        Statistics.Interval range = source.statistics().stored();
        Parallel.forRanges(logarithms.length, Parallel.GRAIN, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                double value = values.get(cell);
                double zero = identity.zero(cell);
                double rung =
                        zero + Math.copySign(Math.exp(spacing * Math.rint(logarithms[cell] / spacing)), value - zero);
                double moved = type.round(Math.max(range.min(), Math.min(range.max(), rung)));
                if (!Double.isNaN(rung)
                        && Math.abs(moved - value) <= allowed(cell)
                        && !source.isBeyondFloat64(cell)
                        && !(rule.mayBeGapValue(moved) && rule.hasFillBetween(moved, moved))) {
                    values.set(cell, moved);
                }
            }
        });
        return values;
    }
}
