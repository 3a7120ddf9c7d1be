package org.mrtf.compressor.job;

import java.io.Serializable;
import java.util.List;
import org.mrtf.compressor.measure.Statistics;

/** What the plan needs to know of one tile. It is small, whatever the tile's size. */
public final class TileSurvey implements Serializable {
    private static final long serialVersionUID = 1L;

    final Statistics statistics;
    final HaarSpectrum spectrum;
    final long leastBytes;

    /** Under a target for each slice, the statistics of the tile's slices; otherwise none. */
    @SuppressWarnings("serial") // The JDK's lists are serializable.
    final List<Statistics> slices;

    TileSurvey(Statistics statistics, HaarSpectrum spectrum, long leastBytes, List<Statistics> slices) {
        this.slices = slices;
        this.statistics = statistics;
        this.spectrum = spectrum;
        this.leastBytes = leastBytes;
    }
}
