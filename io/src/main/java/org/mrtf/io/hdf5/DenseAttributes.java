package org.mrtf.io.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mrtf.io.core.FieldBuffer;

/** Writes attributes of any size, as the "huge" objects of a fractal heap that has no blocks of its own. */
final class DenseAttributes {
    private static final int HUGE_OBJECTS = 1;
    private static final int ATTRIBUTE_NAMES = 8;

    private DenseAttributes() {}

    /** Returns the addresses of the heap and of the index of names. */
    static FieldBuffer write(FileSpace space, Map<String, FieldBuffer> messages) throws IOException {
        List<FieldBuffer> objects = new ArrayList<>();
        Map<String, FieldBuffer> names =
                new TreeMap<>(Comparator.comparingLong(DenseAttributes::hash).thenComparing(Comparator.naturalOrder()));
        long bytes = 0;
        for (Map.Entry<String, FieldBuffer> message : messages.entrySet()) {
            int order = objects.size();
            FieldBuffer body = message.getValue();
            objects.add(FieldBuffer.littleEndian().put(8, space.append(body), body.size(), order + 1L));
            FieldBuffer id = FieldBuffer.littleEndian().put(1, 0x10).put(7, order + 1L);
            names.put(message.getKey(), id.put(1, 0).put(4, order, hash(message.getKey())));
            bytes += body.size();
        }
        // Identifiers of 8 bytes and no filters; no managed or tiny objects; and the library's usual table of blocks.
        FieldBuffer heap = FieldBuffer.littleEndian()
                .put("FRHP")
                .put(1, 0)
                .put(2, 8, 0)
                .put(1, 2)
                .put(4, 4096);
        heap.put(8, objects.size(), tree(space, HUGE_OBJECTS, objects), 0, Fields.UNDEFINED, 0, 0, 0, 0);
        heap.put(8, bytes, objects.size(), 0, 0);
        heap.put(2, 4)
                .put(8, 1024, 65536)
                .put(2, 40, 1)
                .put(8, Fields.UNDEFINED)
                .put(2, 0);
        return FieldBuffer.littleEndian()
                .put(
                        8,
                        space.append(ObjectHeader.withChecksum(heap)),
                        tree(space, ATTRIBUTE_NAMES, List.copyOf(names.values())));
    }

    private static long hash(String name) {
        return Integer.toUnsignedLong(ChecksumUtils.checksum(name.getBytes(StandardCharsets.UTF_8)));
    }

    /** A B-tree of version 2 whose one leaf is as large as it has to be. */
    private static long tree(FileSpace space, int type, List<FieldBuffer> records) throws IOException {
        int recordBytes = records.get(0).size();
        int nodeBytes = Math.max(512, BTrees.NODE_OVERHEAD + records.size() * recordBytes);
        FieldBuffer leaf = FieldBuffer.littleEndian().put("BTLF").put(1, 0, type);
        records.forEach(leaf::put);
        long root = space.append(ObjectHeader.withChecksum(leaf).align(nodeBytes));
        FieldBuffer header = FieldBuffer.littleEndian()
                .put("BTHD")
                .put(1, 0, type)
                .put(4, nodeBytes)
                .put(2, recordBytes, 0);
        header.put(1, 100, 40).put(8, root).put(2, records.size()).put(8, records.size());
        return space.append(ObjectHeader.withChecksum(header));
    }
}
