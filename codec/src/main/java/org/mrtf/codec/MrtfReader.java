package org.mrtf.codec;

import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.container.FileEnds;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.ReadGuard;
import org.mrtf.spec.proto.Schema;

/**
 * An open file. Opening reads the header and the index; a tile is read, and its checksums checked, only when it is asked
 * for. It is thread-safe. A bad file gives a {@link CodecException}, which names the tile if one is at fault. A dataset
 * opens as its primary array; {@link MrtfDatasetReader} gives the others.
 */
public final class MrtfReader implements AutoCloseable {
    private final Framing.Source source;
    private final Runnable closer;
    private final Limits limits;
    private final long size;
    private final Header header;
    private final ErrorsReached errors;
    /** The start of each stored tile, then that of the index. */
    private final long[] offsets;

    /** Starts the name of a tile in a message. */
    private final String owner;

    MrtfReader(FileEnds file, Runnable closer, Limits limits, String owner) {
        this.source = file.source();
        this.closer = closer;
        this.limits = limits;
        this.size = file.size();
        this.owner = owner;
        header = HeaderMessage.parse(file.header(), limits::check);
        Schema.Index index = file.last(Schema.Index.parser(), "the index", limits::check);
        errors = new ErrorsReached(index.toBuilder().clearOffsets().build());
        offsets = offsets(index, storedTiles(), file.bodyStart(), file.bodyEnd());
    }

    private long storedTiles() {
        long stored = header.tiling().count() * header.storedPerTile();
        limits.check(Limit.TILES, stored, "tiles");
        return stored;
    }

    private static MrtfReader of(FileEnds file, Runnable closer, Limits limits) {
        return file.isDataset()
                ? new MrtfDatasetReader(file, closer, limits).primary()
                : new MrtfReader(file, closer, limits, "");
    }

    private static long[] offsets(Schema.Index index, long tiles, long start, long end) {
        if (index.getOffsetsCount() != tiles) {
            throw CodecException.corrupt("the index lists " + index.getOffsetsCount() + " tiles, not " + tiles);
        }
        long[] offsets = new long[index.getOffsetsCount() + 1];
        for (int i = 0; i < offsets.length; i++) {
            offsets[i] = i < tiles ? index.getOffsets(i) : end;
            if (i == 0 ? offsets[i] != start : offsets[i] <= offsets[i - 1]) {
                throw CodecException.corrupt("the offsets in the index do not rise from the header to the index");
            }
        }
        return offsets;
    }

    public static MrtfReader open(Path path) {
        return open(path, Limits.defaults());
    }

    public static MrtfReader open(Path path, Limits limits) {
        return FileOpening.of(path, limits, MrtfReader::of);
    }

    /** Opens one variable of a dataset. A file of one array gives that, whatever its name. */
    public static MrtfReader open(Path path, String variable, Limits limits) {
        return FileOpening.of(path, limits, only(variable));
    }

    /** Reads from a channel, which is closed with the reader, or at once if the file is refused. */
    public static MrtfReader open(SeekableByteChannel channel, Limits limits) {
        return FileOpening.of(channel, limits, MrtfReader::of);
    }

    /** As {@link #open(Path, String, Limits)}, from a channel. */
    public static MrtfReader open(SeekableByteChannel channel, String variable, Limits limits) {
        return FileOpening.of(channel, limits, only(variable));
    }

    private static FileOpening.Factory<MrtfReader> only(String variable) {
        return (file, closer, limits) -> new MrtfDatasetReader(file, closer, limits).only(variable);
    }

    /** Reads a file in memory, which must not change while the reader or its tiles are in use. */
    public static MrtfReader open(byte[] file, Limits limits) {
        return FileOpening.of(file, limits, MrtfReader::of);
    }

    static Framing.Source inMemory(byte[] bytes) {
        return (position, length) -> Framing.wrap(ByteBuffer.wrap(bytes, (int) position, length));
    }

    /** Whether bytes from the start of a file, four or more, are those of an MRTF file, even a damaged one. */
    public static boolean recognizes(byte[] start) {
        return start.length >= 4 && Arrays.equals(start, 0, 4, Framing.SIGNATURE.toByteArray(), 0, 4);
    }

    public Header header() {
        return header;
    }

    public ErrorsReached errors() {
        return errors;
    }

    /** The size of the file. */
    public long byteSize() {
        return size;
    }

    /** Describes a tile from its message alone: its data are not read, and its base format need not be installed. */
    public TileDescription describe(long tile) {
        return assemble(
                tile,
                (start, end, type) -> EncodedTile.describe(source, start, end, shape(tile), type, limits),
                (sum, terms) -> TileDescription.ofSum(sum, header.tiling().region(tile), terms, limits::check));
    }

    /** Reads a tile, in one request to the channel (in a sum, one for each term), and checks its checksums. */
    public EncodedTile tile(long tile) {
        long[] held = {0};
        return assemble(
                tile,
                (start, end, type) -> {
                    held[0] += end - start;
                    limits.check(Limit.MEMORY, held[0], "bytes for a tile");
                    return EncodedTile.read(source.read(start, length(start, end)), shape(tile), type, limits);
                },
                (sum, terms) -> EncodedTile.ofSum(sum, header.tiling().region(tile), terms, limits));
    }

    private interface StoredTileReader<T> {
        T read(long start, long end, ValueType type);
    }

    /** Reads what is stored for a tile: one tile, or in a sum one for each term. */
    private <T> T assemble(long tile, StoredTileReader<T> reader, BiFunction<WeightedSum, List<T>, T> join) {
        int[] next = {(int) Objects.checkIndex(tile, header.tiling().count()) * header.storedPerTile()};
        return inTile(
                tile,
                () -> WeightedSum.assemble(
                        header,
                        array -> {
                            int i = next[0]++;
                            return reader.read(
                                    offsets[i], offsets[i + 1], array.info().type());
                        },
                        join));
    }

    private int length(long start, long end) {
        limits.check(Limit.TILE_BYTES, end - start, "bytes for a tile");
        limits.check(Limit.MEMORY, end - start, "bytes for a tile");
        return (int) (end - start);
    }

    /**
     * A tile that is read and decoded only as far as its regions and previews need, which is also when its faults show. It
     * must not be used once this reader is closed. The terms of a sum are added up at once.
     */
    public DecodedTile decodeLazily(long tile, BaseFormats formats, int upToLevel) {
        if (header.sum().isPresent()) {
            return decode(tile, formats, upToLevel);
        }
        int i = (int) Objects.checkIndex(tile, header.tiling().count());
        ReadGuard guard = new ReadGuard() {
            @Override
            public <T> T run(Supplier<T> step) {
                return inTile(tile, step);
            }
        };
        return guard.run(() -> EncodedTile.open(
                        source,
                        offsets[i],
                        offsets[i] + length(offsets[i], offsets[i + 1]),
                        shape(tile),
                        header.info().type(),
                        limits)
                .open(formats, upToLevel, guard));
    }

    /** Reads and decodes a tile. */
    public DecodedTile decode(long tile, BaseFormats formats) {
        return decode(tile, formats, Integer.MAX_VALUE);
    }

    /** Reads a tile and decodes it as {@link EncodedTile#decode(BaseFormats, int)} does. */
    public DecodedTile decode(long tile, BaseFormats formats, int upToLevel) {
        EncodedTile encoded = tile(tile);
        return inTile(tile, () -> encoded.decode(formats, upToLevel));
    }

    /** The values of a region in the source's type, from the tiles that it touches. */
    public TypedArray read(Region region, BaseFormats formats) {
        region.requireInside(header.info().shape());
        TypedArray result = new GapRule(header.info()).newArray(region.shape());
        for (long tile : header.tiling().tilesIn(region)) {
            Region box = header.tiling().region(tile);
            Region common = box.intersect(region).orElseThrow();
            DecodedTile decoded =
                    common.equals(box) ? decode(tile, formats) : decodeLazily(tile, formats, Integer.MAX_VALUE);
            try {
                decoded.read(common.relativeTo(box), result, common.relativeTo(region));
            } catch (CodecException e) {
                throw e.at(place(tile));
            }
        }
        return result;
    }

    private Shape shape(long tile) {
        return header.tiling().region(tile).shape();
    }

    private <T> T inTile(long tile, Supplier<T> reading) {
        try {
            return FileOpening.guarded(reading);
        } catch (CodecException e) {
            throw e.at(place(tile));
        }
    }

    private String place(long tile) {
        return owner + "tile " + tile
                + (header.tiling().count() > 1 ? " (region " + header.tiling().region(tile) + ")" : "");
    }

    @Override
    public void close() {
        closer.run();
    }
}
