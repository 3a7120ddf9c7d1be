package org.mrtf.codec.blocks;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Decodes one stream into pieces that hold zeros. Any bytes are a valid stream. */
final class PieceDecoder extends PieceCoder {
    /** The state takes in another word when it falls below this, while there are words. */
    private static final long LOW = 1L << 31;

    private static final int SLOT = SymbolTables.TOTAL - 1;

    private final int[] ranges;
    private final byte[] firstTokens;
    private final double step;
    private final int[] words;

    private int next;
    private long ans;

    PieceDecoder(List<Integer> weights, int[] ranges, byte[] firstTokens, double step, ByteBuffer stream) {
        super(weights);
        this.ranges = ranges;
        this.firstTokens = firstTokens;
        this.step = step;
        ByteBuffer bytes = stream.slice().order(ByteOrder.BIG_ENDIAN);
        while (bytes.remaining() % 4 != 0) {
            ans = ans << 8 | (bytes.get() & 0xFF);
        }
        this.words = new int[bytes.remaining() / 4];
        bytes.asIntBuffer().get(words);
    }

    void decode(List<Piece> pieces) {
        ans = refilled(refilled(ans));
        codeStream(pieces);
    }

    private long refilled(long x) {
        return x < LOW && next < words.length ? x << 32 | (words[next++] & 0xFFFFFFFFL) : x;
    }

    @Override
    boolean codePieceFlag() {
        return flag(Symbols.PIECE_FLAG) != 0;
    }

    @Override
    int codeGroupFlag(int context, Piece piece, int corner, int height, int width) {
        return flag(context);
    }

    private int flag(int context) {
        int slot = (int) ans & SLOT;
        int flag = ((ranges[context] >>> 16) - 1 - slot) >>> 31;
        int range = ranges[context + flag];
        ans = refilled((range >>> 16) * (ans >>> SymbolTables.BITS) + slot - (range & 0xFFFF));
        return flag;
    }

    private long bits(int count) {
        long bits = ans & ((1L << count) - 1);
        ans = refilled(ans >>> count);
        return bits;
    }

    // The hottest loop of a read. It keeps its state in local variables, and calls only methods that are sure to be
    // inlined or are seldom needed.
    @Override
    void codeRun(Piece piece, int position, PieceContext context, int cell, int count) {
        int[] ranges = this.ranges;
        int signs = Symbols.SIGNS + 2 * Symbols.SIGN_PATTERNS * piece.orientation;
        long x = ans;

        int left = this.left;
        int sign = leftSign;
        int trend = this.trend;
        for (int i = 0; i < count; i++) {
            long expected = expectations[i] + trendWeight * trend + leftWeight * left;
            int table = Symbols.classOf(expected);
            int slot = (int) x & SLOT;
            int token = firstTokens[table << 8 | slot >> (SymbolTables.BITS - 8)];
            int range = ranges[table * Symbols.TOKENS + token];
            while (slot - (range & 0xFFFF) >= range >>> 16) {
                range = ranges[table * Symbols.TOKENS + ++token];
            }
            x = refilled((range >>> 16) * (x >>> SymbolTables.BITS) + slot - (range & 0xFFFF));
            long magnitude = token;
            if (token >= Symbols.LITERALS) {
                ans = x;
                magnitude = Symbols.LITERALS - 1 + (1L << (token - Symbols.LITERALS)) + bits(token - Symbols.LITERALS);
                x = ans;
            }
            if (table >= Symbols.PLAIN_CLASSES) {
                int raw = Symbols.rawBits(expected);
                magnitude = magnitude << raw | (x & ((1L << raw) - 1));
                x = refilled(x >>> raw);
            }

            if (magnitude == 0) {
                left = 0;
                sign = 0;
            } else {
                int pattern = 9 * sign + signPatterns[i];
                int first = signs + 2 * Math.abs(pattern);
                slot = (int) x & SLOT;
                int flag = ((ranges[first] >>> 16) - 1 - slot) >>> 31;
                range = ranges[first + flag];
                x = refilled((range >>> 16) * (x >>> SymbolTables.BITS) + slot - (range & 0xFFFF));
                sign = 1 - 2 * (flag ^ (pattern >>> 31));
                left = magnitude < PieceContext.MAX_MAGNITUDE ? (int) magnitude : PieceContext.MAX_MAGNITUDE;
                PieceContext.record(context.cells, cell + i, context.width + 1, left, sign);
                piece.values[position + i * piece.columnStride] = (double) (sign * magnitude) * step;
            }
            trend += (16 * left - trend) >> 2;
        }
        ans = x;

        this.left = left;
        this.leftSign = sign;
        this.trend = trend;
    }
}
