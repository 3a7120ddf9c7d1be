package org.mrtf.codec.blocks;

import org.mrtf.codec.trellis.IndexCode;

/**
 * Numbers the symbols of all contexts in one sequence, so that counts and frequencies are flat arrays. A context is
 * known by the number of its first symbol.
 */
final class Symbols {
    /** Tokens below this stand for themselves, and each later one for twice as many values as the one before. */
    static final int LITERALS = 16;

    static final int TOKENS = LITERALS + 32;

    /** A table for each class of expected magnitude, in the even and in the odd states of the trellis. */
    static final int INDEX_TABLES = 2 * IndexCode.CLASSES;

    static final int PIECE_FLAG = INDEX_TABLES * TOKENS;
    static final int GROUP_FLAGS = PIECE_FLAG + 2;
    static final int SIGNS = GROUP_FLAGS + 2 * 24;

    /** The signs of three neighbours give 27 patterns, which are 14 when each is taken together with its negative. */
    static final int SIGN_PATTERNS = 14;

    static final int COUNT = SIGNS + 2 * 8 * SIGN_PATTERNS;

    private Symbols() {}

    /** The number of symbols of a context. */
    static int sizeOf(int context) {
        return context < PIECE_FLAG ? TOKENS : 2;
    }
}
