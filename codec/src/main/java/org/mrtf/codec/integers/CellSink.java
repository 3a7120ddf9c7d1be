package org.mrtf.codec.integers;

/** Receives the integer of a cell, by its row-major position. Several threads call it, each for cells of its own. */
public interface CellSink {
    void accept(int cell, long value);
}
