package org.mrtf.codec.corrections;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.container.MemoryBudget;

/** Cells of a tile whose bits are known exactly: its gaps, or its replacements. It is immutable. */
public final class ExactCells {
    public static final ExactCells EMPTY = new ExactCells(new BitSet(), new int[0], new long[0]);

    /** A run's cell and bits, twice over while their arrays grow. */
    private static final long RUN_BYTES = 2 * (Integer.BYTES + Long.BYTES);

    private final BitSet cells;
    /** The cells at which the bits change, and the bits from there on. */
    private final int[] changes;

    private final long[] bits;

    private ExactCells(BitSet cells, int[] changes, long[] bits) {
        this.cells = cells;
        this.changes = changes;
        this.bits = bits;
    }

    /** Takes over a set of cells, and asks for the bits of each in order. */
    public static ExactCells of(BitSet cells, IntToLongFunction bitsOfCell) {
        return of(cells, bitsOfCell, MemoryBudget.unlimited());
    }

    static ExactCells of(BitSet cells, IntToLongFunction bitsOfCell, MemoryBudget memory) {
        IntStream.Builder changes = IntStream.builder();
        LongStream.Builder bits = LongStream.builder();
        long last = 0;
        int first = cells.nextSetBit(0);
        for (int cell = first; cell >= 0; cell = cells.nextSetBit(cell + 1)) {
            long next = bitsOfCell.applyAsLong(cell);
            if (cell == first || next != last) {
                memory.take(RUN_BYTES);
                changes.add(cell);
                bits.add(next);
            }
            last = next;
        }
        return new ExactCells(cells, changes.build().toArray(), bits.build().toArray());
    }

    /** The cells, which the caller must not change. */
    public BitSet cells() {
        return cells;
    }

    public boolean isEmpty() {
        return cells.isEmpty();
    }

    long bits(int cell) {
        int found = Arrays.binarySearch(changes, cell);
        return bits[found >= 0 ? found : -found - 2];
    }

    /** Visits the cells that lie in a region of the tile, with their positions in a region of another array. */
    public void forEach(Shape tile, Region region, Shape target, Region to, Visitor visitor) {
        if (isEmpty()) {
            return;
        }
        Runs.pair(tile, region, target, to, (start, position, length) -> {
            BitSet run = cells.get((int) start, (int) (start + length));
            for (int i = run.nextSetBit(0); i >= 0; i = run.nextSetBit(i + 1)) {
                visitor.visit((int) position + i, bits((int) start + i));
            }
        });
    }

    public interface Visitor {
        void visit(int position, long bits);
    }

    /** Whether every slice along a mode is the same. */
    boolean isConstantAlong(Shape shape, int mode) {
        int inner = (int) shape.count(mode + 1, shape.modes());
        int span = inner * shape.intSize(mode);
        long inFirstSlices = 0;
        long all = 0;
        for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1), all++) {
            if (cell % span < inner) {
                inFirstSlices++;
            } else if (!cells.get(cell - inner) || bits(cell) != bits(cell - inner)) {
                return false;
            }
        }
        return all == inFirstSlices * shape.size(mode);
    }

    /** This set with one mode cut down to its first slice, or stretched from its only one. */
    ExactCells resized(Shape shape, int mode, int size, MemoryBudget memory) {
        int inner = (int) shape.count(mode + 1, shape.modes());
        int oldSpan = inner * shape.intSize(mode);
        int span = inner * size;
        BitSet result = new BitSet();
        for (int start = cells.nextSetBit(0); start >= 0; ) {
            int end = cells.nextClearBit(start);
            for (int outer = start / oldSpan; outer <= (end - 1) / oldSpan; outer++) {
                int from = Math.max(start - outer * oldSpan, 0);
                int to = Math.min(end - outer * oldSpan, inner);
                for (int slice = 0; from < to && slice < size; slice++) {
                    result.set(outer * span + slice * inner + from, outer * span + slice * inner + to);
                }
            }
            start = cells.nextSetBit(end);
        }
        return bits.length == 1
                ? new ExactCells(result, new int[1], bits)
                : of(result, cell -> bits(cell / span * oldSpan + cell % inner), memory);
    }
}
