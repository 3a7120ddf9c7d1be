package org.mrtf.codec;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.corrections.GapCells;

/** The cells of a tile that hold no data, as {@link ArrayInfo} defines them, with their exact bits. It is immutable. */
public final class Gaps {
    /** No gaps, in an array that declares none. */
    public static final Gaps NONE = new Gaps(ExactCells.EMPTY, ExactCells.EMPTY, null);

    private final ExactCells exact;
    private final ExactCells unmasked;
    private final @Nullable GapRule rule;

    Gaps(ExactCells exact, ExactCells unmasked, @Nullable GapRule rule) {
        this.exact = exact;
        this.unmasked = unmasked;
        this.rule = rule;
    }

    /** The gaps among some values. The fill values are as {@link ArrayInfo#fillBits} gives them. */
    public static Gaps find(TypedArray values, List<Long> fillBits) {
        return of(values, ArrayInfo.of(values.shape(), values.type()).withFillBits(fillBits));
    }

    /** The gaps among some of an array's values, by its fill values, its valid range and the values' mask. */
    public static Gaps of(TypedArray values, ArrayInfo array) {
        GapRule rule = new GapRule(array);
        BitSet cells = new BitSet();
        BitSet unmasked = new BitSet();
        int count = rule.isNeeded() ? values.count() : 0;
        for (int cell = 0; cell < count; cell++) {
            if (rule.isGap(values, cell, values.get(cell))) {
                cells.set(cell);
                if (array.isMasked() && !values.isMasked(cell)) {
                    unmasked.set(cell);
                }
            }
        }
        return new Gaps(ExactCells.of(cells, values::bits), ExactCells.of(unmasked, cell -> 0), rule);
    }

    /** The gaps of a tile that is known to have none. Its cells are still kept from becoming gaps of the array. */
    public static Gaps noneIn(ArrayInfo array) {
        return new Gaps(ExactCells.EMPTY, ExactCells.EMPTY, new GapRule(array));
    }

    /** The positions of these gaps and the rule by which they were found, for values of a type. */
    GapCells located(ValueType type) {
        return new GapCells(exact.cells(), rule == null ? new GapRule(ArrayInfo.of(Shape.of(1), type)) : rule);
    }

    /** In an array with a mask, the gaps that are not masked. There are seldom any, so a file lists these. */
    ExactCells unmasked() {
        return unmasked;
    }

    ExactCells exact() {
        return exact;
    }

    public boolean isEmpty() {
        return exact.isEmpty();
    }

    public int count() {
        return exact.cells().cardinality();
    }

    /** Whether the cell at a row-major position of the tile is a gap. */
    public boolean contains(int cell) {
        return exact.cells().get(cell);
    }

    /** A new set of the row-major positions of the gaps. */
    public BitSet mask() {
        return (BitSet) exact.cells().clone();
    }
}
