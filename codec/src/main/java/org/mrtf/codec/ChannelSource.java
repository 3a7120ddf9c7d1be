package org.mrtf.codec;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import org.mrtf.api.MrtfException;

/** Reads ranges of a channel for any number of threads. */
final class ChannelSource implements Framing.Source {
    /** A channel copies each read through memory off the heap, which it then keeps. */
    private static final int PIECE = 1 << 22;

    private final SeekableByteChannel channel;

    ChannelSource(SeekableByteChannel channel) {
        this.channel = channel;
    }

    long size() {
        try {
            return channel.size();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    @Override
    public synchronized ByteString read(long position, int length) {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        try {
            channel.position(position);
            while (bytes.position() < length) {
                bytes.limit(bytes.position() + Math.min(PIECE, length - bytes.position()));
                if (channel.read(bytes) < 0) {
                    throw CodecException.of(
                            CodecException.Kind.TRUNCATED, "the file is truncated: it shrank while it was read");
                }
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return Framing.wrap(bytes.flip());
    }

    void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static MrtfException unreadable(IOException e) {
        String reason = e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
        return new MrtfException("the file cannot be read (" + reason + "); check it and the device that holds it", e);
    }
}
