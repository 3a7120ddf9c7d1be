package org.mrtf.io.hdf5;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;

/**
 * Where the values of a dataset go: in one row-major run. A dataset that may grow must have chunks, so its run is cut
 * into some, and padded in the one mode that they cut unevenly.
 */
final class ValuePlacement {
    private static final long CHUNK_BYTES = 4 << 20;

    /** A chunk of a growing mode is at least so large, lest each record that is added later take a chunk. */
    private static final long LEAST_CHUNK_BYTES = 4096;

    /** The entries in a node of a B-tree of chunks, where the superblock does not say. */
    private static final int NODE_ENTRIES = 64;

    private final List<Long> sizes;
    private final long elementBytes;
    private final long[] chunk;
    private final long[] counts;
    private long address = Fields.UNDEFINED;

    ValuePlacement(Dataspace shape, long elementBytes) {
        this.sizes = shape.sizes();
        this.elementBytes = elementBytes;
        this.chunk = new long[shape.maxSizes().isEmpty() ? 0 : sizes.size()];
        this.counts = new long[chunk.length];
        long bytes = elementBytes;
        boolean whole = true;
        for (int mode = chunk.length - 1; mode >= 0; mode--) {
            long size = Math.max(1, sizes.get(mode));
            boolean record = mode == 0 && shape.maxSizes().get(0) < 0 && bytes >= LEAST_CHUNK_BYTES;
            counts[mode] = whole && !record ? (size - 1) / Math.max(1, CHUNK_BYTES / bytes) + 1 : size;
            chunk[mode] = (size - 1) / counts[mode] + 1;
            counts[mode] = (size - 1) / chunk[mode] + 1;
            whole &= counts[mode] == 1;
            bytes *= chunk[mode];
        }
    }

    boolean isChunked() {
        return chunk.length > 0;
    }

    /** Takes the space for an array of cells, and returns where they go in it. */
    Layout allocate(FileSpace space, ArrayInfo cells) throws IOException {
        Shape padded = cells.shape();
        for (int mode = 0; mode < chunk.length; mode++) {
            padded = padded.withSize(mode, counts[mode] * chunk[mode]);
        }
        long start =
                space.allocate(Math.multiplyExact(padded.count(), cells.type().bytes()));
        address = isChunked() ? index(space, start) : start;
        return Layout.rowMajor(ArrayInfo.of(padded, cells.type()), ByteOrder.LITTLE_ENDIAN, start);
    }

    /** The layout message. */
    FieldBuffer encode() {
        return isChunked()
                ? FieldBuffer.littleEndian()
                        .put(1, 3, 2, chunk.length + 1L)
                        .put(8, address)
                        .put(4, chunk)
                        .put(4, elementBytes)
                : FieldBuffer.littleEndian()
                        .put(1, 3, 1)
                        .put(8, address, sizes.stream().reduce(elementBytes, Math::multiplyExact));
    }

    /** Writes the B-tree of the chunks, level by level from its leaves, and returns its root. */
    private long index(FileSpace space, long firstChunk) throws IOException {
        long chunks = Shape.of(counts).count();
        int nodeBytes = 24 + key(0).size() + NODE_ENTRIES * (key(0).size() + 8);
        long firstChild = firstChunk;
        long childBytes = chunkBytes();
        for (long level = 0, span = 1; ; level++, span *= NODE_ENTRIES) {
            long children = (chunks - 1) / span + 1;
            long nodes = (children - 1) / NODE_ENTRIES + 1;
            long first = space.allocate(nodes * nodeBytes);
            for (long node = 0; node < nodes; node++) {
                long from = node * NODE_ENTRIES;
                long to = Math.min(children, from + NODE_ENTRIES);
                long at = first + node * nodeBytes;
                FieldBuffer out =
                        FieldBuffer.littleEndian().put("TREE").put(1, 1, level).put(2, to - from);
                out.put(
                        8,
                        node == 0 ? Fields.UNDEFINED : at - nodeBytes,
                        to == children ? Fields.UNDEFINED : at + nodeBytes);
                for (long child = from; child < to; child++) {
                    out.put(key(child * span)).put(8, firstChild + child * childBytes);
                }
                space.write(at, out.put(key(Math.min(chunks, to * span))).align(nodeBytes));
            }
            if (nodes == 1) {
                return first;
            }
            firstChild = first;
            childBytes = nodeBytes;
        }
    }

    /** A chunk's size, filter mask and first index. After the last chunk comes a key that lies just beyond it. */
    private FieldBuffer key(long number) {
        long chunks = Shape.of(counts).count();
        long[] start = new long[chunk.length];
        long rest = Math.min(number, chunks - 1);
        for (int mode = chunk.length - 1; mode >= 0; rest /= counts[mode--]) {
            start[mode] = rest % counts[mode] * chunk[mode];
        }
        return FieldBuffer.littleEndian()
                .put(4, number < chunks ? chunkBytes() : 0, 0)
                .put(8, start)
                .put(8, number < chunks ? 0 : elementBytes);
    }

    private long chunkBytes() {
        return Shape.of(chunk).count() * elementBytes;
    }
}
