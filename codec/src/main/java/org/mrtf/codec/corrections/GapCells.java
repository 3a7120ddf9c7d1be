package org.mrtf.codec.corrections;

import java.util.BitSet;
import java.util.Optional;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;

/**
 * Where a tile's gaps are, for the encoders that skip them.
 *
 * @param cells their row-major positions, which must not be changed
 * @param rule what makes a cell a gap, so that no other cell is turned into one
 */
public record GapCells(BitSet cells, GapRule rule) {
    /** The clamp that keeps the other cells within the rule's valid range, if it has one. */
    public Optional<Clamp> clamp(ValueType type) {
        return rule.dataRange().map(range -> new Clamp(type, range));
    }

    public boolean contains(int cell) {
        return cells.get(cell);
    }
}
