package org.mrtf.api.internal;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;

/** Tells which cells of an array are gaps, as {@link ArrayInfo} defines them. */
public final class GapRule {
    private final ValueType type;
    private final long[] fillBits;
    private final @Nullable ValidRange range;
    private final boolean declared;

    /** The bits of a value without the sign of a float. */
    private final long magnitude;

    private final long infinity;

    public GapRule(ArrayInfo info) {
        this.type = info.type();
        this.fillBits = info.fillBits().stream().mapToLong(Long::longValue).toArray();
        this.range = info.validRange().orElse(null);
        this.declared = info.declaresGaps();
        this.magnitude = type.isFloat() ? (1L << (Byte.SIZE * type.bytes() - 1)) - 1 : -1;
        this.infinity = type == ValueType.FLOAT16 ? 0x7c00 : type == ValueType.FLOAT32 ? 0x7f800000 : 0x7ffL << 52;
    }

    /** Whether the array can have gaps at all. */
    public boolean isNeeded() {
        return declared || type.isFloat();
    }

    /** Whether a value marks a gap wherever it stands. The two zeros of a float are equal, so one stands for both. */
    public boolean isGapValue(long bits) {
        for (long fill : fillBits) {
            if (bits == fill || ((bits | fill) & magnitude) == 0) {
                return true;
            }
        }
        return (type.isFloat() && (bits & magnitude) >= infinity) || (range != null && !range.contains(type, bits));
    }

    /** Whether a cell, whose value the caller has already read, is a gap. */
    public boolean isGap(TypedArray array, int index, double value) {
        return !Double.isFinite(value) || (declared && (array.isMasked(index) || isGapValue(array.bits(index))));
    }
}
