package org.mrtf.io.hdf5;

import java.io.IOException;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;
import org.mrtf.io.core.FieldBuffer;

/** Hands out the addresses of a file that is being written, and keeps its global heap of values of variable length. */
final class FileSpace {
    static final int REFERENCE_BYTES = 16;
    private static final int LEAST_COLLECTION_BYTES = 4096;
    private static final int HEADER_BYTES = 16;

    private final @Nullable FileChannel file;
    private long end;
    private FieldBuffer collection = FieldBuffer.littleEndian();
    private long collectionAddress;
    private int collectionBytes;
    private int objects;

    /** The space from an address on. Without a file nothing is written, which serves to measure a header. */
    FileSpace(@Nullable FileChannel file, long start) {
        this.file = file;
        this.end = start;
    }

    long allocate(long bytes) {
        end += bytes;
        return end - bytes;
    }

    long append(FieldBuffer block) throws IOException {
        long address = allocate(block.size());
        write(address, block);
        return address;
    }

    void write(long address, FieldBuffer block) throws IOException {
        if (file != null) {
            block.writeTo(file, address);
        }
    }

    /** Stores a sequence of {@code count} items in the global heap, and returns what refers to it. */
    FieldBuffer sequence(byte[] items, int count) throws IOException {
        // There is always room left for the header of the free space.
        int needed = 2 * HEADER_BYTES + (items.length + 7) / 8 * 8;
        if (collection.size() + needed > collectionBytes) {
            flushCollection();
            collectionBytes = Math.max(LEAST_COLLECTION_BYTES, HEADER_BYTES + needed);
            collectionAddress = allocate(collectionBytes);
            collection = FieldBuffer.littleEndian().put("GCOL").put(4, 1).put(8, collectionBytes);
            objects = 0;
        }
        collection
                .put(2, ++objects, 0)
                .put(4, 0)
                .put(8, items.length)
                .put(items)
                .align(8);
        return FieldBuffer.littleEndian()
                .put(4, count)
                .put(8, collectionAddress)
                .put(4, objects);
    }

    private void flushCollection() throws IOException {
        if (objects > 0) {
            // Object 0 is the free space, its own header included.
            int free = collectionBytes - collection.size();
            write(collectionAddress, collection.put(8, 0, free).align(collectionBytes));
        }
    }

    /** Writes what is pending, and returns the length of the file. */
    long finish() throws IOException {
        flushCollection();
        return end;
    }
}
