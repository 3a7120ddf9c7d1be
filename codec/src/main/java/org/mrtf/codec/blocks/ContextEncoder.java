package org.mrtf.codec.blocks;

import java.util.Arrays;
import java.util.List;

/** Lists the symbols of streams in which each cell has a context of its own. */
final class ContextEncoder extends ContextCoder implements StreamEncoder {
    /** A token, its extra bits, the raw bits and a sign. */
    private static final int ENTRIES_PER_CELL = 8;

    /** Rounding down a little more often than up saves more bits than it adds error. */
    private static final double ROUNDING = 0.45;

    /**
     * For each class of expected magnitude, the size in steps below which a value becomes 0. The less likely a 1 is,
     * the more bits it takes, and the wider this dead zone is.
     */
    private static final double[] DEAD_ZONES = new double[Symbols.CLASSES];

    static {
        Arrays.setAll(DEAD_ZONES, c -> Math.max(1 - ROUNDING, Math.min(0.95, 0.65 - 0.012 * (c - 22))));
    }

    private final double step;
    private final double perStep;
    private final GroupSelector groups;
    private final SymbolBuffer out;

    private double[] decoded = {};
    private double squaredError;

    ContextEncoder(List<Integer> weights, double step, boolean exact, SymbolBuffer out) {
        super(weights);
        this.out = out;
        this.step = step;
        this.perStep = 1 / step;
        this.groups = new GroupSelector(perStep, exact);
    }

    @Override
    public double encode(List<Piece> pieces, double[] decoded) {
        this.decoded = decoded;
        squaredError = 0;
        groups.dropped = 0;
        codeStream(pieces);
        return squaredError + groups.dropped;
    }

    @Override
    boolean codePieceFlag() {
        out.startPiece();
        return true;
    }

    @Override
    void endPiece(boolean any) {
        out.endPiece(any);
    }

    @Override
    int codeGroupFlag(int context, Piece piece, int corner, int height, int width) {
        int flag = groups.isWorthCoding(piece, corner, height, width) ? 1 : 0;
        out.add(context + flag);
        return flag;
    }

    // The hottest loop of a write. It keeps its state in local variables.
    @Override
    void codeRun(Piece piece, int position, PieceActivity context, int cell, int count) {
        out.reserve(ENTRIES_PER_CELL * count);
        char[] entries = out.entries;
        int size = out.size;
        int signs = Symbols.SIGNS + 2 * Symbols.SIGN_PATTERNS * piece.orientation;
        int left = this.left;
        int sign = leftSign;
        int trend = this.trend;
        double error = 0;
        for (int i = 0; i < count; i++) {
            double miss = piece.values[position + i * piece.columnStride] * perStep;
            long expected = expectations[i] + trendWeight * trend + leftWeight * left;
            int table = Symbols.classOf(expected);
            long magnitude = Math.abs(miss) < DEAD_ZONES[table] ? 0 : (long) (Math.abs(miss) + ROUNDING);
            if (table < Symbols.PLAIN_CLASSES && magnitude < Symbols.LITERALS) {
                entries[size++] = (char) (table * Symbols.TOKENS + (int) magnitude);
            } else if (magnitude < BlockEncoder.MAX_STEPS) {
                size = listLarge(entries, size, table, magnitude, Symbols.rawBits(expected));
            } else {
                error = Double.POSITIVE_INFINITY;
            }
            if (magnitude == 0) {
                left = 0;
                sign = 0;
            } else {
                int pattern = 9 * sign + signPatterns[i];
                int negative = (int) (Double.doubleToRawLongBits(miss) >>> 63);
                entries[size++] = (char) (signs + 2 * Math.abs(pattern) + (negative ^ (pattern >>> 31)));
                sign = 1 - 2 * negative;
                left = magnitude < PieceActivity.MAX_MAGNITUDE ? (int) magnitude : PieceActivity.MAX_MAGNITUDE;
                PieceActivity.record(context.cells, cell + i, context.width + 1, left, sign);
                double value = (double) (sign * magnitude) * step;
                miss -= value * perStep;
                if (decoded.length > 0) {
                    decoded[position + i * piece.columnStride] = value;
                }
            }
            error += miss * miss;
            trend += (16 * left - trend) >> 2;
        }
        squaredError += error;
        out.size = size;
        this.left = left;
        this.leftSign = sign;
        this.trend = trend;
    }

    private static int listLarge(char[] entries, int from, int table, long magnitude, int raw) {
        long high = magnitude >> raw;
        int at = from;
        if (high < Symbols.LITERALS) {
            entries[at++] = (char) (table * Symbols.TOKENS + (int) high);
        } else {
            long beyond = high - Symbols.LITERALS + 1;
            int width = 63 - Long.numberOfLeadingZeros(beyond);
            entries[at++] = (char) (table * Symbols.TOKENS + Symbols.LITERALS + width);
            at = SymbolBuffer.putBits(entries, at, (int) (beyond - (1L << width)), width);
        }
        return raw == 0 ? at : SymbolBuffer.putBits(entries, at, (int) (magnitude & ((1L << raw) - 1)), raw);
    }
}
