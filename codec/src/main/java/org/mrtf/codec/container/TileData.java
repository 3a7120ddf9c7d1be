package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import org.mrtf.codec.CodecException;

/**
 * The pieces of a tile's data frame, in their order there.
 *
 * @param body one piece for each part; or one for a direct tile's values; or a mapped tile's inner data and its signs
 * @param gaps the gaps, and after them any unmasked gaps
 */
public record TileData(List<Payload> body, Payload corrections, Payload replacements, Payload gaps) {
    public static TileData ofBody(List<ByteString> body) {
        return new TileData(body.stream().map(Payload::of).toList(), Payload.EMPTY, Payload.EMPTY, Payload.EMPTY);
    }

    public static TileData split(Payload frame, List<Long> lengths) {
        List<Payload> pieces = cut(frame, lengths);
        int n = pieces.size();
        return new TileData(pieces.subList(0, n - 3), pieces.get(n - 3), pieces.get(n - 2), pieces.get(n - 1));
    }

    /** Cuts pieces of the given unsigned lengths from the start of some bytes. */
    public static List<Payload> cut(Payload bytes, List<Long> lengths) {
        requireRoom(lengths, bytes.size());
        List<Payload> pieces = new ArrayList<>();
        int position = 0;
        for (long length : lengths) {
            pieces.add(bytes.slice(position, position + (int) length));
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
        return new TileData(body, Payload.of(steps), replacements, gaps);
    }

    public TileData withReplacements(ByteString bytes) {
        return new TileData(body, corrections, Payload.of(bytes), gaps);
    }

    public TileData withGaps(ByteString bytes) {
        return new TileData(body, corrections, replacements, Payload.of(bytes));
    }

    public long size() {
        long size = (long) corrections.size() + replacements.size() + gaps.size();
        for (Payload piece : body) {
            size += piece.size();
        }
        return size;
    }

    public ByteString joined() {
        return ByteString.copyFrom(Payload.readAll(body))
                .concat(corrections.bytes())
                .concat(replacements.bytes())
                .concat(gaps.bytes());
    }
}
