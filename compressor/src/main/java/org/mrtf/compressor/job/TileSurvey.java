package org.mrtf.compressor.job;

import java.io.Serializable;
import org.mrtf.compressor.measure.Statistics;

/** What the plan needs to know of one tile. It is small, whatever the tile's size. */
public final class TileSurvey implements Serializable {
    private static final long serialVersionUID = 1L;

    final Statistics statistics;
    final HaarSpectrum spectrum;
    final long leastBytes;

    TileSurvey(Statistics statistics, HaarSpectrum spectrum, long leastBytes) {
        this.statistics = statistics;
        this.spectrum = spectrum;
        this.leastBytes = leastBytes;
    }
}
