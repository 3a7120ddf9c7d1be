package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.io.core.BadFile;

/** Finds where a chunk is stored. One that was never written is absent. */
interface ChunkIndex {
    /** A stored chunk; bit i of {@code skippedFilters} says that filter i was not applied to it. */
    record Entry(long address, long size, long skippedFilters) {
        /** An entry of an array or a B-tree of version 2, which for a chunk without filters is only an address. */
        static Optional<Entry> parse(Fields in, long chunkBytes) {
            long address = in.address();
            return address == Fields.UNDEFINED
                    ? Optional.empty()
                    : Optional.of(
                            in.remaining() == 0
                                    ? new Entry(address, chunkBytes, 0)
                                    : new Entry(address, in.unsigned(in.remaining() - 4), in.u32()));
        }
    }

    /** Finds a chunk by its number. */
    interface Table {
        Optional<Entry> get(long number) throws IOException;
    }

    /** The chunk that starts where a region does. Modes after the dataset's own are ignored. */
    Optional<Entry> find(Region chunk) throws IOException;

    /** The index of a layout before version 4. */
    static ChunkIndex old(Hdf5File file, long root, Shape chunk) throws IOException {
        Map<List<Long>, Entry> byStart = new HashMap<>();
        BTrees.version1(file, root, 16 + 8 * chunk.modes(), record -> {
            long size = record.u32();
            long skipped = record.u32();
            List<Long> start = new ArrayList<>();
            IntStream.range(0, chunk.modes()).forEach(mode -> start.add(record.unsigned(8)));
            byStart.put(start, new Entry(record.skip(8).address(), size, skipped));
        });
        return listed(byStart, chunk);
    }

    /** The index that the rest of a layout message of version 4 or 5 describes. */
    static ChunkIndex of(Hdf5File file, Fields layout, boolean filtered, Shape chunk, long bytes, List<Long> limits)
            throws IOException {
        int type = layout.u8();
        boolean sized = type == 1 && filtered;
        long size = sized ? layout.length() : bytes;
        long skipped = sized ? layout.u32() : 0;
        long address =
                layout.skip(Map.of(3, 1, 4, 5, 5, 6).getOrDefault(type, 0)).address();
        if (address == Fields.UNDEFINED) {
            return region -> Optional.empty();
        }
        return switch (type) {
            case 1 -> region -> Optional.of(new Entry(address, size, skipped));
            case 2 -> numbered(chunk, limits, number -> Optional.of(new Entry(address + number * bytes, bytes, 0)));
            case 3 -> numbered(chunk, limits, new ChunkArray(file, address, bytes)::fixed);
            case 4 -> numbered(chunk, limits, new ChunkArray(file, address, bytes)::extensible);
            case 5 -> tree(file, address, chunk, bytes);
            default -> throw BadFile.damaged("a chunk index is of the unknown type " + type);
        };
    }

    private static ChunkIndex tree(Hdf5File file, long address, Shape chunk, long bytes) throws IOException {
        Map<List<Long>, Entry> byStart = new HashMap<>();
        BTrees.version2(file, address, record -> {
            Optional<Entry> entry = Entry.parse(record.take(record.remaining() - 8L * chunk.modes()), bytes);
            List<Long> start = new ArrayList<>();
            IntStream.range(0, chunk.modes()).forEach(mode -> start.add(record.unsigned(8) * chunk.size(mode)));
            entry.ifPresent(present -> byStart.put(start, present));
        });
        return listed(byStart, chunk);
    }

    private static ChunkIndex listed(Map<List<Long>, Entry> byStart, Shape chunk) {
        return region -> Optional.ofNullable(byStart.get(
                IntStream.range(0, chunk.modes()).mapToObj(region::start).toList()));
    }

    /** Chunks are numbered row by row over the dataset's largest extent, with its unlimited mode, if any, first. */
    private static ChunkIndex numbered(Shape chunk, List<Long> limits, Table entries) {
        return region -> {
            long number = 0;
            long count = 1;
            long outermost = 0;
            for (int mode = 0; mode < limits.size(); mode++) {
                long index = region.start(mode) / chunk.size(mode);
                if (limits.get(mode) < 0) {
                    outermost = index;
                } else {
                    long chunks = (limits.get(mode) - 1) / chunk.size(mode) + 1;
                    number = number * chunks + index;
                    count *= chunks;
                }
            }
            return entries.get(outermost * count + number);
        };
    }
}
