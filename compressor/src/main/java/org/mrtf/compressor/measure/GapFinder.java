package org.mrtf.compressor.measure;

import org.mrtf.api.ArrayInfo;
import org.mrtf.api.TypedArray;

/** Tells which cells of an array are gaps: NaN, infinite or equal to a fill value. */
public final class GapFinder {
    private final boolean floats;
    private final long[] fillBits;

    public GapFinder(ArrayInfo info) {
        this.floats = info.type().isFloat();
        this.fillBits = info.fillBits().stream().mapToLong(Long::longValue).toArray();
    }

    /** Whether the array can have gaps at all. */
    public boolean isNeeded() {
        return floats || fillBits.length > 0;
    }

    /** Whether a cell, whose value the caller has already read, is a gap. */
    public boolean isGap(TypedArray array, int index, double value) {
        if (!Double.isFinite(value)) {
            return true;
        }
        for (long fill : fillBits) {
            if (array.bits(index) == fill) {
                return true;
            }
        }
        return false;
    }
}
