package org.mrtf.codec;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.codec.container.Feature;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.SumMessage;

/**
 * Writes a file in one pass, with no seeks: the header, the tiles in order, and with {@link #finish} the index. Until
 * then, what was written does not pass for a whole file. The stream is not closed. To write an earlier edition, give the
 * header {@link Header#withEditionLimit a limit}. One thread uses a writer at a time.
 */
public final class MrtfWriter {
    private final OutputStream out;
    private final Header header;
    private final List<Long> offsets = new ArrayList<>();
    private long tiles;
    private long position;
    private boolean finished;
    private boolean broken;

    private MrtfWriter(OutputStream out, Header header) {
        this.out = out;
        this.header = header;
    }

    /** Writes the signature and the header. */
    public static MrtfWriter start(OutputStream out, Header header) throws IOException {
        Limits limits = Limits.defaults();
        if (header.tiling().count() > limits.get(Limits.Limit.TILES)) {
            throw new MrtfException(header.tiling() + " makes more tiles than the " + limits.get(Limits.Limit.TILES)
                    + " that a reader accepts; use larger tiles");
        }
        ByteString message = HeaderMessage.of(header).toByteString();
        if (header.info().shape().modes() > limits.get(Limits.Limit.MODES)
                || message.size() > limits.get(Limits.Limit.MESSAGE_BYTES)) {
            throw new MrtfException("a reader accepts " + limits.get(Limits.Limit.MODES) + " modes and "
                    + limits.get(Limits.Limit.MESSAGE_BYTES) + " bytes of header, not "
                    + header.info().shape().modes()
                    + " and " + message.size() + "; merge modes or drop attributes");
        }
        MrtfWriter writer = new MrtfWriter(out, header);
        writer.write(Framing.SIGNATURE);
        writer.write(Framing.frame(message));
        return writer;
    }

    /** A whole file in memory. */
    public static byte[] toBytes(Header header, List<EncodedTile> tiles, ErrorsReached errors) {
        ByteString.Output out = ByteString.newOutput();
        try {
            MrtfWriter writer = start(out, header);
            for (EncodedTile tile : tiles) {
                writer.append(tile);
            }
            writer.finish(errors);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteString().toByteArray();
    }

    /** The exact size of a file whose tiles have the given {@link EncodedTile#byteSize sizes}. */
    public static long fileSize(Header header, ErrorsReached errors, long... tileSizes) {
        long size = Framing.SIGNATURE.size()
                + Framing.frameSize(HeaderMessage.of(header).getSerializedSize());
        List<Long> offsets = new ArrayList<>();
        for (long tile : tileSizes) {
            offsets.add(size);
            size += tile;
        }
        return size + Framing.frameSize(errors.toIndex(offsets).getSerializedSize()) + Framing.TRAILER_BYTES;
    }

    /** Writes the next tile, which must have the shape that the tiling gives it and the header's value type. */
    public void append(EncodedTile tile) throws IOException {
        if (tiles == header.tiling().count()) {
            throw new IllegalStateException("all " + tiles + " tiles are written");
        }
        Shape shape = header.tiling().region(tiles).shape();
        if (!tile.shape().equals(shape) || tile.type() != header.info().type()) {
            throw new IllegalArgumentException("tile " + tiles + " must be " + shape + " "
                    + header.info().type() + ", not " + tile.shape() + " " + tile.type());
        }
        List<EncodedTile> storedTiles = storedFor(tile);
        storedTiles.forEach(stored ->
                Feature.requireEdition(stored.describe().features(), header.editionLimit(), "a tile's feature"));
        tiles++;
        for (EncodedTile stored : storedTiles) {
            offsets.add(position);
            write(stored.frames());
        }
    }

    private List<EncodedTile> storedFor(EncodedTile tile) {
        WeightedSum sum = header.sum().orElse(null);
        if (sum == null) {
            return List.of(tile.selfContained());
        }
        SumDescription own = tile.describe().sum();
        if (own == null || !(own.sum().equals(sum) || SumMessage.of(own.sum()).equals(SumMessage.of(sum)))) {
            throw new IllegalArgumentException("tile " + tiles + " is not of the header's sum; start from Header.of");
        }
        return tile.storedTiles();
    }

    /**
     * Writes the index and the trailer, and flushes.
     *
     * @return the size of the file
     */
    public long finish(ErrorsReached errors) throws IOException {
        if (finished || tiles != header.tiling().count()) {
            throw new IllegalStateException(
                    finished
                            ? "the file is finished"
                            : "only " + tiles + " of " + header.tiling().count() + " tiles are written");
        }
        finished = true;
        long indexOffset = position;
        write(Framing.frame(errors.toIndex(offsets).toByteString()));
        write(Framing.trailer(indexOffset));
        out.flush();
        return position;
    }

    private void write(ByteString bytes) throws IOException {
        if (broken) {
            throw new IllegalStateException("an earlier write failed, so the file cannot be finished");
        }
        broken = true;
        // A piece at a time, since a channel copies all that it is given into memory off the heap.
        bytes.newInput().transferTo(out);
        position += bytes.size();
        broken = false;
    }
}
