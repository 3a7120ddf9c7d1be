package org.mrtf.compressor.settings;

import org.mrtf.codec.blocks.Coding;
import org.mrtf.compressor.Effort;

/**
 * How far the search for the smallest tile goes. A larger array gets a narrower search, since each trial costs more and
 * a sample of it says more.
 *
 * @param sampleValues the values in the crops on which transforms and factors are tried. It is all of a small array, and
 *     so little of a large one that the search takes less time than the encoding.
 * @param sampleCoding how the crops are coded to compare choices, which need not be how the file is
 * @param latticeValues the values of the lattice on which the ranks of three or more modes are estimated
 * @param matrixLatticeValues the same for a matrix, whose decomposition costs less
 * @param codesCloseCalls whether tensors that samples cannot tell apart are each coded in full
 * @param clearGain a factor that saves this share of the bytes on the sample is taken without coding the array without it
 * @param triesLevels whether a tensor of several levels is tried unasked, which is slow and seldom saves bytes
 * @param choices which transforms and factors are tried on the sample
 * @param confirmedValues the most values on which the choice for a sparse array is confirmed; a larger one is averaged down
 * @param keepsTensor whether a second copy of the tensor is kept, so that its factors can be quantised anew at each step
 * @param directRate the bits for each value below which a tensor within an error is not compared with a direct tile,
 *     unless the values are mostly flat
 * @param window the share of a limit on error or size by which the step search may stay under it. The widest is just
 *     inside 1 %, which is how near a file must come to its target.
 * @param patience the trials after which the step search takes any result within 1 % of the limit
 * @param maxTrials the trials after which the step search gives up
 * @param stallRatio an error above this multiple of the best so far counts as no progress
 * @param stallExcess the step search gives up if it makes no progress at over this multiple of the limit, since the
 *     error is then due to truncation, which no step can mend
 * @param correctionTrials the most steps that are tried for a tensor under a bound on every cell
 */
public record SearchBounds(
        long sampleValues,
        Coding sampleCoding,
        long latticeValues,
        long matrixLatticeValues,
        boolean codesCloseCalls,
        double clearGain,
        boolean triesLevels,
        Choices choices,
        long confirmedValues,
        boolean keepsTensor,
        double directRate,
        double window,
        int patience,
        int maxTrials,
        double stallRatio,
        double stallExcess,
        int correctionTrials) {

    /** How many ways to transform an array are compared. */
    public enum Choices {
        /** Only which axes share a pyramid; an axis that leaves it may get Haar's wavelet or a factor. */
        GROUPINGS,
        /** Also the DCT, and factors on other axes. */
        COMMON,
        /** Also the transforms that seldom win. */
        ALL
    }

    /** The bounds for an array or a part of so many values. */
    static SearchBounds of(Effort effort, long values) {
        return switch (effort) {
            case FAST -> quick(values);
            case NORMAL -> usual(values);
            case BEST -> thorough(values);
        };
    }

    private static SearchBounds quick(long values) {
        return new SearchBounds(
                /* sampleValues= */ sample(values, 32, 128),
                /* sampleCoding= */ Coding.QUICK_BLOCKS,
                /* latticeValues= */ 0,
                /* matrixLatticeValues= */ 0,
                /* codesCloseCalls= */ false,
                /* clearGain= */ 0,
                /* triesLevels= */ false,
                /* choices= */ Choices.GROUPINGS,
                /* confirmedValues= */ values / 32,
                /* keepsTensor= */ false,
                /* directRate= */ 8,
                /* window= */ 0.14,
                /* patience= */ 2,
                /* maxTrials= */ 30,
                /* stallRatio= */ 0.999,
                /* stallExcess= */ 1.05,
                /* correctionTrials= */ 1);
    }

    private static SearchBounds usual(long values) {
        return new SearchBounds(
                /* sampleValues= */ sample(values, 16, 48),
                /* sampleCoding= */ Coding.UNFITTED_BLOCKS,
                /* latticeValues= */ 1 << 13,
                /* matrixLatticeValues= */ Math.min(1 << 18, Math.max(1 << 14, values / 64)),
                /* codesCloseCalls= */ false,
                /* clearGain= */ 0.04,
                /* triesLevels= */ false,
                /* choices= */ values <= 1 << 22 ? Choices.ALL : Choices.COMMON,
                /* confirmedValues= */ Math.max(1 << 19, values / 8),
                /* keepsTensor= */ values <= 1 << 23,
                /* directRate= */ 3,
                /* window= */ 0.025,
                /* patience= */ 3,
                /* maxTrials= */ 30,
                /* stallRatio= */ 0.999,
                /* stallExcess= */ 1.05,
                /* correctionTrials= */ 3);
    }

    /** One value in so many of a small array, and in so many of a large one, but enough for a crop or two. */
    private static long sample(long values, int small, int large) {
        return Math.min(values, Math.max(Math.max(1 << 13, values / large), Math.min(values, 1 << 19) / small));
    }

    private static SearchBounds thorough(long values) {
        return new SearchBounds(
                /* sampleValues= */ values <= 3 << 17
                        ? values
                        : Math.max(values <= 1 << 22 ? 1 << 18 : 1 << 17, values / 48),
                /* sampleCoding= */ Coding.RANGE_CODER,
                /* latticeValues= */ values <= 1 << 18 ? 1 << 18 : 1 << 16,
                /* matrixLatticeValues= */ 1 << 18,
                /* codesCloseCalls= */ values <= 1 << 21,
                /* clearGain= */ 0.2,
                /* triesLevels= */ values <= 1 << 18,
                /* choices= */ values <= 1 << 22 ? Choices.ALL : Choices.COMMON,
                /* confirmedValues= */ values,
                /* keepsTensor= */ values <= 1 << 23,
                /* directRate= */ values <= 1 << 21 ? 0 : 0.75,
                /* window= */ values > 1 << 22 ? 0.0096 : values > 1 << 19 ? 0.003 : 0.001,
                /* patience= */ values > 1 << 19 ? 3 : 6,
                /* maxTrials= */ 30,
                /* stallRatio= */ 0.999,
                /* stallExcess= */ 1.05,
                /* correctionTrials= */ 5);
    }
}
