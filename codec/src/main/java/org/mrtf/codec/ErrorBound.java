package org.mrtf.codec;

import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/** Judges what a cell would come back as. One thread uses it. */
final class ErrorBound {
    private final TypedArray original;
    private final Gaps gaps;
    private final double bound;
    private final Keys keys;
    private final TypedArray cell;

    ErrorBound(TypedArray original, Gaps gaps, double bound) {
        this.original = original;
        this.gaps = gaps;
        this.bound = bound;
        this.keys = new Keys(original.type());
        this.cell = TypedArray.zeros(Shape.of(1), original.type());
    }

    /** The bits of a value, rounded to the source's type. */
    long round(double value) {
        cell.set(0, value);
        return cell.bits(0);
    }

    /** Whether some bits are within the bound of a cell and are no gap. A bound of 0 asks for the same bits. */
    boolean accepts(int position, long bits) {
        return bits == original.bits(position) || (isWithin(position, bits) && !gaps.isGap(keys.type(), bits));
    }

    private boolean isWithin(int position, long bits) {
        if (keys.type().isFloat()) {
            cell.setBits(0, bits);
            return bound > 0 && Math.abs(cell.get(0) - original.get(position)) <= bound;
        }
        long key = keys.of(bits);
        long wanted = keys.of(original.bits(position));
        long distance = Math.max(key, wanted) - Math.min(key, wanted);
        return bound >= 0x1p64 || (distance >= 0 && distance <= (long) bound);
    }

    /**
     * What to put in place of bits that are not accepted. Where they only happen to be a fill value, its neighbour will
     * do, and costs less than the original since many cells share it.
     */
    long replacement(int position, long bits) {
        long key = keys.of(bits);
        cell.setBits(0, keys.bits(key + Integer.signum(Long.compare(keys.of(original.bits(position)), key))));
        long neighbour = cell.bits(0);
        return gaps.isGap(keys.type(), bits) && accepts(position, neighbour) ? neighbour : original.bits(position);
    }
}
