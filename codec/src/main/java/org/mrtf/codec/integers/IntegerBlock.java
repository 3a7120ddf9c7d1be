package org.mrtf.codec.integers;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Runs;

/** The integers of one box of an array, while they are coded. */
final class IntegerBlock {
    private final Shape array;
    private final Region region;
    private final long[] values;
    private final byte @Nullable [] kinds;

    IntegerBlock(Shape array, Region region, BitSet skipped, BitSet free) {
        this.array = array;
        this.region = region;
        values = new long[(int) region.shape().count()];
        byte[] marks = skipped.isEmpty() && free.isEmpty() ? null : new byte[values.length];
        if (marks != null) {
            forCells((cell, i) -> marks[i] = skipped.get(cell)
                    ? IntegerRangeCoder.SKIPPED
                    : free.get(cell) ? IntegerRangeCoder.FREE : IntegerRangeCoder.CODED);
        }
        kinds = marks;
    }

    void takeFrom(CellSource source) {
        forCells((cell, i) -> values[i] = source.get(cell));
    }

    IntegerRangeCoder coder(IntegerLayout layout, BitCoder direction) {
        return new IntegerRangeCoder(layout, region.shape(), direction, values, kinds);
    }

    void giveTo(CellSink sink) {
        forCells((cell, i) -> {
            if (kinds == null || kinds[i] != IntegerRangeCoder.SKIPPED) {
                sink.accept(cell, values[i]);
            }
        });
    }

    private void forCells(CellVisitor visitor) {
        Runs.pair(array, region, region.shape(), Region.all(region.shape()), (cell, position, length) -> {
            for (int i = 0; i < length; i++) {
                visitor.visit((int) cell + i, (int) position + i);
            }
        });
    }

    private interface CellVisitor {
        void visit(int cell, int positionInBlock);
    }
}
