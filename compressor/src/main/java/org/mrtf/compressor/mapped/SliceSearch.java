package org.mrtf.compressor.mapped;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.mapping.SliceIndex;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.compressor.tile.TileValues;

/**
 * Finds the tile for a root mean square error in each slice along a mode. Each slice is divided by the error that it may
 * have, so that one quantiser step suits them all. Errors do not spread quite evenly, so the scales are corrected over
 * a few rounds, and a slice that still misses has its worst cells replaced.
 */
final class SliceSearch {
    /** The share of its allowed error at which a slice is aimed, since the errors of slices scatter. */
    private static final double AIM = 0.97;

    /** The most that a round loosens a scale. A slice with little detail stays under its error at any scale. */
    private static final double MOST_GROWTH = 1.1;

    /** Another round is not tried once no slice misses by this factor. */
    private static final double NEAR_ENOUGH = 1.002;

    private final MappedSource source;
    private final int mode;
    private final SliceIndex slices;
    private final SliceIndex packed;
    private final double[] allowed;

    /** The cells that are left out of the inner tile, and so come back exactly. */
    private final BitSet exact;

    /** For each slice: the cells that are not gaps, and the mean and the scale of their stored values. */
    private final int[] counts;

    private final double[] means;
    private final double[] scales;

    SliceSearch(MappedSource source, Allowance.PerSlice allowance) {
        this.source = source;
        this.mode = allowance.mode();
        this.slices = SliceIndex.of(source.shape(), OptionalInt.of(mode));
        this.packed =
                SliceIndex.of(source.shape(), source.region().info().packing().mode());
        this.allowed = allowance.rmse().stream().mapToDouble(rmse -> rmse).toArray();
        this.exact = source.settings().target().keepsZeros() ? source.zeros() : new BitSet();
        this.counts = new int[allowed.length];
        this.means = new double[allowed.length];
        this.scales = new double[allowed.length];
        double[] weights = new double[allowed.length];
        int[] coded = new int[allowed.length];
        for (int cell = 0; cell < source.values().count(); cell++) {
            int slice = slices.at(cell);
            if (!source.isGap(cell)) {
                counts[slice]++;
                means[slice] += source.values().get(cell) / counts[slice] - means[slice] / counts[slice];
                weights[slice] = Math.max(weights[slice], weight(cell));
                exact.set(cell, exact.get(cell) || allowed[slice] == 0);
                coded[slice] += exact.get(cell) ? 0 : 1;
            }
        }
        // Exact cells leave their share of the error to the others.
        Arrays.setAll(
                scales,
                slice -> coded[slice] == 0
                        ? 1
                        : beforeRounding(Math.min(
                                Double.MAX_VALUE,
                                allowed[slice] / weights[slice] * Math.sqrt((double) counts[slice] / coded[slice]))));
    }

    /** The error in error units that a stored difference of 1 makes in a cell. */
    private double weight(int cell) {
        return Math.abs(source.region().info().packing().scale(packed.at(cell)))
                / source.region().errorUnit();
    }

    /** Rounding to whole numbers adds a twelfth to a large variance, and erases errors far below a half. */
    private double beforeRounding(double rmse) {
        return source.type().isFloat() || rmse > 100
                ? rmse
                : Math.sqrt(Math.max(rmse * rmse - 1.0 / 12, 0.02 + rmse * rmse / 2));
    }

    CheckedTile best() {
        int rounds =
                switch (source.settings().effort()) {
                    case FAST -> 2;
                    case NORMAL -> 3;
                    case BEST -> 5;
                };
        MappedTrial best = null;
        for (int round = 1; ; round++) {
            ValueMap map = source.identityAlong(mode).withScales(scales, means);
            TileValues mapped = source.innerValues(mapped(map));
            double root = Math.sqrt((double) Math.max(1, mapped.statistics().count()));
            CheckedTile inner = source.inner(mapped).encode(new Allowance.Total(Norm.of(AIM * root)));
            MappedTrial trial = new MappedTrial(source, map, inner.tile());
            trial.replaceAbove(cell -> exact.get(cell) ? 0 : Double.MAX_VALUE);
            double[] used = sharesUsed(trial);
            for (int slice = 0; slice < used.length; slice++) {
                if (used[slice] > 1) {
                    replaceWorst(trial, slice);
                }
                scales[slice] *= Math.max(0.25, Math.min(MOST_GROWTH, aim(slice) / used[slice]));
            }
            best = best == null || trial.tile().byteSize() < best.tile().byteSize() ? trial : best;
            if (round == rounds || Arrays.stream(used).allMatch(share -> share < NEAR_ENOUGH)) {
                return source.orLossless(best);
            }
        }
    }

    /** The error of a small slice scatters more from one round to the next, so it is aimed lower. */
    private double aim(int slice) {
        return Math.max(0.6, Math.min(AIM, 1 - 1.5 / Math.sqrt(Math.max(1, counts[slice]))));
    }

    private double[] mapped(ValueMap map) {
        double[] values = source.values().toDense().toArray();
        Parallel.forRanges(values.length, Parallel.GRAIN, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                double inner = source.isGap(cell) || exact.get(cell) ? Double.NaN : map.inverse(cell, values[cell]);
                values[cell] = Double.isFinite(inner) ? inner : Double.NaN;
            }
        });
        return values;
    }

    /** The root mean square error of each slice, over the one that it is allowed. */
    private double[] sharesUsed(MappedTrial trial) {
        double[] squares = new double[allowed.length];
        for (int cell = 0; cell < source.values().count(); cell++) {
            squares[slices.at(cell)] += squaredShare(trial, cell);
        }
        Arrays.setAll(squares, slice -> Math.sqrt(squares[slice] / Math.max(1, counts[slice])));
        return squares;
    }

    private double squaredShare(MappedTrial trial, int cell) {
        double share = trial.error(cell) == 0 ? 0 : trial.error(cell) / allowed[slices.at(cell)] * weight(cell);
        return share * share;
    }

    /** Keeps the most accurate cells of a slice while its error allows, and replaces the others. */
    private void replaceWorst(MappedTrial trial, int slice) {
        int stride = slices.stride();
        int[] cells = IntStream.range(0, source.values().count() / slices.size())
                .map(i -> (i / stride * slices.size() + slice) * stride + i % stride)
                .toArray();
        double[] sorted = Arrays.stream(cells)
                .mapToDouble(cell -> squaredShare(trial, cell))
                .sorted()
                .toArray();
        int kept = 0;
        for (double sum = 0; kept < sorted.length && sum + sorted[kept] <= counts[slice]; kept++) {
            sum += sorted[kept];
        }
        // Errors of whole numbers tie, so of those at the threshold only as many are replaced as need be.
        double threshold = kept < sorted.length ? sorted[kept] : Double.POSITIVE_INFINITY;
        long ties = Arrays.stream(sorted, kept, sorted.length)
                .filter(share -> share == threshold)
                .count();
        for (int cell : cells) {
            double share = squaredShare(trial, cell);
            if (share > threshold || (share == threshold && ties-- > 0)) {
                trial.replace(cell);
            }
        }
    }
}
