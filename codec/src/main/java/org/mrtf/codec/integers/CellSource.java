package org.mrtf.codec.integers;

import java.util.LongSummaryStatistics;
import java.util.Optional;

/** Gives the integer of a cell, by its row-major position. Several threads call it. */
public interface CellSource {
    long get(int cell);

    /** Two numbers between which all integers that count are known to lie, so that they need not be searched. */
    default Optional<LongSummaryStatistics> range() {
        return Optional.empty();
    }

    /** Gives a run of cells, which a source may do faster than one by one. */
    default void read(int cell, long[] into, int offset, int count) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = get(cell + i);
        }
    }
}
