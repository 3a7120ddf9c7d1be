package org.mrtf.codec.blocks;

import java.util.Arrays;
import java.util.List;

/** Lists the symbols of streams with stated classes. */
final class StatedClassEncoder extends StatedClasses implements StreamEncoder {
    /** A group whose squares, in steps, add up to less than this is not worth its bits. */
    private static final double FAINT = 1;

    /** The class for each sum of the folded values of a full group: finer where a little more changes the code most. */
    private static final byte[] CLASSES = new byte[12 * GROUP_CELLS];

    static {
        int[] bounds = {0, 3, 6, 10, 16, 24, 34, 48, 68, 96, 136, 192, 272, CLASSES.length};
        for (int i = 1; i < bounds.length; i++) {
            Arrays.fill(CLASSES, bounds[i - 1], bounds[i], (byte) i);
        }
    }

    private final double step;
    private final double perStep;
    private final boolean exact;
    private final SymbolBuffer out;
    private final long[] folded = new long[GROUP_CELLS];

    private double[] decoded = {};
    private double[] energies = {};
    private double squaredError;

    StatedClassEncoder(double step, boolean exact, SymbolBuffer out) {
        this.step = step;
        this.perStep = 1 / step;
        this.exact = exact;
        this.out = out;
    }

    @Override
    public double encode(List<Piece> pieces, double[] decoded) {
        this.decoded = decoded;
        squaredError = 0;
        codeStream(pieces);
        return squaredError;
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

    /** Sums the squares of each group row by row, which follows the memory. Most groups need no second look. */
    @Override
    void startStripe(Piece piece, int corner, int height) {
        if (exact) {
            return;
        }
        int across = (piece.width - 1) / GROUP_WIDTH + 1;
        energies = energies.length < across ? new double[across] : energies;
        Arrays.fill(energies, 0, across, 0);
        for (int y = 0; y < height; y++) {
            addEnergies(piece.values, corner + y * piece.rowStride, piece.columnStride, piece.width);
        }
    }

    private void addEnergies(double[] values, int row, int stride, int width) {
        int whole = stride == 1 ? width / GROUP_WIDTH : 0;
        for (int group = 0; group < whole; group++) {
            int at = row + GROUP_WIDTH * group;
            energies[group] += squares(values[at], values[at + 1], values[at + 2], values[at + 3])
                    + squares(values[at + 4], values[at + 5], values[at + 6], values[at + 7]);
        }
        for (int x = whole * GROUP_WIDTH; x < width; x++) {
            energies[x / GROUP_WIDTH] += values[row + x * stride] * values[row + x * stride];
        }
    }

    private static double squares(double a, double b, double c, double d) {
        return (a * a + b * b) + (c * c + d * d);
    }

    @Override
    int codeGroup(int context, Piece piece, int group, int corner, int cells) {
        out.reserve(1 + 7 * GROUP_CELLS);
        long sum = exact
                ? fold(piece.values, corner, cells)
                : quantize(piece.values, corner, cells, energies[group] * perStep * perStep);
        int groupClass = sum == 0 ? 0 : classOf(cells == GROUP_CELLS ? sum : sum * GROUP_CELLS / cells);
        out.entries[out.size++] = (char) (context * Symbols.TOKENS + groupClass);
        if (sum != 0) {
            list(tableOf(groupClass) * Symbols.TOKENS, rawBitsOf(groupClass), cells);
        }
        return groupClass;
    }

    private static int classOf(long sum) {
        if (sum < CLASSES.length) {
            return CLASSES[(int) sum];
        }
        // From here on, there are two classes for each doubling.
        long scaled = sum / (CLASSES.length / 16);
        int octave = 63 - Long.numberOfLeadingZeros(scaled);
        return Math.min(Symbols.TOKENS - 1, PLAIN_CLASSES + 2 * (octave - 4) + (int) (scaled >> (octave - 1) & 1));
    }

    /** Folds the whole numbers of a group into 0, 1, 2 for 0, -1, 1 and so on, and returns their sum. */
    private long fold(double[] values, int corner, int cells) {
        long sum = 0;
        for (int i = 0; i < cells; i++) {
            long whole = (long) values[corner + offsets[i]];
            folded[i] = whole << 1 ^ whole >> 63;
            sum += folded[i];
        }
        return sum;
    }

    /** As {@link #fold}, for values that are rounded first: towards zero the more, the fainter the group is. */
    private long quantize(double[] values, int corner, int cells, double energy) {
        if (!(energy >= FAINT && energy < (double) BlockEncoder.MAX_STEPS * BlockEncoder.MAX_STEPS)) {
            squaredError += energy < FAINT ? energy : Double.POSITIVE_INFINITY;
            return 0;
        }
        double rounding = Math.min(0.44, 0.2 + 0.05 * Math.sqrt(energy));
        long sum = 0;
        double error = 0;
        for (int i = 0; i < cells; i++) {
            double value = values[corner + offsets[i]] * perStep;
            long whole = (long) (value + Math.copySign(rounding, value));
            folded[i] = whole << 1 ^ whole >> 63;
            sum += folded[i];
            error += (value - (double) whole) * (value - (double) whole);
        }
        if (sum <= 4 && energy - error < FAINT) {
            squaredError += energy;
            return 0;
        }
        squaredError += error;
        if (decoded.length > 0) {
            for (int i = 0; i < cells; i++) {
                decoded[corner + offsets[i]] = (double) ((folded[i] >> 1) ^ -(folded[i] & 1)) * step;
            }
        }
        return sum;
    }

    private void list(int table, int raw, int cells) {
        char[] entries = out.entries;
        int size = out.size;
        for (int i = 0; i < cells; i++) {
            long high = folded[i] >> raw;
            if (high < ESCAPE) {
                entries[size++] = (char) (table + high);
            } else {
                entries[size++] = (char) (table + ESCAPE);
                size = SymbolBuffer.putBits(entries, size, (int) (high - ESCAPE), ESCAPE_BITS);
            }
            if (raw > 0) {
                size = SymbolBuffer.putBits(entries, size, (int) (folded[i] & ((1 << raw) - 1)), raw);
            }
        }
        out.size = size;
    }
}
