package org.mrtf.codec.integers;

import java.util.BitSet;
import org.mrtf.api.Shape;

/**
 * An array of integers to be coded.
 *
 * @param values the integer at each row-major position
 * @param skipped the cells that are not coded, which the reader must know
 * @param free the cells that may come back with any value
 */
public record IntegerField(Shape shape, CellSource values, BitSet skipped, BitSet free) {
    boolean counts(int cell) {
        return !skipped.get(cell) && !free.get(cell);
    }
}
