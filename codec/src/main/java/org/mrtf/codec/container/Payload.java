package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Some of a tile's data, which are in memory or are read from the file only when they are asked for. */
public final class Payload {
    public static final Payload EMPTY = of(ByteString.EMPTY);

    private final Framing.Source source;
    private final int start;
    private final int size;

    Payload(Framing.Source source, int start, int size) {
        this.source = source;
        this.start = start;
        this.size = size;
    }

    public static Payload of(ByteString bytes) {
        return new Payload((from, length) -> bytes.substring((int) from, (int) from + length), 0, bytes.size());
    }

    public int size() {
        return size;
    }

    public Payload slice(int from, int to) {
        Objects.checkFromToIndex(from, to, size);
        return new Payload(source, start + from, to - from);
    }

    public ByteString bytes() {
        return size == 0 ? ByteString.EMPTY : source.read(start, size);
    }

    /** The bytes of several payloads. Those that follow each other are read in one request. */
    public static List<ByteString> readAll(List<Payload> payloads) {
        List<ByteString> all = new ArrayList<>();
        while (all.size() < payloads.size()) {
            Payload first = payloads.get(all.size());
            int last = all.size();
            while (last + 1 < payloads.size() && payloads.get(last).isFollowedBy(payloads.get(last + 1))) {
                last++;
            }
            int end = payloads.get(last).start + payloads.get(last).size;
            ByteString bytes = new Payload(first.source, first.start, end - first.start).bytes();
            for (Payload one : payloads.subList(all.size(), last + 1)) {
                all.add(bytes.substring(one.start - first.start, one.start - first.start + one.size));
            }
        }
        return all;
    }

    private boolean isFollowedBy(Payload next) {
        return source.equals(next.source) && start + size == next.start;
    }
}
