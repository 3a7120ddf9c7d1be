package org.mrtf.compressor.stages;

import java.io.Serializable;
import org.mrtf.compressor.measure.Statistics;

/** What the plan needs to know of one tile. It is small, whatever the tile's size. */
public final class Survey implements Serializable {
    private static final long serialVersionUID = 1L;

    final Statistics statistics;
    final Spectrum spectrum;
    final long leastBytes;

    Survey(Statistics statistics, Spectrum spectrum, long leastBytes) {
        this.statistics = statistics;
        this.spectrum = spectrum;
        this.leastBytes = leastBytes;
    }
}
