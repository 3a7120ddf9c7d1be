package org.mrtf.io.hdf5;

import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.io.core.BadFile;

/** Finds where a chunk is stored. One that was never written is absent. */
interface ChunkIndex {
    long UNDEFINED = -1;

    /** A stored chunk; bit i of {@code skippedFilters} says that filter i was not applied to it. */
    record Entry(long address, long size, long skippedFilters) {}

    Optional<Entry> find(Region chunk);

    static ChunkIndex of(HdfBackingStorage storage, DatasetBase dataset, Shape chunk) {
        long[] sizes = dataset.getDimensionsAsLong();
        DataLayoutMessage message = dataset.getHeader().getMessageOfType(DataLayoutMessage.class);
        if (message instanceof ChunkedDataLayoutMessage old) {
            return listed(
                    old.getBTreeAddress() == UNDEFINED
                            ? List.of()
                            : BTreeV1.createDataBTree(storage, old.getBTreeAddress(), sizes.length)
                                    .getChunks());
        }
        ChunkedDataLayoutMessageV4 layout = (ChunkedDataLayoutMessageV4) message;
        long address = layout.getAddress();
        if (address == UNDEFINED) {
            return listed(List.of());
        }
        int bytes = Math.toIntExact(
                Math.multiplyExact(chunk.count(), dataset.getDataType().getSize()));
        DatasetInfo info = new DatasetInfo(
                bytes,
                sizes,
                IntStream.range(0, sizes.length).map(chunk::intSize).toArray());
        long[] limits = Objects.requireNonNullElse(dataset.getMaxSize(), sizes);
        return switch (layout.getIndexingType()) {
            case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
                listed(new SingleChunkIndex(layout, info).getAllChunks());
            case ChunkedDataLayoutMessageV4.B_TREE_V2_INDEX ->
                listed(new BTreeIndex(storage, address, info).getAllChunks());
            case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
                numbered(chunk, limits, number -> Optional.of(new Entry(address + number * bytes, bytes, 0)));
            case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
                numbered(chunk, limits, new ChunkArray(storage, address, bytes)::fixed);
            case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX ->
                numbered(chunk, limits, new ChunkArray(storage, address, bytes)::extensible);
            default -> throw BadFile.damaged("a chunk index is of the unknown type " + layout.getIndexingType());
        };
    }

    private static ChunkIndex listed(Collection<Chunk> chunks) {
        Map<List<Long>, Entry> byStart = new HashMap<>();
        for (Chunk chunk : chunks) {
            long skipped =
                    chunk.getFilterMask().isEmpty() ? 0 : chunk.getFilterMask().toLongArray()[0];
            byStart.put(
                    Arrays.stream(chunk.getChunkOffset()).boxed().toList(),
                    new Entry(chunk.getAddress(), chunk.getSize(), skipped));
        }
        return region -> Optional.ofNullable(
                byStart.get(IntStream.range(0, region.shape().modes())
                        .mapToObj(region::start)
                        .toList()));
    }

    /** Chunks are numbered row by row over the dataset's largest extent, with its unlimited mode, if any, first. */
    private static ChunkIndex numbered(Shape chunk, long[] limits, LongFunction<Optional<Entry>> entries) {
        return region -> {
            long number = 0;
            long count = 1;
            long outermost = 0;
            for (int mode = 0; mode < limits.length; mode++) {
                long index = region.start(mode) / chunk.size(mode);
                if (limits[mode] < 0) {
                    outermost = index;
                } else {
                    long chunks = (limits[mode] - 1) / chunk.size(mode) + 1;
                    number = number * chunks + index;
                    count *= chunks;
                }
            }
            return entries.apply(outermost * count + number);
        };
    }
}
