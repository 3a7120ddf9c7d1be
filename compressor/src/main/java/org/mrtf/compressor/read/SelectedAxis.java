package org.mrtf.compressor.read;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Packing;
import org.mrtf.api.Shape;

/**
 * How one mode of a view comes from a mode of the file: a slice of it, in blocks.
 *
 * @param factor the length of a block; the last may be short
 */
public record SelectedAxis(Slice slice, int factor) {
    /**
     * The positions of a slice that lie in one tile.
     *
     * @param first the first position
     * @param indices their indices in the tile
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, hashed or changed.
    public record Overlap(long first, int[] indices) {
        int lowest() {
            return Math.min(indices[0], indices[indices.length - 1]);
        }

        int highest() {
            return Math.max(indices[0], indices[indices.length - 1]);
        }
    }

    public long size() {
        return (slice.count() - 1) / factor + 1;
    }

    /** The axis of this one's cells {@code from} to {@code to - 1}. */
    SelectedAxis range(long from, long to) {
        long first = from * factor;
        long count = Math.min(slice.count(), to * factor) - first;
        return new SelectedAxis(new Slice(slice.index(first), slice.step(), count, slice.dropped()), factor);
    }

    long lowest() {
        return Math.min(slice.start(), slice.index(slice.count() - 1));
    }

    long highest() {
        return Math.max(slice.start(), slice.index(slice.count() - 1));
    }

    /** What the indices {@code from} to {@code to - 1} of the file hold of this axis; a long step may skip them. */
    public Optional<Overlap> overlap(long from, long to) {
        long step = slice.step();
        long near = (step > 0 ? from : to - 1) - slice.start();
        long far = (step > 0 ? to - 1 : from) - slice.start();
        long first = Math.max(0, -Math.floorDiv(-near, step));
        long last = Math.min(slice.count() - 1, Math.floorDiv(far, step));
        if (first > last) {
            return Optional.empty();
        }
        int[] indices = new int[DenseTensor.countOf(Shape.of(last - first + 1))];
        Arrays.setAll(indices, i -> (int) (slice.index(first + i) - from));
        return Optional.of(new Overlap(first, indices));
    }

    long firstCell(Overlap overlap) {
        return overlap.first / factor;
    }

    long endCell(Overlap overlap) {
        return (overlap.first + overlap.indices.length - 1) / factor + 1;
    }

    /** The map from a box of a tile, which starts at the given index, to the tile's share of each block's mean. */
    ModeMap map(Overlap overlap, int boxStart, int boxSize) {
        int length = overlap.indices.length;
        ModeMap selected = ModeMap.select(
                boxSize, Arrays.stream(overlap.indices).map(i -> i - boxStart).toArray());
        if (factor == 1) {
            return selected;
        }
        int cells = (int) (endCell(overlap) - firstCell(overlap));
        int[] bounds = new int[cells + 1];
        double[] shares = new double[cells];
        for (int i = 0; i < cells; i++) {
            long start = (firstCell(overlap) + i) * factor;
            bounds[i + 1] = (int) Math.min(length, start + factor - overlap.first);
            shares[i] = (double) (bounds[i + 1] - bounds[i]) / (double) Math.min(factor, slice.count() - start);
        }
        return selected.andThen(ModeMap.means(length, bounds)).andThen(ModeMap.diagonal(shares));
    }

    /** The labels of this axis, from those of the file's mode. A block is named by its first and its last. */
    List<String> labels(List<String> all) {
        return LongStream.range(0, size())
                .mapToObj(cell -> range(cell, cell + 1).slice)
                .map(block -> all.get((int) block.start())
                        + (block.count() == 1 ? "" : " to " + all.get((int) block.index(block.count() - 1))))
                .toList();
    }

    /** The entry that all the indices of each block share, from a list for the file's mode; none if some differ. */
    Optional<List<String>> commonEntries(List<String> all) {
        List<String> firsts = LongStream.range(0, size())
                .mapToObj(cell -> all.get((int) slice.index(cell * factor)))
                .toList();
        return Optional.of(firsts)
                .filter(shared -> LongStream.range(0, slice.count())
                        .allMatch(i -> all.get((int) slice.index(i)).equals(shared.get((int) (i / factor)))));
    }

    /** The packing of the indices that this axis takes, before any blocks are formed, as that of a given mode. */
    Packing packing(Packing whole, int mode) {
        return Packing.along(
                mode,
                LongStream.range(0, slice.count())
                        .mapToDouble(i -> whole.scale(slice.index(i)))
                        .toArray(),
                LongStream.range(0, slice.count())
                        .mapToDouble(i -> whole.offset(slice.index(i)))
                        .toArray());
    }

    /** The coordinates of this axis, from those of the file's mode. */
    double[] coordinates(List<Double> all) {
        double[] means = new double[(int) size()];
        for (int cell = 0; cell < means.length; cell++) {
            Slice block = range(cell, cell + 1L).slice;
            means[cell] = LongStream.range(0, block.count())
                    .mapToDouble(i -> all.get((int) block.index(i)))
                    .average()
                    .orElseThrow();
        }
        return means;
    }
}
