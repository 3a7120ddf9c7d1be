package org.mrtf.compressor.read;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormats;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.MrtfReader;
import org.mrtf.codec.TileDescription;

/** Decodes a file's tiles, and keeps the latest, so that a reader who goes slab by slab decodes each only once. */
public final class TileCache {
    private final MrtfReader reader;
    private final Supplier<BaseFormats> formats;
    private final long capacity = Math.min(1L << 28, Runtime.getRuntime().maxMemory() / 8);
    private final Map<List<Long>, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);
    private long held;

    /** A tile that one thread decodes while any others wait for it. */
    private static final class Slot {
        private @Nullable DecodedTile tile;
        private long bytes;

        synchronized DecodedTile get(Supplier<DecodedTile> decoder) {
            if (tile == null) {
                tile = decoder.get();
            }
            return tile;
        }
    }

    public TileCache(MrtfReader reader, Supplier<BaseFormats> formats) {
        this.reader = reader;
        this.formats = formats;
    }

    public MrtfReader reader() {
        return reader;
    }

    public Header header() {
        return reader.header();
    }

    public BaseFormats formats() {
        return formats.get();
    }

    /** A tile that will not be needed again. */
    public DecodedTile once(long tile, int upToLevel) {
        return reader.decode(tile, formats.get(), upToLevel);
    }

    /** A tile that is read only as far as it is needed. */
    public DecodedTile lazily(long tile, int upToLevel) {
        return reader.decodeLazily(tile, formats.get(), upToLevel);
    }

    /** Whether keeping the tiles of one read can pay. If they do not all fit, each is dropped before it is used again. */
    public boolean canHold(long[] tiles) {
        return tiles.length == 1 || bytesOf(reader.describe(tiles[0])) <= capacity / tiles.length;
    }

    public DecodedTile get(long tile, int upToLevel) {
        List<Long> key = List.of(tile, (long) upToLevel);
        Slot slot;
        synchronized (this) {
            slot = slots.computeIfAbsent(key, absent -> new Slot());
        }
        DecodedTile decoded = slot.get(() -> lazily(tile, upToLevel));
        account(key, slot, bytesOf(decoded.describe()));
        return decoded;
    }

    private synchronized void account(List<Long> key, Slot slot, long bytes) {
        if (slot.bytes > 0 || !slot.equals(slots.get(key))) {
            return;
        }
        slot.bytes = bytes;
        held += bytes;
        for (Iterator<Slot> oldest = slots.values().iterator(); held > capacity && slots.size() > 1; ) {
            held -= oldest.next().bytes;
            oldest.remove();
        }
    }

    private long bytesOf(TileDescription tile) {
        long perCell = tile.isDirect() ? header().info().type().bytes() : tile.hasCorrections() ? 4 : 0;
        return 1024
                + (tile.isDirect() ? 0 : Double.BYTES * tile.numbers())
                + (perCell + (tile.gapBytes() > 0 ? 1 : 0))
                        * tile.grid().shape().count();
    }
}
