package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.codec.CodecException;
import org.mrtf.spec.proto.Schema;

/**
 * A tile's data, cut into segments with a checksum each, so that a reader can trust some without reading the rest. It
 * keeps those that it has read, and is thread-safe.
 */
public final class Segments implements Framing.Source {
    /** Streams share a segment until it has this many bytes, beside which its own six hardly count. */
    private static final int SMALLEST = 1024;

    /** Data below this size are quick to read whole. */
    public static final int SMALLEST_DATA = 8 * SMALLEST;

    private final Schema.Tile message;
    private final Framing.Source file;
    private final long start;
    private final int[] bounds;
    private final @Nullable ByteString[] loaded;

    private Segments(Schema.Tile message, Framing.Source file, long start) {
        this.message = message;
        this.file = file;
        this.start = start;
        this.bounds = new int[message.getSegmentLengthsCount() + 1];
        for (int i = 1; i < bounds.length; i++) {
            bounds[i] = bounds[i - 1] + message.getSegmentLengths(i - 1);
        }
        this.loaded = new ByteString[bounds.length - 1];
    }

    /** Whether a tile's data have segments. */
    public static boolean areIn(Schema.Tile message) {
        return message.getSegmentLengthsCount() > 0 || message.getSegmentChecksumsCount() > 0;
    }

    /**
     * The data of a tile with segments, none of which is read yet.
     *
     * @param from where the data frame starts in the file
     * @param to where the tile ends
     */
    public static Payload open(Schema.Tile message, Framing.Source file, long from, long to) {
        long total = 0;
        for (int length : message.getSegmentLengthsList()) {
            total += Integer.toUnsignedLong(length);
        }
        // What is left must be the frame's length, of 1 to 9 bytes, and its checksum.
        long left = to - from - total - Framing.CRC_BYTES;
        if (message.getSegmentLengthsCount() != message.getSegmentChecksumsCount()
                || left < 1
                || left > Framing.MAX_VARINT_BYTES) {
            throw mismatch();
        }
        return new Payload(new Segments(message, file, from + left), 0, (int) total);
    }

    /** Checks the segments of data that were read whole, so that no part of a sound tile is refused later. */
    public static void check(Schema.Tile message, ByteString data) {
        Framing.Source framed = (position, length) -> data.substring((int) position - 1, (int) position - 1 + length);
        if (open(message, framed, 0, 1L + data.size() + Framing.CRC_BYTES).size() != data.size()) {
            throw mismatch();
        }
        new Segments(message, framed, 1).load(0, message.getSegmentLengthsCount());
    }

    private static CodecException mismatch() {
        return CodecException.corrupt("its segments do not fit its data");
    }

    /** Gives a message segments that end where streams do. */
    public static void describe(Schema.Tile.Builder message, ByteString data, List<Long> streamLengths) {
        int from = 0;
        int to = 0;
        for (int i = 0; data.size() >= SMALLEST_DATA && from < data.size(); i++) {
            to = i < streamLengths.size() ? to + streamLengths.get(i).intValue() : data.size();
            if (to - from >= SMALLEST || to == data.size()) {
                message.addSegmentLengths(to - from).addSegmentChecksums(Framing.crc(data.substring(from, to)));
                from = to;
            }
        }
    }

    @Override
    public synchronized ByteString read(long position, int length) {
        int first = Math.max(0, firstAtOrAbove((int) position + 1) - 1);
        int end = firstAtOrAbove((int) position + length);
        List<ByteString> pieces = new ArrayList<>();
        for (int i = first; i < end; i++) {
            int missing = i;
            while (missing < end && loaded[missing] == null) {
                missing++;
            }
            load(i, missing);
            pieces.add(loaded[i]);
        }
        int skipped = (int) position - bounds[first];
        return ByteString.copyFrom(pieces).substring(skipped, skipped + length);
    }

    /** The number of the first bound at or above a position. Empty segments make bounds that are equal. */
    private int firstAtOrAbove(int position) {
        int low = 0;
        for (int high = bounds.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (bounds[middle] < position) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void load(int from, int to) {
        ByteString bytes = from == to ? ByteString.EMPTY : file.read(start + bounds[from], bounds[to] - bounds[from]);
        for (int i = from; i < to; i++) {
            ByteString segment = bytes.substring(bounds[i] - bounds[from], bounds[i + 1] - bounds[from]);
            if (Framing.crc(segment) != message.getSegmentChecksums(i)) {
                throw CodecException.corrupt("the checksum of segment " + i + " of its data is wrong");
            }
            loaded[i] = segment;
        }
    }
}
