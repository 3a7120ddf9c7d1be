package org.mrtf.compressor.mapped;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Packing;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.measure.DetailedErrors;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.measure.TileComparison;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.compressor.tile.TileEncoder;
import org.mrtf.compressor.tile.TileValues;

/** A tile of the source as the searches for a mapped tile see it, with the ways to store and check their results. */
final class MappedSource {
    /** How far a sample's estimate of a direct tile must lie below a result, since the estimate allows a wide margin. */
    private static final double ESTIMATE_MARGIN = 0.8;

    private final TileValues tile;
    private final Settings settings;
    private final Progress progress;
    private final TileEncoder plain;
    private final ValueMap identity;

    MappedSource(TileValues tile, Settings settings, Progress progress) {
        this.tile = tile;
        this.settings = settings;
        this.progress = progress;
        this.plain = new TileEncoder(tile, settings, progress);
        Packing packing = tile.region().info().packing();
        double[] zeros = new double
                [packing.mode().isPresent() ? shape().intSize(packing.mode().getAsInt()) : 1];
        Arrays.setAll(zeros, index -> zeroOf(packing, index));
        this.identity = ValueMap.identity(shape(), packing.mode().orElse(0), zeros);
    }

    private static double zeroOf(Packing packing, int index) {
        double zero = -packing.offset(index) / packing.scale(index);
        return Double.isFinite(zero) && zero != 0 ? zero : 0;
    }

    TypedArray values() {
        return tile.values();
    }

    Shape shape() {
        return tile.values().shape();
    }

    ValueType type() {
        return tile.values().type();
    }

    RegionInfo region() {
        return tile.region();
    }

    Statistics statistics() {
        return tile.statistics();
    }

    Settings settings() {
        return settings;
    }

    Gaps gaps() {
        return plain.gaps();
    }

    boolean isGap(int cell) {
        return plain.gaps().contains(cell);
    }

    boolean isBeyondFloat64(int cell) {
        return !type().isFloat() && Math.abs(values().get(cell)) >= 0x1p53;
    }

    /** The map that knows only which stored value is physically 0. */
    ValueMap identity() {
        return identity;
    }

    /** As {@link #identity}, for a map along a mode. Where the packing varies along another, its first zero stands for all. */
    ValueMap identityAlong(int mode) {
        return region().info().packing().mode().equals(OptionalInt.of(mode))
                ? identity
                : ValueMap.identity(shape(), mode, new double[] {identity.zero(0)});
    }

    /**
     * Whether a value is physically 0, or the nearest to 0 that the packing has. A program that unpacks in float32 may
     * see that one as 0.
     */
    boolean isZero(int cell, double value) {
        double zero = identity.zero(cell);
        return zero == 0
                ? value == 0
                : value == type().round(zero) && zero > type().min() - 1 && zero < type().max() + 1;
    }

    /** The cells that are zero and no gaps. A complex cell is zero if both its components are. */
    BitSet zeros() {
        BitSet zeros = new BitSet();
        boolean complex = region().info().isComplex();
        for (int cell = 0; cell < values().count(); cell++) {
            if (isZero(cell, values().get(cell)) && !isGap(cell) && (!complex || values().get(cell ^ 1) == 0)) {
                zeros.set(cell);
            }
        }
        return zeros;
    }

    /** The tile without any map. */
    CheckedTile unmapped(Allowance allowance) {
        return plain.encode(allowance);
    }

    /** The encoder of an inner tile, which needs no clamp since the tile around it has one. */
    TileEncoder inner(TileValues values) {
        return new TileEncoder(values, settings.with(Option.KEEPS_RANGE, false), progress);
    }

    /** Mapped values as those of a tile. A value that is not finite is a gap, and must be NaN. */
    TileValues innerValues(double[] mapped) {
        return TileValues.of(
                TypedArray.of(DenseTensor.wrap(shape(), mapped), ValueType.FLOAT64),
                RegionInfo.of(ArrayInfo.of(shape(), ValueType.FLOAT64)));
    }

    /** Whether the options allow a direct tile in place of a mapped one. */
    boolean allowsDirect() {
        return settings.allowsDirect() && settings.cost() == Cost.BYTES;
    }

    /** The range to which a reader clamps, where that is needed. */
    Optional<ValidRange> range() {
        return plain.range();
    }

    /** A trial's tile, or the exact values where they take fewer bytes, as they may when there are few distinct ones. */
    CheckedTile orLossless(MappedTrial trial) {
        return allowsDirect() ? smaller(trial, plain) : trial.checked();
    }

    /** A trial's tile, or else other values that stand in for the source's, if they take fewer bytes exactly. */
    CheckedTile orLossless(MappedTrial trial, TypedArray others) {
        return smaller(trial, new TileEncoder(TileValues.of(others, region()), settings, Progress.NONE));
    }

    private CheckedTile smaller(MappedTrial trial, TileEncoder encoder) {
        long bytes = trial.tile().byteSize();
        return encoder.losslessBelow((long) (ESTIMATE_MARGIN * (double) bytes))
                .filter(direct -> direct.byteSize() < bytes)
                .map(this::check)
                .orElseGet(trial::checked);
    }

    /** Decodes a tile as a reader would, and measures it. */
    CheckedTile check(EncodedTile result) {
        DetailedErrors details = new DetailedErrors(OptionalInt.empty(), Region.all(shape()));
        Deviation deviation = TileComparison.of(result.decode(settings.formats()), region(), values()::slice, details);
        return new CheckedTile(result, statistics(), deviation.withCells(details.cells()));
    }
}
