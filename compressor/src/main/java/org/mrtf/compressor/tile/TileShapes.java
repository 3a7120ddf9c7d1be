package org.mrtf.compressor.tile;

import org.mrtf.api.Shape;

/** Chooses boxes that are near cubes, which have the least surface and so lose the least to their edges. */
public final class TileShapes {
    /** Transforms and coarser grids halve a side several times. */
    private static final int ALIGNMENT = 16;

    private TileShapes() {}

    /** A box of at most the given number of values that cuts a shape into nearly equal tiles. */
    public static Shape atMost(Shape shape, long values) {
        long[] sizes = shape.sizes();
        while (Shape.of(sizes).count() > values) {
            int longest = 0;
            for (int mode = 1; mode < sizes.length; mode++) {
                longest = sizes[mode] > sizes[longest] ? mode : longest;
            }
            sizes[longest] = shorter(shape.size(longest), sizes[longest]);
        }
        return Shape.of(sizes);
    }

    /** The next side below the current one that cuts a mode evenly. */
    private static long shorter(long size, long current) {
        long unit = current > 8 * ALIGNMENT ? ALIGNMENT : 1;
        long limit = (current - 1 - current / 64) / unit * unit;
        long even = (size - 1) / ((size - 1) / limit + 1) + 1;
        return (even + unit - 1) / unit * unit;
    }
}
