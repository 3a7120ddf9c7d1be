package org.mrtf.compressor.measure;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.TileDescription;
import org.mrtf.codec.Tiling;

/** Measures a decoded tile against the original, a slab at a time, on the values that a reader gets. */
public final class TileComparison {
    /** The values that are expanded at a time. */
    public static final int SLAB = 1 << 21;

    private TileComparison() {}

    /**
     * The deviation of a whole tile.
     *
     * @param original the original's values in a region of the tile
     */
    public static Deviation of(DecodedTile tile, RegionInfo region, Function<Region, TypedArray> original) {
        return of(tile, region, original, null);
    }

    /** As above, and each slab is also added to some detailed errors, if any are given. */
    public static Deviation of(
            DecodedTile tile,
            RegionInfo region,
            Function<Region, TypedArray> original,
            @Nullable DetailedErrors details) {
        TileDescription description = tile.describe();
        // Without these, a reader does nothing but round and clamp, so one expansion gives both errors.
        boolean onlyRounds = tile.gaps().isEmpty() && !description.hasCorrections() && details == null;
        Tiling slabs = Tiling.slabs(tile.shape(), SLAB);
        Deviation sum = Deviation.NONE;
        for (long i = 0; i < slabs.count(); i++) {
            Region slab = slabs.region(i);
            TypedArray expected = original.apply(slab);
            RegionInfo inSlab = region.slice(slab);
            Deviation rounded = description.isDirect() && !description.isMapped()
                    ? null
                    : Deviation.ofRounded(expected, tile.values(slab), 0, inSlab, description.clampRange());
            if (rounded != null && onlyRounds && rounded.wrongGaps() == 0) {
                sum = sum.plus(rounded);
                continue;
            }
            TypedArray restored = restored(tile, slab, region);
            Deviation stored = Deviation.between(expected, restored, inSlab);
            sum = sum.plus(rounded == null ? stored : stored.withBeforeRounding(rounded));
            if (details != null) {
                details.add(slab, expected, restored, inSlab);
            }
        }
        return sum;
    }

    /** A slab of a tile in the source's type, with its mask if the array has one. */
    public static TypedArray restored(DecodedTile tile, Region slab, RegionInfo region) {
        TypedArray values = region.gaps().newArray(slab.shape());
        tile.read(slab, values, Region.all(slab.shape()));
        return values;
    }
}
