package org.mrtf.codec.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Region;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.MrtfReader;

/** The reads that take only some of a tile. Each opens the tile anew, so that nothing of it is decoded yet. */
final class PartialReads {
    static final BaseFormats FORMATS = BaseFormats.installed();

    private PartialReads() {}

    static DecodedTile open(MrtfReader reader, long tile) {
        return reader.decodeLazily(tile, FORMATS, Integer.MAX_VALUE);
    }

    /** The mean of a region from the coarse bands, if the tile has any. */
    static Optional<DenseTensor> preview(MrtfReader reader, long tile, Region region, int halvings) {
        int[] allowed = new int[region.shape().modes()];
        Arrays.fill(allowed, halvings);
        List<ModeMap> means = new ArrayList<>();
        for (long size : region.shape().sizes()) {
            means.add(ModeMap.means((int) size, 0, (int) size));
        }
        return open(reader, tile).preview(region, allowed, means);
    }
}
