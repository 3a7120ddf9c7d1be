package org.mrtf.compressor.tile;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;

/** Chooses boxes of given proportions, or near cubes, which have the least surface and so lose the least to it. */
public final class TileShapes {
    /** Transforms and coarser grids halve a side several times. */
    private static final int ALIGNMENT = 16;

    /** How often a source's chunk may be unpacked for different tiles. Unpacking is several times faster than a tile. */
    private static final double REREADS = 4;

    private TileShapes() {}

    /** A box of at most the given number of values that cuts a shape into nearly equal tiles. */
    public static Shape atMost(Shape shape, long values) {
        int[] ones = IntStream.generate(() -> 1).limit(shape.modes()).toArray();
        return atMost(shape, values, Shape.of(ones), ones);
    }

    /** As above, where the box gives up its proportions rather than cut the source's chunks into many pieces. */
    public static Shape atMost(Shape shape, long values, Shape chunk, int... proportions) {
        Shape tile = shape;
        while (tile.count() > values) {
            Shape current = tile;
            List<Shape> cuts = IntStream.range(0, shape.modes())
                    .filter(mode -> current.size(mode) > 1)
                    .boxed()
                    .sorted(Comparator.comparingDouble(mode -> (double) -current.size(mode) / proportions[mode]))
                    .map(mode -> current.withSize(mode, shorter(shape.size(mode), current.size(mode))))
                    .toList();
            tile = cuts.stream()
                    .filter(cut -> rereads(cut, chunk) <= REREADS)
                    .findFirst()
                    .orElse(cuts.get(0));
        }
        return tile;
    }

    private static double rereads(Shape tile, Shape chunk) {
        double pieces = 1;
        for (int mode = 0; mode < tile.modes(); mode++) {
            pieces *= Math.max(1, (double) chunk.size(mode) / (double) tile.size(mode));
        }
        return pieces;
    }

    /** The next side below the current one that cuts a mode evenly. */
    private static long shorter(long size, long current) {
        long unit = current > 8 * ALIGNMENT ? ALIGNMENT : 1;
        long limit = (current - 1 - current / 64) / unit * unit;
        long even = (size - 1) / ((size - 1) / limit + 1) + 1;
        return (even + unit - 1) / unit * unit;
    }
}
