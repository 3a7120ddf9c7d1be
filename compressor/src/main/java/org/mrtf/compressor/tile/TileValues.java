package org.mrtf.compressor.tile;

import org.mrtf.api.TypedArray;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;

/** The stored values of one tile of a source, what they mean, and their statistics. */
public record TileValues(TypedArray values, RegionInfo region, Statistics statistics) {
    public static TileValues of(TypedArray values, RegionInfo region) {
        return new TileValues(values, region, Statistics.of(values, region));
    }
}
