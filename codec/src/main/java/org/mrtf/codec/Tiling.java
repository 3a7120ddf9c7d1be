package org.mrtf.codec;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;

/** An array cut into boxes of one shape, the last of a mode being short. Tiles are numbered in row-major order. */
public final class Tiling {
    private final Shape shape;
    private final Shape tileShape;
    private final Shape counts;

    private Tiling(Shape shape, Shape tileShape, Shape counts) {
        this.shape = shape;
        this.tileShape = tileShape;
        this.counts = counts;
    }

    /** Tiles of a shape, which is cut down to the array's where it is larger. */
    public static Tiling of(Shape shape, Shape tileShape) {
        if (tileShape.modes() != shape.modes()) {
            throw new MrtfException(
                    "tiles of shape " + tileShape + " do not fit shape " + shape + "; give a size for each mode");
        }
        long[] sizes = new long[shape.modes()];
        long[] counts = new long[shape.modes()];
        for (int mode = 0; mode < sizes.length; mode++) {
            sizes[mode] = Math.min(tileShape.size(mode), shape.size(mode));
            counts[mode] = (shape.size(mode) - 1) / sizes[mode] + 1;
        }
        return new Tiling(shape, Shape.of(sizes), Shape.of(counts));
    }

    /** The whole array as one tile. */
    public static Tiling whole(Shape shape) {
        return of(shape, shape);
    }

    /** Tiles that follow each other in memory and hold at most the given number of values. */
    public static Tiling slabs(Shape shape, long values) {
        long[] sizes = shape.sizes();
        long room = values;
        for (int mode = sizes.length - 1; mode >= 0; mode--) {
            sizes[mode] = Math.max(1, Math.min(sizes[mode], room));
            room /= shape.size(mode);
        }
        return of(shape, Shape.of(sizes));
    }

    public Shape shape() {
        return shape;
    }

    public Shape tileShape() {
        return tileShape;
    }

    /** The number of tiles, or {@link Long#MAX_VALUE} if there are more than that. */
    public long count() {
        return counts.count();
    }

    public Region region(long tile) {
        long rest = Objects.checkIndex(tile, count());
        long[] start = new long[shape.modes()];
        long[] sizes = new long[shape.modes()];
        for (int mode = start.length - 1; mode >= 0; mode--) {
            start[mode] = rest % counts.size(mode) * tileShape.size(mode);
            sizes[mode] = Math.min(tileShape.size(mode), shape.size(mode) - start[mode]);
            rest /= counts.size(mode);
        }
        return Region.of(start, Shape.of(sizes));
    }

    /** The tiles that a region touches, in order. */
    public long[] tilesIn(Region region) {
        region.requireInside(shape);
        long[] tiles = {0};
        for (int mode = 0; mode < shape.modes(); mode++) {
            long first = region.start(mode) / tileShape.size(mode);
            int span = Math.toIntExact((region.end(mode) - 1) / tileShape.size(mode) - first + 1);
            long[] longer = new long[Math.multiplyExact(tiles.length, span)];
            for (int i = 0; i < longer.length; i++) {
                longer[i] = tiles[i / span] * counts.size(mode) + first + i % span;
            }
            tiles = longer;
        }
        return tiles;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tiling tiling && shape.equals(tiling.shape) && tileShape.equals(tiling.tileShape);
    }

    @Override
    public int hashCode() {
        return 31 * shape.hashCode() + tileShape.hashCode();
    }

    @Override
    public String toString() {
        return shape + " in tiles of " + tileShape;
    }
}
