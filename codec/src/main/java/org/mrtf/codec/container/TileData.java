package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import org.mrtf.codec.CodecException;

/**
 * The pieces of a tile's data frame, in their order there.
 *
 * @param body one piece for each part, or one for a direct tile's values
 * @param gaps the gaps, and after them any unmasked gaps
 */
public record TileData(List<ByteString> body, ByteString corrections, ByteString replacements, ByteString gaps) {
    public static TileData ofBody(List<ByteString> body) {
        return new TileData(List.copyOf(body), ByteString.EMPTY, ByteString.EMPTY, ByteString.EMPTY);
    }

    public static TileData split(ByteString frame, List<Long> lengths) {
        List<ByteString> pieces = cut(frame, lengths);
        int n = pieces.size();
        return new TileData(pieces.subList(0, n - 3), pieces.get(n - 3), pieces.get(n - 2), pieces.get(n - 1));
    }

    /** Cuts pieces of the given unsigned lengths from the start of some bytes. */
    public static List<ByteString> cut(ByteString bytes, List<Long> lengths) {
        requireRoom(lengths, bytes.size());
        List<ByteString> pieces = new ArrayList<>();
        int position = 0;
        for (long length : lengths) {
            pieces.add(bytes.substring(position, position + (int) length));
            position += (int) length;
        }
        return pieces;
    }

    public static void requireRoom(List<Long> lengths, long available) {
        if (total(lengths) > available) {
            throw CodecException.corrupt("it claims more data than it has");
        }
    }

    /** The sum of unsigned lengths, or {@link Long#MAX_VALUE} if it is more. */
    public static long total(List<Long> lengths) {
        long total = 0;
        for (long length : lengths) {
            total = length < 0 || total + length < 0 ? Long.MAX_VALUE : total + length;
        }
        return total;
    }

    public TileData withCorrections(ByteString steps) {
        return new TileData(body, steps, replacements, gaps);
    }

    public TileData withReplacements(ByteString bytes) {
        return new TileData(body, corrections, bytes, gaps);
    }

    public TileData withGaps(ByteString bytes) {
        return new TileData(body, corrections, replacements, bytes);
    }

    public long size() {
        long size = (long) corrections.size() + replacements.size() + gaps.size();
        for (ByteString piece : body) {
            size += piece.size();
        }
        return size;
    }

    public ByteString joined() {
        return ByteString.copyFrom(body)
                .concat(corrections)
                .concat(replacements)
                .concat(gaps);
    }
}
