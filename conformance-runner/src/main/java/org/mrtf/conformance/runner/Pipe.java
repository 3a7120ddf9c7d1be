package org.mrtf.conformance.runner;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/** Messages on a stream, each after its length as a little-endian u32. */
final class Pipe {
    /** Far more than any case needs, and less than any four printable characters read as a length. */
    private static final int MAX_BYTES = 1 << 26;

    private Pipe() {}

    static void write(OutputStream out, byte[] message) throws IOException {
        out.write(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(message.length)
                .array());
        out.write(message);
        out.flush();
    }

    /** The next message, or none if the stream has ended before it. */
    static Optional<byte[]> read(InputStream in) throws IOException {
        byte[] prefix = in.readNBytes(Integer.BYTES);
        if (prefix.length == 0) {
            return Optional.empty();
        }
        int length = ByteBuffer.wrap(whole(prefix, Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (length < 0 || length > MAX_BYTES) {
            throw new IOException("a message cannot have " + Integer.toUnsignedString(length) + " bytes");
        }
        return Optional.of(whole(in.readNBytes(length), length));
    }

    private static byte[] whole(byte[] bytes, int length) throws EOFException {
        if (bytes.length < length) {
            throw new EOFException("the stream ended within a message");
        }
        return bytes;
    }
}
