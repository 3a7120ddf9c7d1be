package org.mrtf.codec.blocks;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The state of rANS and the words of a stream. Hot loops keep the state in a local variable, and put it back. */
final class RansReader {
    /** The state takes in another word when it falls below this, while there are words. */
    private static final long LOW = 1L << 31;

    long state;

    private final int[] words;
    private int next;

    RansReader(ByteBuffer stream) {
        ByteBuffer bytes = stream.slice().order(ByteOrder.BIG_ENDIAN);
        while (bytes.remaining() % 4 != 0) {
            state = state << 8 | (bytes.get() & 0xFF);
        }
        this.words = new int[bytes.remaining() / 4];
        bytes.asIntBuffer().get(words);
        state = refilled(refilled(state));
    }

    long refilled(long x) {
        return x >= LOW ? x : withNextWord(x);
    }

    private long withNextWord(long x) {
        return next < words.length ? x << 32 | (words[next++] & 0xFFFFFFFFL) : x;
    }

    /** Reads a symbol in a context that has two. */
    int flag(SymbolTables tables, int context) {
        int slot = (int) state & ((1 << tables.bits) - 1);
        int flag = ((tables.ranges[context] >>> 16) - 1 - slot) >>> 31;
        int range = tables.ranges[context + flag];
        state = refilled((range >>> 16) * (state >>> tables.bits) + slot - (range & 0xFFFF));
        return flag;
    }

    long bits(int count) {
        long bits = state & ((1L << count) - 1);
        state = refilled(state >>> count);
        return bits;
    }
}
