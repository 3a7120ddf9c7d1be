package org.mrtf.codec.blocks;

/**
 * Numbers the symbols of all contexts in one sequence, so that counts and frequencies are flat arrays. A context is
 * known by the number of its first symbol.
 */
final class Symbols {
    /** Tokens below this stand for themselves, and each later one for twice as many values as the one before. */
    static final int LITERALS = 16;

    static final int TOKENS = LITERALS + 32;

    /** Each class of expected magnitude has a context for tokens. Those below the plain ones have no raw bits. */
    static final int CLASSES = 44;

    static final int PLAIN_CLASSES = 40;

    static final int PIECE_FLAG = CLASSES * TOKENS;
    static final int GROUP_FLAGS = PIECE_FLAG + 2;
    static final int SIGNS = GROUP_FLAGS + 2 * 24;

    /** The signs of three neighbours give 27 patterns, which are 14 when each is taken together with its negative. */
    static final int SIGN_PATTERNS = 14;

    static final int COUNT = SIGNS + 2 * 8 * SIGN_PATTERNS;

    private Symbols() {}

    /** Four classes for each doubling of an expected magnitude, in units of 2^-12; raw bits keep it within the last four. */
    static int classOf(long expected) {
        int octave = 63 - Long.numberOfLeadingZeros(expected);
        return 4 * Math.min(octave - 4, 10) + ((int) (expected >> (octave - 2)) & 3);
    }

    /** At most 19, which keeps every magnitude below 2^52. */
    static int rawBits(long expected) {
        return Math.max(0, Math.min(19, 50 - Long.numberOfLeadingZeros(expected)));
    }

    /** The number of symbols of a context. */
    static int sizeOf(int context) {
        return context < PIECE_FLAG ? TOKENS : 2;
    }
}
