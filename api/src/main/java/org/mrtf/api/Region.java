package org.mrtf.api;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A box of indices: a start and a size in every mode. */
public final class Region {
    private final long[] start;
    private final Shape shape;

    private Region(long[] start, Shape shape) {
        if (start.length != shape.modes() || Arrays.stream(start).anyMatch(index -> index < 0)) {
            throw new IllegalArgumentException(
                    "a region of shape " + shape + " cannot start at " + Arrays.toString(start));
        }
        this.start = start;
        this.shape = shape;
    }

    /** The box of a shape whose first entry has the given index. */
    public static Region of(long[] start, Shape shape) {
        return new Region(start.clone(), shape);
    }

    /** The whole of an array. */
    public static Region all(Shape shape) {
        return new Region(new long[shape.modes()], shape);
    }

    public Shape shape() {
        return shape;
    }

    public long start(int mode) {
        return start[mode];
    }

    /** The first index past the region. */
    public long end(int mode) {
        return start[mode] + shape.size(mode);
    }

    /** This region with one mode's indices replaced by {@code from} to {@code to - 1}. */
    public Region withRange(int mode, long from, long to) {
        long[] moved = start.clone();
        moved[mode] = from;
        return new Region(moved, shape.withSize(mode, to - from));
    }

    /** The indices that lie in both regions, if any. */
    public Optional<Region> intersect(Region other) {
        Region common = this;
        for (int mode = 0; mode < start.length; mode++) {
            long from = Math.max(start[mode], other.start[mode]);
            long to = Math.min(end(mode), other.end(mode));
            if (from >= to) {
                return Optional.empty();
            }
            common = common.withRange(mode, from, to);
        }
        return Optional.of(common);
    }

    /** The same box, counted from the start of a region that holds it. */
    public Region relativeTo(Region outer) {
        long[] moved = new long[start.length];
        Arrays.setAll(moved, mode -> start[mode] - outer.start[mode]);
        return new Region(moved, shape);
    }

    /** The same box counted from the origin, if this one is counted from the start of another region. */
    public Region placedIn(Region outer) {
        long[] moved = new long[start.length];
        Arrays.setAll(moved, mode -> start[mode] + outer.start[mode]);
        return new Region(moved, shape);
    }

    /** Throws an {@link MrtfException} unless the region lies inside an array of the given shape. */
    public void requireInside(Shape array) {
        if (array.modes() != start.length
                || IntStream.range(0, start.length)
                        .anyMatch(mode -> start[mode] > array.size(mode) - shape.size(mode))) {
            throw new MrtfException(
                    "region " + this + " does not lie inside shape " + array + "; choose one that does");
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Region region && Arrays.equals(start, region.start) && shape.equals(region.shape);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(start) + shape.hashCode();
    }

    /** The region as NumPy slices. */
    @Override
    public String toString() {
        return IntStream.range(0, start.length)
                .mapToObj(mode -> start[mode] + ":" + end(mode))
                .collect(Collectors.joining(","));
    }
}
