package org.mrtf.compressor.tile;

import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.blocks.KnownValues;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.Statistics;

/**
 * A tile, ready for the file, and what was found on decoding it.
 *
 * @param original the statistics of the values that it stands for
 */
public record CheckedTile(EncodedTile tile, Statistics original, Deviation deviation) {
    public CheckedTile {
        // Tiles wait in queues, and must not hold their decoded values while they do.
        tile = tile.withKnown(KnownValues.NONE);
    }

    long bytes() {
        return tile.byteSize();
    }
}
