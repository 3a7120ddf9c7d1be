package org.mrtf.codec.blocks;

import java.util.List;

/** Decodes one stream into pieces that hold zeros. Any bytes are a valid stream. */
final class ContextDecoder extends ContextCoder {
    private static final int SLOT = (1 << BITS) - 1;

    private final SymbolTables tables;
    private final byte[] firstTokens;
    private final double step;
    private final RansReader in;

    ContextDecoder(List<Integer> weights, SymbolTables tables, byte[] firstTokens, double step, RansReader in) {
        super(weights);
        this.tables = tables;
        this.firstTokens = firstTokens;
        this.step = step;
        this.in = in;
    }

    @Override
    boolean codePieceFlag() {
        return in.flag(tables, Symbols.PIECE_FLAG) != 0;
    }

    @Override
    int codeGroupFlag(int context, Piece piece, int corner, int height, int width) {
        return in.flag(tables, context);
    }

    // The hottest loop of a read. It keeps its state in local variables, and calls only methods that are sure to be
    // inlined or are seldom needed.
    @Override
    void codeRun(Piece piece, int position, PieceActivity context, int cell, int count) {
        int[] ranges = tables.ranges;
        int signs = Symbols.SIGNS + 2 * Symbols.SIGN_PATTERNS * piece.orientation;
        long x = in.state;

        int left = this.left;
        int sign = leftSign;
        int trend = this.trend;
        for (int i = 0; i < count; i++) {
            long expected = expectations[i] + trendWeight * trend + leftWeight * left;
            int table = Symbols.classOf(expected);
            int slot = (int) x & SLOT;
            int token = firstTokens[table << 8 | slot >> (BITS - 8)];
            int range = ranges[table * Symbols.TOKENS + token];
            while (slot - (range & 0xFFFF) >= range >>> 16) {
                range = ranges[table * Symbols.TOKENS + ++token];
            }
            x = in.refilled((range >>> 16) * (x >>> BITS) + slot - (range & 0xFFFF));
            long magnitude = token;
            if (token >= Symbols.LITERALS) {
                in.state = x;
                magnitude =
                        Symbols.LITERALS - 1 + (1L << (token - Symbols.LITERALS)) + in.bits(token - Symbols.LITERALS);
                x = in.state;
            }
            if (table >= Symbols.PLAIN_CLASSES) {
                int raw = Symbols.rawBits(expected);
                magnitude = magnitude << raw | (x & ((1L << raw) - 1));
                x = in.refilled(x >>> raw);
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
                x = in.refilled((range >>> 16) * (x >>> BITS) + slot - (range & 0xFFFF));
                sign = 1 - 2 * (flag ^ (pattern >>> 31));
                left = magnitude < PieceActivity.MAX_MAGNITUDE ? (int) magnitude : PieceActivity.MAX_MAGNITUDE;
                PieceActivity.record(context.cells, cell + i, context.width + 1, left, sign);
                piece.values[position + i * piece.columnStride] = (double) (sign * magnitude) * step;
            }
            trend += (16 * left - trend) >> 2;
        }
        in.state = x;

        this.left = left;
        this.leftSign = sign;
        this.trend = trend;
    }
}
