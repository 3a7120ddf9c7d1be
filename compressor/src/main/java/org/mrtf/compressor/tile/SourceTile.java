package org.mrtf.compressor.tile;

import java.nio.DoubleBuffer;
import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Workspace;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.codec.PartEncoding;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.measure.TileComparison;
import org.mrtf.compressor.plan.Measurement;
import org.mrtf.compressor.plan.QuantizedTensor;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** A tile of the source on its way into a file: its values, its gaps, and the float64 copy that a solver sees. */
final class SourceTile {
    /** A tensor's floating-point noise must stay far below the error allowed, even beside its largest value. */
    private static final double SPIKE_OVER_BOUND = 0x1p30;

    /** Below this share of the error, the tolerance between readers is not worth decoding the tile for. */
    private static final double NEGLIGIBLE_SLACK = 1e-7;

    private static final int RUN = 2048;

    private final TypedArray values;
    private final RegionInfo region;
    private final BaseFormats formats;
    private final Coding coding;
    private final Statistics statistics;
    private final GapRule rule;
    private final Gaps gaps;
    private final double ceiling;

    /** What a reader clamps to where that is needed: the range of the values, or else the valid range. */
    private final Optional<ValidRange> range;

    SourceTile(TileValues tile, Settings settings) {
        this.values = tile.values();
        this.region = tile.region();
        this.formats = settings.formats();
        this.coding = settings.policy().coding();
        this.statistics = tile.statistics();
        this.rule = region.gaps();
        // Complex values have no order, and so no range.
        boolean keepsRange = settings.keepsRange() && statistics.count() > 0 && !info().isComplex();
        this.range = keepsRange ? Optional.of(tile.range()) : rule.dataRange();
        // The encoders keep every cell within the valid range, so narrowing that is all it takes.
        ArrayInfo narrowed = range.map(info()::withValidRange).orElse(info());
        this.gaps = statistics.count() == values.count() ? Gaps.noneIn(narrowed) : Gaps.of(values, narrowed);
        this.ceiling = statistics.largest();
    }

    private SourceTile(SourceTile tile, double ceiling) {
        this.values = tile.values;
        this.region = tile.region;
        this.formats = tile.formats;
        this.coding = tile.coding;
        this.statistics = tile.statistics;
        this.rule = tile.rule;
        this.range = tile.range;
        this.gaps = tile.gaps;
        this.ceiling = ceiling;
    }

    /** This tile with any few values that dwarf a bound left out of its {@link #dense} copy, for corrections to supply. */
    SourceTile withoutSpikes(double bound) {
        double limit = bound * SPIKE_OVER_BOUND;
        if (ceiling <= limit) {
            return this;
        }
        long ordinary = 0;
        double largest = 0;
        for (int i = 0; i < values.count(); i++) {
            double value = values.get(i);
            if (Math.abs(value) <= limit && !rule.isGap(values, i, value)) {
                ordinary++;
                largest = Math.max(largest, Math.abs(value));
            }
        }
        return ordinary > 0.9 * (double) statistics.count() ? new SourceTile(this, largest) : this;
    }

    TypedArray values() {
        return values;
    }

    ArrayInfo info() {
        return region.info();
    }

    double errorUnit() {
        return region.errorUnit();
    }

    Shape shape() {
        return values.shape();
    }

    ValueType type() {
        return values.type();
    }

    Statistics statistics() {
        return statistics;
    }

    Optional<ValidRange> range() {
        return range;
    }

    Gaps gaps() {
        return gaps;
    }

    /** The power of two that is the unit of {@link #dense}. */
    int exponent() {
        return Norm.of(ceiling).unit();
    }

    /** The largest magnitude in {@link #dense}. */
    double largest() {
        return Math.scalb(ceiling, -exponent());
    }

    /** A copy of the values, of ordinary magnitude and with the gaps filled, where the native engine reads in place. */
    DenseTensor dense(Workspace workspace) {
        DoubleBuffer buffer = workspace.take(DenseTensor.countOf(shape()));
        if (hasHoles() || exponent() != 0) {
            buffer.put(0, denseValues());
        } else {
            Parallel.forRanges(values.count(), Parallel.GRAIN, (from, to) -> {
                double[] run = new double[RUN];
                for (int start = from; start < to; start += RUN) {
                    values.get(start, run, 0, Math.min(RUN, to - start));
                    buffer.put(start, run, 0, Math.min(RUN, to - start));
                }
            });
        }
        return DenseTensor.wrap(shape(), buffer);
    }

    private boolean hasHoles() {
        return !gaps.isEmpty() || ceiling < statistics.largest();
    }

    /** The values of {@link #dense}, in a new array. */
    double[] denseValues() {
        double[] dense = new double[DenseTensor.countOf(shape())];
        boolean hasHoles = hasHoles();
        boolean[] holes = new boolean[hasHoles ? dense.length : 0];
        int exponent = exponent();
        Parallel.forRanges(dense.length, Parallel.GRAIN, (from, to) -> {
            values.get(from, dense, from, to - from);
            for (int i = from; hasHoles && i < to; i++) {
                holes[i] = rule.isGap(values, i, dense[i]) || Math.abs(dense[i]) > ceiling;
            }
            for (int i = from; exponent != 0 && i < to; i++) {
                dense[i] = Math.scalb(dense[i], -exponent);
            }
        });
        if (hasHoles) {
            GapFill.apply(dense, holes, shape());
        }
        return dense;
    }

    /** The error that an approximation of {@link #dense} has once it is rounded, in the same unit. */
    Measurement measure(DenseTensor approximation) {
        Deviation deviation = Deviation.ofRounded(values, approximation, exponent(), region, range);
        return new Measurement(deviation.limited(type()).in(exponent()), Optional.of(deviation));
    }

    /** A tensor that approximates {@link #dense}, with its unit, the gaps, and what keeps other cells from becoming gaps. */
    EncodedTile complete(EncodedTile tensor) {
        // An approximation seldom strays from the values and 0 by more than their whole width.
        double low = Math.min(0, statistics.stored().min());
        double high = Math.max(0, statistics.stored().max());
        return rule.hasFillBetween(2 * low - high, 2 * high - low)
                ? offFillValues(tensor)
                : clamped(tensor).withGaps(gaps);
    }

    /** With no bound, corrections only replace the cells that would be rounded onto a fill value. */
    private EncodedTile offFillValues(EncodedTile tensor) {
        return corrected(tensor, Double.POSITIVE_INFINITY);
    }

    /** As {@link #complete}, with the corrections that bring every cell within a bound. */
    EncodedTile corrected(EncodedTile tensor, double bound) {
        return clamped(tensor).withCorrections(values, gaps, bound, formats, coding);
    }

    private EncodedTile clamped(EncodedTile tensor) {
        EncodedTile scaled = scaled(tensor);
        // A valid range is kept for the coarse levels too, whose values would otherwise pass for gaps.
        return info().validRange().isPresent() ? withClamp(scaled) : scaled;
    }

    /** A tile with the clamp, whether or not it needs it. No check makes a tile larger than this. */
    EncodedTile withClamp(EncodedTile tile) {
        return range.map(tile::withClamp).orElse(tile);
    }

    private EncodedTile scaled(EncodedTile tensor) {
        return exponent() == 0 ? tensor : tensor.withExponent(exponent());
    }

    /** The smallest tile: a zero tensor, and the gaps. */
    EncodedTile blank(Grid grid, BaseFormat format) {
        EncodedTile zeros = complete(EncodedTile.ofTensor(MultiresTensor.zero(grid, format), PartEncoding.F64, type()));
        return range.filter(ends -> !ends.contains(type(), 0))
                .map(zeros::withClamp)
                .orElse(zeros);
    }

    /**
     * The trial of a quantised tensor. The encoder has already rebuilt a reader's values from its integers and measured
     * them, so the tile is decoded only where a reader does more than round one level, or the tolerance matters.
     */
    TileTrial check(QuantizedTensor quantized) {
        EncodedTile tensor = TensorStorage.tile(quantized, type());
        Deviation known = quantized.deviation().orElse(null);
        if (known == null
                || !gaps.isEmpty()
                || exponent() != 0
                || tensor.describe().grid().depth() > 0) {
            return checkTensor(tensor);
        }
        double normAtMost = statistics.largest() * Math.sqrt(values.count())
                + known.beforeRounding().value();
        double slack = DecodedTile.TOLERANCE * normAtMost;
        return slack < NEGLIGIBLE_SLACK * known.norm().value() && staysClearOfGapValues(known)
                ? new TileTrial(new CheckedTile(known.clamped() ? withClamp(tensor) : tensor, statistics, known), slack)
                : checkTensor(tensor);
    }

    /** Whether no reader can round a cell onto a fill value or out of the valid range, so that nothing need prevent it. */
    private boolean staysClearOfGapValues(Deviation known) {
        double reach = 2 * known.largest() + (type().isFloat() ? 0 : 1);
        return known.wrongGaps() == 0
                && (!info().declaresGaps()
                        || rule.isDataBetween(
                                statistics.stored().min() - reach,
                                statistics.stored().max() + reach));
    }

    /** Completes a tensor that approximates {@link #dense}, and measures it. */
    TileTrial checkTensor(EncodedTile tensor) {
        TileTrial trial = checkClamped(complete(tensor));
        return trial.checked().deviation().wrongGaps() == 0 ? trial : check(offFillValues(tensor));
    }

    /** Measures a tile that is not direct, and gives it the clamp if that changes any value. */
    TileTrial checkClamped(EncodedTile tile) {
        TileTrial trial = check(withClamp(tile));
        Deviation deviation = trial.checked().deviation();
        return deviation.clamped() ? trial : new TileTrial(new CheckedTile(tile, statistics, deviation), trial.slack());
    }

    /** Decodes a tile as a reader would, and measures it. */
    TileTrial check(EncodedTile tile) {
        DecodedTile decoded = tile.decode(formats);
        Deviation deviation = TileComparison.of(decoded, region, this::slab);
        // Readers differ only where a value is nearly halfway between integers, so exact integers need no slack.
        boolean exact = !type().isFloat() && deviation.norm().isZero() && statistics.largest() < 0x1p30;
        return new TileTrial(new CheckedTile(tile, statistics, deviation), exact ? 0 : decoded.tolerance());
    }

    /** A slab of the values, which is a run of them and so needs no copy. */
    private TypedArray slab(Region slab) {
        if (values.mask().isPresent()) {
            return values.slice(slab);
        }
        long first = 0;
        for (int mode = 0; mode < shape().modes(); mode++) {
            first = first * shape().size(mode) + slab.start(mode);
        }
        int width = type().bytes();
        return TypedArray.wrap(
                slab.shape(),
                type(),
                values.bytes().slice((int) first * width, (int) slab.shape().count() * width));
    }
}
