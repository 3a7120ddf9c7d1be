package org.mrtf.codec.blocks;

import java.util.List;
import org.mrtf.codec.trellis.Dequantizer;
import org.mrtf.codec.trellis.IndexCode;
import org.mrtf.codec.trellis.Trellis;
import org.mrtf.codec.trellis.TrellisSearch;
import org.mrtf.spec.proto.BlockCoding;

/** Quantises the pieces of one stream after another, and lists their symbols. It belongs to one thread at a time. */
final class PieceEncoder extends PieceCoder {
    /** A token, its extra bits, the raw bits and a sign. */
    private static final int ENTRIES_PER_CELL = 8;

    /** What is added to an index before it is rounded down, for each width of the expected magnitude. */
    private static final double[] ROUNDING = new double[Long.SIZE + 1];

    static {
        for (int width = 0; width < ROUNDING.length; width++) {
            ROUNDING[width] = Math.max(
                    Tune.get("r0", 0.1),
                    Math.min(Tune.get("r1", 0.47), Tune.get("r2", 0.33) + Tune.get("r3", 0.05) * (width - 11)));
        }
    }

    private final IndexChoice choice;
    private final Dequantizer dequantizer;
    private final double perStep;
    private final SymbolBuffer out = new SymbolBuffer();
    private final TrellisSearch search = TrellisSearch.withFixedPrices(RUN);
    private final double[] inSteps = new double[RUN];
    private final long[] rounded = new long[RUN];

    private double[] decoded = {};
    private double squaredError;
    private int pieceStart;
    private boolean anyCoded;

    PieceEncoder(BlockCoding coding, IndexChoice choice, Dequantizer dequantizer) {
        super(coding);
        this.choice = choice;
        this.dequantizer = dequantizer;
        this.perStep = 1 / dequantizer.step();
    }

    /**
     * The entries of a stream; none if all its pieces are zero.
     *
     * @param decoded zeros, laid out as the pieces' values are, that receive what a reader will get; or an empty array
     */
    char[] encode(List<Piece> pieces, double[] decoded) {
        this.decoded = decoded;
        squaredError = 0;
        anyCoded = false;
        out.size = 0;
        codeStream(pieces);
        return anyCoded ? out.toArray() : new char[0];
    }

    /** The squared error of the last stream, in squared steps. */
    double squaredError() {
        return squaredError;
    }

    @Override
    boolean codePieceFlag() {
        pieceStart = out.size;
        out.add(Symbols.PIECE_FLAG + 1);
        return true;
    }

    @Override
    void endPiece(boolean any) {
        anyCoded |= any;
        if (!any) {
            out.size = pieceStart;
            out.add(Symbols.PIECE_FLAG);
        }
    }

    @Override
    int codeGroupFlag(int context, Piece piece, int corner, int height, int width) {
        int flag = isWorthCoding(piece, corner, height, width) ? 1 : 0;
        out.add(context + flag);
        return flag;
    }

    private boolean isWorthCoding(Piece piece, int corner, int height, int width) {
        double noise = choice.noise;
        double price = choice.price;
        double energy = 0;
        double twiceGain = 0;
        for (int y = 0; y < height; y++) {
            int row = corner + y * piece.rowStride;
            double own = energy(piece.values, row, piece.columnStride, width);
            // Most rows are too faint to hold any value above the noise, and many of the rest are clearly worth it.
            if (own > noise * width + price) {
                return true;
            }
            if (own > noise) {
                twiceGain += twiceGain(piece.values, row, piece.columnStride, width, noise);
                if (twiceGain > 2 * price) {
                    return true;
                }
            }
            energy += own;
        }
        squaredError += energy;
        return false;
    }

    private double energy(double[] values, int from, int stride, int count) {
        double even = 0;
        double odd = 0;
        int at = from;
        for (int pairs = count >> 1; pairs > 0; pairs--, at += 2 * stride) {
            double first = values[at] * perStep;
            double second = values[at + stride] * perStep;
            even += first * first;
            odd += second * second;
        }
        double last = (count & 1) == 0 ? 0 : values[at] * perStep;
        return even + odd + last * last;
    }

    private double twiceGain(double[] values, int from, int stride, int count, double noise) {
        double sum = 0;
        for (int x = 0, at = from; x < count; x++, at += stride) {
            double value = values[at] * perStep;
            double over = value * value - noise;
            sum += over + Math.abs(over);
        }
        return sum;
    }

    @Override
    void codeRun(Piece piece, int position, PieceContext context, int cell, int count) {
        for (int i = 0; i < count; i++) {
            inSteps[i] = piece.values[position + i * piece.columnStride] * perStep;
            if (!(Math.abs(inSteps[i]) < BlockEncoder.MAX_STEPS)) {
                squaredError = Double.POSITIVE_INFINITY;
                return;
            }
        }
        long[] indices = choice == IndexChoice.TRELLIS ? searchTrellis(count) : round(count);
        out.reserve(ENTRIES_PER_CELL * count);
        list(indices, piece, position, context, cell, count);
    }

    private long[] round(int count) {
        for (int i = 0; i < count; i++) {
            double rounding = ROUNDING[Long.SIZE - Long.numberOfLeadingZeros(expectations[i])];
            rounded[i] = (long) (0.5 * Math.abs(inSteps[i]) + rounding);
        }
        return rounded;
    }

    /** The search cannot know the magnitudes to the left before it ends, so it takes them from plain rounding. */
    private long[] searchTrellis(int count) {
        search.start(state);
        int guess = left;
        int mean = trend;
        for (int i = 0; i < count; i++) {
            double size = Math.abs(inSteps[i]);
            search.add(size, expectations[i] + trendWeight * mean + leftWeight * guess);
            guess = Math.min((int) size, PieceContext.MAX_MAGNITUDE / 2) * 9 / 8;
            mean += (16 * guess - mean) >> 2;
        }
        return search.finish();
    }

    private void list(long[] indices, Piece piece, int position, PieceContext context, int cell, int count) {
        char[] entries = out.entries;
        int size = out.size;
        int signs = Symbols.SIGNS + 2 * Symbols.SIGN_PATTERNS * piece.orientation;
        int state = this.state;
        int left = this.left;
        int sign = leftSign;
        int trend = this.trend;
        double error = 0;
        for (int i = 0; i < count; i++) {
            long expected = expectations[i] + trendWeight * trend + leftWeight * left;
            int table = 2 * IndexCode.classOf(expected) + (state & 1);
            long index = indices[i];
            if (table < 2 * IndexCode.PLAIN_CLASSES && index < Symbols.LITERALS) {
                entries[size++] = (char) (table * Symbols.TOKENS + index);
            } else {
                size = listLarge(entries, size, table, index, IndexCode.rawBits(expected));
            }
            long magnitude = 2 * index - (state & 1);
            state = Trellis.next(state, (int) index & 1) & stateMask;
            double miss = inSteps[i];
            if (index == 0) {
                left = 0;
                sign = 0;
            } else {
                int pattern = 9 * sign + signPatterns[i];
                int negative = (int) (Double.doubleToRawLongBits(miss) >>> 63);
                entries[size++] = (char) (signs + 2 * Math.abs(pattern) + (negative ^ (pattern >>> 31)));
                sign = 1 - 2 * negative;
                left = magnitude < PieceContext.MAX_MAGNITUDE ? (int) magnitude : PieceContext.MAX_MAGNITUDE;
                PieceContext.record(context.cells, cell + i, context.width + 1, left, sign);
                double value = sign * dequantizer.size(magnitude);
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
        this.state = state;
        this.left = left;
        this.leftSign = sign;
        this.trend = trend;
    }

    private static int listLarge(char[] entries, int from, int table, long index, int raw) {
        long high = index >> raw;
        int at = from;
        if (high < Symbols.LITERALS) {
            entries[at++] = (char) (table * Symbols.TOKENS + high);
        } else {
            long beyond = high - Symbols.LITERALS + 1;
            int width = 63 - Long.numberOfLeadingZeros(beyond);
            entries[at++] = (char) (table * Symbols.TOKENS + Symbols.LITERALS + width);
            at = SymbolBuffer.putBits(entries, at, (int) (beyond - (1L << width)), width);
        }
        return raw == 0 ? at : SymbolBuffer.putBits(entries, at, (int) (index & ((1L << raw) - 1)), raw);
    }
}
