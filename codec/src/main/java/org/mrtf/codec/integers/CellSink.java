package org.mrtf.codec.integers;

/** Receives the integer of a cell, by its row-major position. Several threads call it, each for cells of its own. */
public interface CellSink {
    CellSink NONE = new CellSink() {
        @Override
        public void accept(int cell, long value) {}

        @Override
        public void acceptRun(int cell, long[] values, int offset, int count) {}
    };

    void accept(int cell, long value);

    /** Receives a run of cells, which a sink may take faster than one by one. */
    default void acceptRun(int cell, long[] values, int offset, int count) {
        for (int i = 0; i < count; i++) {
            accept(cell + i, values[offset + i]);
        }
    }
}
