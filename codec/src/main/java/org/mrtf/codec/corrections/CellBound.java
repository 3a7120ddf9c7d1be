package org.mrtf.codec.corrections;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.OrderedBits;
import org.mrtf.codec.integers.ScaledCells;

/** Tells whether the bits that a cell would come back with are within a bound. One thread uses it. */
public final class CellBound {
    private final TypedArray original;
    private final GapRule gaps;
    private final @Nullable Clamp clamp;
    private final double bound;
    private final OrderedBits keys;
    private final TypedArray cell;

    private boolean clamped;

    // What isSurelyAccepted compares with.
    private final double room;
    private final double relativeRounding;
    private final boolean clampsToData;
    private final boolean nearGaps;
    private final double lowest;
    private final double highest;

    public CellBound(TypedArray original, GapCells gaps, @Nullable Clamp clamp, double bound) {
        this.original = original;
        this.gaps = gaps.rule();
        this.clamp = clamp;
        this.bound = bound;
        this.keys = new OrderedBits(original.type());
        this.cell = TypedArray.zeros(Shape.of(1), original.type());
        ValueType type = original.type();
        this.relativeRounding = type.isFloat() ? Math.scalb(1.001, -RoundingMargin.precision(type)) : 0;
        this.room = type.isFloat()
                ? (bound == 0 ? -1 : bound * (1 - 0x1p-40) - RoundingMargin.finest(type))
                : (ScaledCells.suits(type) ? Math.floor(bound) + 0.5 - 0x1p-30 : -1);
        // A clamp whose ends are data keeps every cell within the valid range, so that only fill values are left to
        // avoid.
        this.clampsToData = clamp != null
                && !this.gaps.isGapValue(clamp.range().minBits())
                && !this.gaps.isGapValue(clamp.range().maxBits());
        this.nearGaps = mayMeetGaps(-Double.MAX_VALUE, Double.MAX_VALUE);
        this.lowest = clamp == null ? Double.NEGATIVE_INFINITY : clamp.min();
        this.highest = clamp == null ? Double.POSITIVE_INFINITY : clamp.max();
    }

    /**
     * A quick test that settles most cells: whether anything within some slack of a value is accepted once it is rounded. It leaves
     * the first value outside the clamp to {@link #accepts}, which notes that the clamp is needed.
     */
    public boolean isSurelyAccepted(double wanted, double value, double slack) {
        return Math.abs(value - wanted) + slack + relativeRounding * Math.abs(value) < room
                && isInsideClamp(wanted)
                && (clamped || isInsideClamp(value))
                && !(nearGaps && mayMeetGaps(wanted - bound, wanted + bound));
    }

    private boolean mayMeetGaps(double from, double to) {
        return clampsToData ? gaps.hasFillBetween(from, to) : !gaps.isDataBetween(from, to);
    }

    private boolean isInsideClamp(double value) {
        return value >= lowest && value <= highest;
    }

    /** The bits of a value, rounded to the source's type. */
    long round(double value) {
        cell.set(0, value);
        return cell.bits(0);
    }

    /**
     * Whether some bits are within the bound of a cell, before and after any clamp, and come back as no gap. A bound of 0
     * asks for the same bits.
     */
    public boolean accepts(int position, long bits) {
        double value = valueOf(bits);
        if (value > lowest && value < highest && !gaps.mayBeGapValue(value)) {
            return isWithin(position, bits);
        }
        long inRange = clamp == null ? bits : clamp.apply(bits);
        boolean accepted = isWithin(position, bits) && isWithin(position, inRange) && !gaps.isGapValue(inRange);
        clamped |= accepted && inRange != bits;
        return accepted;
    }

    /** Whether a value before rounding is within the bound. That is asked of floats only, for which arithmetic sees it. */
    boolean acceptsUnrounded(int position, double value, double slack) {
        return bound == 0 || !keys.type().isFloat() || Math.abs(value - original.get(position)) + slack <= bound;
    }

    /** Whether the clamp has changed any bits that were accepted. */
    public boolean needsClamp() {
        return clamped;
    }

    private double valueOf(long bits) {
        cell.setBits(0, bits);
        return cell.get(0);
    }

    private boolean isWithin(int position, long bits) {
        if (bits == original.bits(position)) {
            return true;
        }
        if (keys.type().isFloat()) {
            return bound > 0 && Math.abs(valueOf(bits) - original.get(position)) <= bound;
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
    public long replacement(int position, long bits) {
        long key = keys.of(bits);
        cell.setBits(0, keys.bits(key + Integer.signum(Long.compare(keys.of(original.bits(position)), key))));
        long neighbour = clamp == null ? cell.bits(0) : clamp.apply(cell.bits(0));
        return gaps.isGapValue(bits) && !gaps.isGapValue(neighbour) && accepts(position, neighbour)
                ? neighbour
                : original.bits(position);
    }
}
