package org.mrtf.codec.blocks;

/** Decides which groups of cells a writer codes, and sums the squares of those that it drops. */
final class GroupSelector {
    /** In squared steps. */
    double dropped;

    /** A group is coded if its squared values, in steps, exceed the noise by the price in all. */
    private final double noise;

    private final double price;
    private final double perStep;

    GroupSelector(double perStep, boolean exact) {
        this.noise = exact ? 0 : 0.55;
        this.price = exact ? 0 : 0.75;
        this.perStep = perStep;
    }

    boolean isWorthCoding(Piece piece, int corner, int height, int width) {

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
                twiceGain += twiceGain(piece.values, row, piece.columnStride, width);
                if (twiceGain > 2 * price) {
                    return true;
                }
            }
            energy += own;
        }
        dropped += energy;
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

    private double twiceGain(double[] values, int from, int stride, int count) {
        double sum = 0;
        for (int x = 0, at = from; x < count; x++, at += stride) {
            double value = values[at] * perStep;
            double over = value * value - noise;
            sum += over + Math.abs(over);
        }
        return sum;
    }
}
