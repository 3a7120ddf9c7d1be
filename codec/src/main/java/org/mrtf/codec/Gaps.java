package org.mrtf.codec;

import java.util.BitSet;
import java.util.List;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** The cells of a tile that are NaN, infinite or a fill value, with their exact bits. It is immutable. */
public final class Gaps {
    /** No gaps, and no fill values. */
    public static final Gaps NONE = new Gaps(Patch.EMPTY, new long[0]);

    private final Patch patch;
    private final long[] fillBits;

    Gaps(Patch patch, long[] fillBits) {
        this.patch = patch;
        this.fillBits = fillBits;
    }

    /** The gaps among some values. The fill values are as {@link ArrayInfo#fillBits} gives them. */
    public static Gaps find(TypedArray values, List<Long> fillBits) {
        ValueType type = values.type();
        Gaps rule =
                new Gaps(Patch.EMPTY, fillBits.stream().mapToLong(bits -> bits).toArray());
        BitSet cells = new BitSet();
        int count = type.isFloat() || !fillBits.isEmpty() ? values.count() : 0;
        for (int cell = 0; cell < count; cell++) {
            if (rule.isGap(type, values.bits(cell))) {
                cells.set(cell);
            }
        }
        return new Gaps(Patch.of(cells, values::bits), rule.fillBits);
    }

    /** Whether a value would be taken for a gap. The two zeros of a float are equal, so one can stand for both. */
    boolean isGap(ValueType type, long bits) {
        long magnitude = type.isFloat() ? (1L << (8 * type.bytes() - 1)) - 1 : -1;
        for (long fill : fillBits) {
            if (bits == fill || ((bits | fill) & magnitude) == 0) {
                return true;
            }
        }
        long infinity = type == ValueType.FLOAT16 ? 0x7c00 : type == ValueType.FLOAT32 ? 0x7f800000 : 0x7ffL << 52;
        return type.isFloat() && (bits & magnitude) >= infinity;
    }

    Patch patch() {
        return patch;
    }

    public boolean isEmpty() {
        return patch.isEmpty();
    }

    public int count() {
        return patch.cells().cardinality();
    }

    /** Whether the cell at a row-major position of the tile is a gap. */
    public boolean contains(int cell) {
        return patch.cells().get(cell);
    }

    /** A new set of the row-major positions of the gaps. */
    public BitSet mask() {
        return (BitSet) patch.cells().clone();
    }
}
