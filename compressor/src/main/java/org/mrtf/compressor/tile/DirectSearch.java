package org.mrtf.compressor.tile;

import java.util.Arrays;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.integers.GoldenSequence;
import org.mrtf.compressor.measure.Norm;

/** Finds the direct tile for an allowance, and tells cheaply whether one could win. */
final class DirectSearch {
    /** The values in each of the boxes from which a direct tile's size is estimated. */
    private static final int BOX = 1 << 15;

    private static final int BOXES = 4;

    /** The cells that are compared with their neighbours, and the share that must equal them in a flat tile. */
    private static final int PROBES = 1024;

    private static final double MOSTLY_FLAT = 0.6;
    private static final double SOMEWHAT_FLAT = 0.4;
    private static final int ATTEMPTS = 4;

    /** Within this many units in the last place, exact values may take fewer bytes than a bound. */
    private static final int FEW_ULPS = 16;

    /** How far a sample's rate may lie above the whole tile's: an adaptive coder is still learning on it. */
    private static final double SAMPLE_EXCESS = 1.3;

    /** The same for the quick block coding, whose predictors are simpler than those of the whole tile. */
    private static final double QUICK_EXCESS = 1.12;

    private final SourceTile source;
    private final Coding coding;

    DirectSearch(SourceTile source, Coding coding) {
        this.source = source;
        this.coding = coding;
    }

    EncodedTile withinBound(double bound) {
        return EncodedTile.direct(source.values(), source.gaps(), bound, coding);
    }

    /** The smallest direct tile within a budget. There is always one, since the last resort is lossless. */
    TileTrial withinError(Norm budget) {
        double bound = boundFor(budget);
        for (int attempt = 0; attempt < ATTEMPTS && bound > 0; attempt++) {
            TileTrial trial = source.check(withinBound(bound));
            if (trial.isWithin(budget)) {
                EncodedTile smallest = orLossless(trial.checked().tile(), bound);
                return smallest.byteSize() < trial.bytes() ? source.check(smallest) : trial;
            }
            bound *= Math.min(0.999, 0.997 * budget.over(trial.error()));
            bound = source.type().isFloat() ? bound : Math.floor(bound);
        }
        return source.check(withinBound(0));
    }

    /** The smallest direct tile within a bound. */
    EncodedTile smallestWithinBound(double bound) {
        return orLossless(withinBound(bound), bound);
    }

    /** Errors spoil a prediction that would be exact, so near the type's precision exact values can be cheaper. */
    private EncodedTile orLossless(EncodedTile lossy, double bound) {
        double largest = source.statistics().largest();
        double ulp = source.type() == ValueType.FLOAT64 ? Math.ulp(largest) : Math.ulp((float) largest);
        if ((source.type().isFloat() && bound > FEW_ULPS * ulp) || !mightBeat(lossy.byteSize(), 0)) {
            return lossy;
        }
        EncodedTile exact = withinBound(0);
        return exact.byteSize() < lossy.byteSize() ? exact : lossy;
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

    /** Whether a direct tile within a bound might take fewer bytes than given, to judge by a few boxes. */
    boolean mightBeat(long bytes, double bound) {
        TypedArray values = source.values();
        // Flat data are range coded, and that coder adapts slowly, so it needs large boxes to show its size.
        boolean adaptive = coding == Coding.RANGE_CODER || (coding == Coding.BLOCKS && isFlat(SOMEWHAT_FLAT));
        long box = adaptive ? BOX : Math.max(BOX / 8, Math.min(BOX, values.count() / 128));
        if (values.count() <= BOXES * box
                || bytes >= (long) values.count() * source.type().bytes()) {
            return true;
        }
        Tiling boxes = Tiling.of(values.shape(), TileShapes.atMost(values.shape(), box));
        long[] sizes = new long[BOXES];
        long[] cells = new long[BOXES];
        Parallel.forEach(BOXES, i -> {
            TypedArray some = values.slice(boxes.region(GoldenSequence.index(i + 0.8, boxes.count())));
            sizes[i] = EncodedTile.direct(
                            some, Gaps.of(some, source.info()), bound, adaptive ? coding : Coding.UNFITTED_BLOCKS)
                    .describe()
                    .directBytes();
            cells[i] = some.count();
        });
        double rate = (double) Arrays.stream(sizes).sum()
                / (double) Arrays.stream(cells).sum();
        return rate * values.count() < (adaptive ? SAMPLE_EXCESS : QUICK_EXCESS) * (double) bytes;
    }

    /**
     * Whether a tensor of so few bytes needs no comparison. At a low rate, in bits for each value, prediction beats
     * transforms only on flat things such as drawings and labels, and it takes long to find that out.
     */
    boolean cannotCompeteWith(long bytes, double rate) {
        return 8.0 * (double) bytes < rate * source.values().count() && !isFlat(MOSTLY_FLAT);
    }

    /** Whether at least some share of the cells equal the next one. */
    private boolean isFlat(double share) {
        TypedArray values = source.values();
        return GoldenSequence.share(PROBES, values.count() - 1, cell -> values.bits(cell) == values.bits(cell + 1))
                >= share;
    }
}
