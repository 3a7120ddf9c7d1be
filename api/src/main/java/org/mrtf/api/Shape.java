package org.mrtf.api;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The size of each mode. A shape may have more entries than a {@code long} can count; a scalar's has no modes. */
public final class Shape {
    private final long[] sizes;

    private Shape(long[] sizes) {
        for (long size : sizes) {
            if (size < 1) {
                throw new IllegalArgumentException("every size must be at least 1, not " + Arrays.toString(sizes));
            }
        }
        this.sizes = sizes;
    }

    public static Shape of(long... sizes) {
        return new Shape(sizes.clone());
    }

    public static Shape of(int[] sizes) {
        return new Shape(Arrays.stream(sizes).asLongStream().toArray());
    }

    /** The number of modes, which NumPy calls dimensions. */
    public int modes() {
        return sizes.length;
    }

    public long size(int mode) {
        return sizes[mode];
    }

    /** The size of a mode that is held in memory, as those of dense tensors and of base formats are. */
    public int intSize(int mode) {
        if (sizes[mode] > Integer.MAX_VALUE) {
            throw new MrtfException("mode " + mode + " of shape " + this + " is too long for one tensor; use tiles");
        }
        return (int) sizes[mode];
    }

    public long[] sizes() {
        return sizes.clone();
    }

    /** The number of entries, or {@link Long#MAX_VALUE} if there are more than that. */
    public long count() {
        return count(0, sizes.length);
    }

    /** The product of the sizes of the modes {@code from} to {@code to - 1}, saturating as {@link #count()} does. */
    public long count(int from, int to) {
        long count = 1;
        for (int mode = from; mode < to; mode++) {
            if (count > Long.MAX_VALUE / sizes[mode]) {
                return Long.MAX_VALUE;
            }
            count *= sizes[mode];
        }
        return count;
    }

    /** The number of entries, however large. */
    public BigInteger exactCount() {
        return Arrays.stream(sizes).mapToObj(BigInteger::valueOf).reduce(BigInteger.ONE, BigInteger::multiply);
    }

    /** This shape with the size of one mode replaced. */
    public Shape withSize(int mode, long size) {
        long[] changed = sizes.clone();
        changed[mode] = size;
        return new Shape(changed);
    }

    /** The shape whose mode {@code i} is this one's mode {@code order[i]}. */
    public Shape permute(int... order) {
        int[] sorted = order.clone();
        Arrays.sort(sorted);
        if (!Arrays.equals(sorted, IntStream.range(0, modes()).toArray())) {
            throw new IllegalArgumentException(Arrays.toString(order) + " is not an order of " + modes() + " modes");
        }
        return new Shape(Arrays.stream(order).mapToLong(mode -> sizes[mode]).toArray());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shape shape && Arrays.equals(sizes, shape.sizes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(sizes);
    }

    /** The sizes as in {@code 192x288x384}, or {@code scalar}. */
    @Override
    public String toString() {
        return sizes.length == 0
                ? "scalar"
                : Arrays.stream(sizes).mapToObj(Long::toString).collect(Collectors.joining("x"));
    }
}
