package org.mrtf.compressor.mapped;

import java.util.BitSet;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.compressor.tile.TileEncoder;
import org.mrtf.compressor.tile.TileValues;

/**
 * Stores one tile under a relative bound, with its zeros kept, or with a target for each slice. Each of these becomes an
 * ordinary allowance for mapped values, which a {@link TileEncoder} stores as it would any others.
 */
public final class MappedEncoder {
    private final MappedSource source;

    public MappedEncoder(TileValues tile, Settings settings, Progress progress) {
        this.source = new MappedSource(tile, settings, progress);
    }

    /** Whether a target asks for more than a {@link TileEncoder} can keep. */
    public static boolean isNeededFor(Target target) {
        return target.kind() == Target.Kind.MAX_RELATIVE_ERROR || !target.equals(target.alone());
    }

    public CheckedTile encode(Allowance allowance) {
        if (allowance instanceof Allowance.Relative relative) {
            return new RelativeSearch(source, relative.bound()).best();
        }
        if (allowance instanceof Allowance.PerSlice slices) {
            return new SliceSearch(source, slices).best();
        }
        return keepingZeros(allowance);
    }

    /** Zeros are gaps of an inner tile that otherwise holds the values as they are. */
    private CheckedTile keepingZeros(Allowance allowance) {
        BitSet zeros = source.zeros();
        if (zeros.isEmpty() || (allowance instanceof Allowance.Pointwise pointwise && pointwise.bound() == 0)) {
            return source.unmapped(allowance);
        }
        TypedArray values = source.values().slice(Region.all(source.shape()));
        TypedArray mask = TypedArray.zeros(source.shape(), ValueType.BOOL);
        for (int cell = 0; cell < values.count(); cell++) {
            if (zeros.get(cell) || source.isGap(cell)) {
                mask.setBits(cell, 1);
                values.setBits(cell, 0);
            }
        }
        CheckedTile inner = source.inner(
                        TileValues.of(values.withMask(mask), source.region().masked()))
                .encode(allowance);
        MappedTrial trial = new MappedTrial(source, source.identity(), inner.tile());
        // The map works in float64, which does not hold every 64-bit integer.
        trial.replaceAbove(cell -> zeros.get(cell) || source.isBeyondFloat64(cell) ? 0 : Double.MAX_VALUE);
        return source.orLossless(trial);
    }
}
