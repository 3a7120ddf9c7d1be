package org.mrtf.io.hdf5;

import org.mrtf.io.core.Packet;

/** Builds the collection in which an HDF5 file keeps values of variable length. */
final class GlobalHeap {
    static final int REFERENCE_BYTES = 16;
    private static final int LEAST_BYTES = 4096;

    private final long address;
    private final Packet objects = Packet.littleEndian();
    private int count;

    GlobalHeap(long address) {
        this.address = address;
    }

    Packet text(String text) {
        Packet bytes = Packet.littleEndian().put(text);
        return add(bytes, bytes.size());
    }

    /** Stores a sequence of {@code length} items, and returns what refers to it. */
    Packet add(Packet items, int length) {
        objects.put(2, ++count, 0).put(4, 0).put(8, items.size()).put(items).align(8);
        return Packet.littleEndian().put(4, length).put(8, address).put(4, count);
    }

    Packet toPacket() {
        int size = Math.max(LEAST_BYTES, objects.size() + 32);
        // Object 0 is the free space, its own header included.
        return Packet.littleEndian()
                .put("GCOL")
                .put(4, 1)
                .put(8, size)
                .put(objects)
                .put(8, 0, size - 16L - objects.size())
                .align(size);
    }
}
