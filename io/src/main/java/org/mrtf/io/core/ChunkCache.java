package org.mrtf.io.core;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/** Assembles regions from chunks that must be decoded whole, and keeps the latest of those for the next region. */
public final class ChunkCache {
    private static final long BUDGET = Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 16);
    private static final int ENTRY_BYTES = 256;

    private final Map<Key, TypedArray> recent = new LinkedHashMap<>(16, 0.75f, true);
    private long held;

    private record Key(Cells decoder, Region chunk) {}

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
                fetch(new Key(decoder, chunk)).copy(common.relativeTo(chunk), values, common.relativeTo(region));
            }
            return values;
        };
    }

    private TypedArray fetch(Key key) throws IOException {
        synchronized (this) {
            TypedArray known = recent.get(key);
            if (known != null) {
                return known;
            }
        }
        TypedArray decoded = key.decoder().read(key.chunk());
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

    private static long cost(TypedArray chunk) {
        return ENTRY_BYTES + (long) chunk.count() * chunk.type().bytes();
    }
}
