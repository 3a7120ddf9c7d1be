package org.mrtf.compressor.mapped;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.compressor.measure.CellErrors;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.tile.CheckedTile;

/**
 * An inner tile under its map, with the most that each cell is then off for any reader. Cells that are off by too much
 * are replaced by their exact values, which is what makes every promise certain.
 */
final class MappedTrial {
    private final MappedSource source;
    private final ValueMap map;
    private final EncodedTile inner;

    /** In stored units: 0 for a gap or a replaced cell, and infinite for a cell that could come back as a fill value. */
    private final double[] errors;

    /** What a reader finds before rounding, and the original in the gaps and the replaced cells. */
    private final double[] values;

    private final BitSet replaced = new BitSet();
    private @Nullable EncodedTile tile;

    MappedTrial(MappedSource source, ValueMap map, EncodedTile inner) {
        this.source = source;
        this.map = map;
        this.inner = inner;
        DecodedTile decoded = inner.decode(source.settings().formats());
        this.values = decoded.values(Region.all(source.shape())).toArray();
        this.errors = new double[values.length];
        BitSet innerGaps = decoded.gaps().mask();
        double tolerance = decoded.tolerance();
        Parallel.forRanges(values.length, Parallel.GRAIN, (from, to) -> {
            source.values().get(from, errors, from, to - from);
            for (int cell = from; cell < to; cell++) {
                double original = errors[cell];
                boolean absent = innerGaps.get(cell);
                boolean gap = source.isGap(cell);
                double value = gap ? original : map.apply(cell, absent ? Double.NaN : values[cell]);
                values[cell] = value;
                errors[cell] = gap ? 0 : errorOf(original, value, absent ? 0 : map.slack(cell, value, tolerance));
            }
        });
    }

    private double errorOf(double original, double value, double slack) {
        ValueType type = source.type();
        GapRule rule = source.region().gaps();
        double below = type.round(Math.max(-Double.MAX_VALUE, value - slack));
        double above = type.round(Math.min(Double.MAX_VALUE, value + slack));
        if ((rule.mayBeGapValue(below) || rule.mayBeGapValue(above)) && rule.hasFillBetween(below, above)) {
            return Double.POSITIVE_INFINITY;
        }
        double error = Math.max(above - original, original - below);
        if (type.isFloat()) {
            // Arithmetic sees the value before rounding.
            return Math.max(error, Math.abs(value - original) + slack);
        }
        return Math.abs(original) >= 0x1p53 ? error + 2 * Math.ulp(original) : error;
    }

    double error(int cell) {
        return errors[cell];
    }

    void replace(int cell) {
        replaced.set(cell);
        errors[cell] = 0;
        values[cell] = source.values().get(cell);
        tile = null;
    }

    /** Replaces every cell whose error is above what that cell is allowed, in stored units. */
    void replaceAbove(IntToDoubleFunction allowed) {
        for (int cell = 0; cell < errors.length; cell++) {
            if (errors[cell] > 0 && errors[cell] > allowed.applyAsDouble(cell)) {
                replace(cell);
            }
        }
    }

    /** The mapped tile, with the replacements so far. */
    EncodedTile tile() {
        if (tile == null) {
            tile = EncodedTile.mapped(inner, map, source.values(), source.gaps(), (BitSet) replaced.clone());
        }
        return tile;
    }

    /** That tile with its errors, and with the clamp if that changes any value. The trial is of no use afterwards. */
    CheckedTile checked() {
        TypedArray original = source.values();
        DenseTensor unrounded = DenseTensor.wrap(source.shape(), values);
        Deviation found = Deviation.ofRounded(original, unrounded, 0, source.region(), source.range());
        ValidRange range = source.range().filter(ends -> found.clamped()).orElse(null);
        EncodedTile result = range == null ? tile() : tile().withClamp(range);
        if (!source.type().isFloat() && source.statistics().largest() >= 0x1p53) {
            // The values here are doubles, so only a reader's own way is exact.
            return source.check(result);
        }
        if (range != null) {
            clampTo(range);
        }
        CellErrors cells = CellErrors.between(original, TypedArray.of(unrounded, source.type()), source.region());
        return new CheckedTile(
                result,
                source.statistics(),
                found.withGapsRestored(source.gaps().count()).withCells(cells));
    }

    private void clampTo(ValidRange range) {
        TypedArray ends = TypedArray.zeros(Shape.of(2), source.type());
        ends.setBits(0, range.minBits());
        ends.setBits(1, range.maxBits());
        double low = ends.get(0);
        double high = ends.get(1);
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = values[cell] < low ? low : values[cell] > high ? high : values[cell];
        }
    }
}
