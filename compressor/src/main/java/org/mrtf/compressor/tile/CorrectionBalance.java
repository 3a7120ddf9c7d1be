package org.mrtf.compressor.tile;

import java.util.function.DoubleFunction;
import org.mrtf.codec.EncodedTile;
import org.mrtf.compressor.settings.SearchBounds;

/** Splits the work of a bound on every cell between a quantised tensor and its corrections. */
final class CorrectionBalance {
    /** The tensor's root mean square error over the bound that is best where errors are spread evenly. */
    static final double USUAL = 0.47;

    /** Corrections beyond this share of the bytes mean that errors crowd into some places or have long tails. */
    private static final double CROWDED = 0.3;

    private static final double SHRINK = 0.72;

    private CorrectionBalance() {}

    /** The smallest of some corrected tiles, each made for a tensor error given as a share of the bound. */
    static EncodedTile best(DoubleFunction<EncodedTile> corrected, SearchBounds bounds) {
        double share = USUAL;
        EncodedTile best = corrected.apply(share);
        for (int trial = 1; trial < bounds.correctionTrials() && isCrowded(best); trial++) {
            share *= SHRINK;
            EncodedTile finer = corrected.apply(share);
            if (finer.byteSize() >= best.byteSize()) {
                break;
            }
            best = finer;
        }
        return best;
    }

    private static boolean isCrowded(EncodedTile tile) {
        return (double) tile.describe().correctionBytes() > CROWDED * (double) tile.byteSize();
    }
}
