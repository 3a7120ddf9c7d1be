package org.mrtf.io.core;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/**
 * Assembles regions from chunks that must be decoded whole, and keeps the latest of those for the next region. A chunk
 * that is decoded again and again for a small part of it goes to a temporary file: otherwise, cutting a stack of
 * compressed frames into deep tiles would decode every frame once for each tile.
 */
public final class ChunkCache {
    private static final long BUDGET = Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 16);
    private static final int ENTRY_BYTES = 256;
    private static final int DECODINGS_BEFORE_SPILL = 2;
    /** Smaller chunks are seldom much larger than a region, and may be too many to keep count of. */
    private static final int LEAST_SPILLED_BYTES = 1 << 16;

    private final Input input;
    private final Map<Key, TypedArray> recent = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Key, Integer> wastefulDecodings = new ConcurrentHashMap<>();
    private final Map<Key, Cells> spilled = new ConcurrentHashMap<>();
    private long held;
    private @Nullable FileChannel scratch;

    private record Key(Cells decoder, Region chunk) {}

    /** A cache whose temporary file goes when the input is closed. */
    public ChunkCache(Input input) {
        this.input = input;
    }

    /**
     * The cells of an array that is cut into a regular grid of chunks.
     *
     * @param decoder is asked for whole chunks, cut at the edges of the array; it may return them uncut
     */
    public Cells cells(ArrayInfo info, Shape chunkShape, Cells decoder) {
        return region -> {
            TypedArray values = TypedArray.zeros(region.shape(), info.type());
            for (Region chunk : Blocks.covering(region, chunkShape, info.shape())) {
                Region common = chunk.intersect(region).orElseThrow();
                Key key = new Key(decoder, chunk);
                Cells onDisk = spilled.get(key);
                if (onDisk == null) {
                    fetch(key, common).copy(common.relativeTo(chunk), values, common.relativeTo(region));
                } else {
                    onDisk.read(common.relativeTo(chunk))
                            .copy(Region.all(common.shape()), values, common.relativeTo(region));
                }
            }
            return values;
        };
    }

    private TypedArray fetch(Key key, Region wanted) throws IOException {
        synchronized (this) {
            TypedArray known = recent.get(key);
            if (known != null) {
                return known;
            }
        }
        TypedArray decoded = key.decoder().read(key.chunk());
        if (cost(decoded) >= LEAST_SPILLED_BYTES
                && wanted.shape().count() <= key.chunk().shape().count() / 4
                && wastefulDecodings.merge(key, 1, Integer::sum) == DECODINGS_BEFORE_SPILL) {
            spill(key, decoded);
        }
        synchronized (this) {
            if (recent.put(key, decoded) == null) {
                held += cost(decoded);
            }
            for (Iterator<TypedArray> oldest = recent.values().iterator(); held > BUDGET && recent.size() > 1; ) {
                held -= cost(oldest.next());
                oldest.remove();
            }
        }
        return decoded;
    }

    private synchronized void spill(Key key, TypedArray values) {
        try {
            if (scratch == null) {
                scratch = input.own(Scratch.create());
            }
            long position = scratch.size();
            // At least half of the free space is left to others, such as the output.
            if (Scratch.freeBytes() > position + 2 * cost(values)) {
                Output.put(scratch, position, values.bytes());
                Layout layout =
                        Layout.rowMajor(ArrayInfo.of(values.shape(), values.type()), ByteOrder.LITTLE_ENDIAN, position);
                spilled.put(key, layout.cells(input.over(scratch)));
            }
        } catch (IOException e) {
            // Without room the chunk is decoded each time, which is slow but right.
        }
    }

    private static long cost(TypedArray chunk) {
        return ENTRY_BYTES + (long) chunk.count() * chunk.type().bytes();
    }
}
