package org.mrtf.codec.integers;

import org.mrtf.codec.blocks.Coding;

/**
 * How thoroughly a model is fitted to an array of integers.
 *
 * @param taps the nearest neighbours from which a predictor chooses
 * @param samples the cells that are looked at
 * @param predictors the most predictors, each for the interior or for one kind of border
 * @param samplesPerPredictor a predictor for a border is topped up to this many with samples that have more taps
 * @param leastGain the share of the squared error that a tap must remove to repay the time that it takes
 * @param repeats whether to look for cells that repeat a neighbour, which only the range coder can use
 */
record FitBounds(int taps, int samples, int predictors, int samplesPerPredictor, double leastGain, boolean repeats) {
    static FitBounds of(Coding coding, long cells) {
        return switch (coding) {
            case RANGE_CODER ->
                new FitBounds(40, share(cells, 16, 4096, 40_000), IntegerLayout.MAX_PREDICTORS - 8, 1000, 0.002, true);
            case BLOCKS -> new FitBounds(31, share(cells, 128, 2048, 12_000), 10, 400, 0.002, true);
            case UNFITTED_BLOCKS, QUICK_BLOCKS ->
                new FitBounds(13, share(cells, 1024, 512, 4096), 4, 150, 0.015, false);
        };
    }

    private static int share(long cells, int oneIn, int fewest, int most) {
        return (int) Math.max(fewest, Math.min(most, cells / oneIn));
    }
}
