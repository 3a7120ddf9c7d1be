package org.mrtf.codec.blocks;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The symbols and raw bits of one stream, kept until the tables are known. rANS, the range variant of asymmetric
 * numeral systems, then codes them from the last to the first, so that a reader gets them in order.
 */
final class SymbolBuffer {
    /** An entry with this bit holds up to {@link #SHORT_RAW} raw bits below a leading 1. */
    static final int RAW = 0x8000;

    static final int SHORT_RAW = 14;

    /** An entry with this bit holds a number of raw bits, which are in the two entries before it. */
    private static final int LONG_RAW = 0x4000;

    char[] entries = new char[1024];
    int size;

    private int pieceStart;
    private boolean anyCoded;

    /** Makes room for so many more entries. */
    void reserve(int count) {
        if (size + count > entries.length) {
            entries = Arrays.copyOf(entries, Math.max(size + count, 2 * entries.length));
        }
    }

    void add(int symbol) {
        reserve(1);
        entries[size++] = (char) symbol;
    }

    /** Writes up to 31 raw bits at a position, in at most three entries, and returns the position after them. */
    static int putBits(char[] entries, int at, int bits, int count) {
        if (count <= SHORT_RAW) {
            entries[at] = (char) (RAW | 1 << count | bits);
            return at + 1;
        }
        // The two halves are marked as raw too, so that counting passes over them.
        entries[at] = (char) (RAW | bits);
        entries[at + 1] = (char) (RAW | bits >> 15);
        entries[at + 2] = (char) (LONG_RAW | (bits >> 30) << 5 | count);
        return at + 3;
    }

    /** Flags a piece as coded, until {@link #endPiece} knows better. */
    void startPiece() {
        pieceStart = size;
        add(Symbols.PIECE_FLAG + 1);
    }

    /** Takes back the entries of a piece unless it has any value that is not 0. */
    void endPiece(boolean any) {
        anyCoded |= any;
        if (!any) {
            size = pieceStart;
            add(Symbols.PIECE_FLAG);
        }
    }

    /** Takes out the entries of a stream; none if all its pieces are zero. */
    char[] drain() {
        char[] stream = Arrays.copyOf(entries, anyCoded ? size : 0);
        size = 0;
        anyCoded = false;
        return stream;
    }

    static void count(char[] entries, int[] counts) {
        for (char entry : entries) {
            if (entry < Symbols.COUNT) {
                counts[entry]++;
            }
        }
    }

    static long rawBits(char[] entries) {
        long bits = 0;
        for (int i = entries.length - 1; i >= 0; i--) {
            if (entries[i] >= RAW) {
                bits += 31 - Integer.numberOfLeadingZeros(entries[i] & ~RAW);
            } else if (entries[i] >= LONG_RAW) {
                bits += entries[i] & 31;
                i -= 2;
            }
        }
        return bits;
    }

    /** The bytes of a stream. The state starts at 0 and not at its lower bound, which saves four bytes. */
    static byte[] encode(char[] entries, SymbolTables tables, long[] reciprocals) {
        int precision = tables.bits;
        int[] ranges = tables.ranges;
        int[] words = new int[entries.length / 2 + 2];
        int count = 0;
        long state = 0;
        for (int i = entries.length - 1; i >= 0; i--) {
            int entry = entries[i];
            if (entry < LONG_RAW) {
                int frequency = ranges[entry] >>> 16;
                if (state >>> (63 - precision) >= frequency) {
                    words[count++] = (int) state;
                    state >>>= 32;
                }
                long quotient = (Math.multiplyHigh(state, reciprocals[entry]) + state)
                        >>> (31 - Integer.numberOfLeadingZeros((frequency - 1) | 1));
                state += quotient * ((1 << precision) - frequency) + (ranges[entry] & 0xFFFF);
            } else {
                int width = 31 - Integer.numberOfLeadingZeros(entry & ~RAW);
                int bits = entry & ((1 << width) - 1);
                if (entry < RAW) {
                    width = entry & 31;
                    bits = (entry >> 5 & 1) << 30 | (entries[i - 1] & ~RAW) << 15 | (entries[i - 2] & ~RAW);
                    i -= 2;
                }
                if (state >>> (63 - width) != 0) {
                    words[count++] = (int) state;
                    state >>>= 32;
                }
                state = state << width | bits;
            }
        }
        return toBytes(state, words, count);
    }

    /** The state, in as few bytes as hold it but at least one, and then the words from the last to the first. */
    private static byte[] toBytes(long state, int[] words, int count) {
        int stateBytes = Math.max(1, (71 - Long.numberOfLeadingZeros(state)) / 8);
        ByteBuffer bytes = ByteBuffer.allocate(stateBytes + 4 * count).order(ByteOrder.BIG_ENDIAN);
        for (int i = stateBytes - 1; i >= 0; i--) {
            bytes.put((byte) (state >>> (8 * i)));
        }
        for (int i = count - 1; i >= 0; i--) {
            bytes.putInt(words[i]);
        }
        return bytes.array();
    }
}
