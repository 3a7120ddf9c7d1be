package org.mrtf.compressor.measure;

import java.util.function.Function;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Tiling;

/** Measures a decoded tile against the original, a slab at a time, on the values that a reader gets. */
public final class Inspection {
    /** The values that are expanded at a time. */
    public static final int SLAB = 1 << 21;

    private Inspection() {}

    /**
     * The deviation of a whole tile.
     *
     * @param original the original's values in a region of the tile
     */
    public static Deviation of(DecodedTile tile, ArrayInfo info, Function<Region, TypedArray> original) {
        GapFinder gaps = new GapFinder(info);
        // Without these, a reader does nothing but round, so one expansion gives both errors.
        boolean onlyRounds = tile.gaps().isEmpty()
                && info.fillBits().isEmpty()
                && !tile.describe().hasCorrections();
        Tiling slabs = Tiling.slabs(tile.shape(), SLAB);
        Deviation sum = Deviation.NONE;
        for (long i = 0; i < slabs.count(); i++) {
            Region slab = slabs.region(i);
            TypedArray expected = original.apply(slab);
            if (tile.tensor().isEmpty()) {
                sum = sum.plus(Deviation.between(expected, tile.read(slab), gaps));
                continue;
            }
            Deviation rounded = Deviation.ofRounded(expected, tile.values(slab), 0, gaps);
            sum = sum.plus(
                    onlyRounds && rounded.wrongGaps() == 0
                            ? rounded
                            : Deviation.between(expected, tile.read(slab), gaps)
                                    .withBeforeRounding(rounded.beforeRounding()));
        }
        return sum;
    }
}
