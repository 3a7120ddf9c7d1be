package org.mrtf.compressor.tile;

import java.util.Arrays;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.compressor.measure.Norm;

/** Finds the direct tile for an allowance, and tells cheaply whether one could win. */
final class DirectSearch {
    private static final int SAMPLE = 1 << 15;
    private static final int ATTEMPTS = 4;

    /** How far a sample's rate may lie above the whole tile's: an adaptive coder is still learning on it. */
    private static final double DOUBT = 1.3;

    private final SourceTile source;

    DirectSearch(SourceTile source) {
        this.source = source;
    }

    EncodedTile withinBound(double bound) {
        return EncodedTile.direct(source.values(), source.gaps(), bound);
    }

    /** The smallest direct tile within a budget. There is always one, since the last resort is lossless. */
    Trial withinError(Norm budget) {
        double bound = boundFor(budget);
        for (int attempt = 0; attempt < ATTEMPTS && bound > 0; attempt++) {
            Trial trial = source.check(withinBound(bound));
            if (trial.isWithin(budget)) {
                return trial;
            }
            bound *= Math.min(0.999, 0.997 * budget.over(trial.error()));
            bound = source.type().isFloat() ? bound : Math.floor(bound);
        }
        return source.check(withinBound(0));
    }

    /** The bound under which evenly spread errors just fill a budget. */
    double boundFor(Norm budget) {
        double rmse = budget.dividedBy(
                        Math.sqrt((double) Math.max(1, source.statistics().count())))
                .value();
        double bound = Math.min(Double.MAX_VALUE / 4, 0.998 * Math.sqrt(3) * rmse);
        // The whole numbers from -b to b have the variance b (b + 1) / 3.
        return source.type().isFloat() ? bound : Math.floor(Math.hypot(bound, 0.5) - 0.5);
    }

    /** Whether a direct tile within a bound might take fewer bytes than given, to judge by a box from the middle. */
    boolean mightBeat(long bytes, double bound) {
        TypedArray values = source.values();
        if (values.count() <= SAMPLE
                || bytes >= (long) values.count() * source.type().bytes()) {
            return true;
        }
        Shape box = TileShapes.atMost(values.shape(), SAMPLE);
        long[] start = new long[box.modes()];
        Arrays.setAll(start, mode -> (values.shape().size(mode) - box.size(mode)) / 2);
        TypedArray sample = values.slice(Region.of(start, box));
        long sampleBytes = EncodedTile.direct(
                        sample, Gaps.find(sample, source.info().fillBits()), bound)
                .describe()
                .directBytes();
        return (double) sampleBytes * values.count() / sample.count() < DOUBT * (double) bytes;
    }
}
