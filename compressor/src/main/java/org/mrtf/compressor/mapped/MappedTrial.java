package org.mrtf.compressor.mapped;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.mrtf.api.Region;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.mapping.ValueMap;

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

    private final BitSet replaced = new BitSet();

    MappedTrial(MappedSource source, ValueMap map, EncodedTile inner) {
        this.source = source;
        this.map = map;
        this.inner = inner;
        DecodedTile decoded = inner.decode(source.settings().formats());
        Region all = Region.all(source.shape());
        double[] values = decoded.values(all).toArray();
        BitSet innerGaps = decoded.gaps().mask();
        double tolerance = decoded.tolerance();
        Parallel.forRanges(values.length, Parallel.GRAIN, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                boolean exact = innerGaps.get(cell);
                double value = map.apply(cell, exact ? Double.NaN : values[cell]);
                values[cell] =
                        source.isGap(cell) ? 0 : errorOf(cell, value, exact ? 0 : map.slack(cell, value, tolerance));
            }
        });
        this.errors = values;
    }

    private double errorOf(int cell, double value, double slack) {
        ValueType type = source.type();
        GapRule rule = source.region().gaps();
        double original = source.values().get(cell);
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
        return source.isBeyondFloat64(cell) ? error + 2 * Math.ulp(original) : error;
    }

    double error(int cell) {
        return errors[cell];
    }

    void replace(int cell) {
        replaced.set(cell);
        errors[cell] = 0;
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
        return EncodedTile.mapped(inner, map, source.values(), source.gaps(), (BitSet) replaced.clone());
    }
}
