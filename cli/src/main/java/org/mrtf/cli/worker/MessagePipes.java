package org.mrtf.cli.worker;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Messages over a pair of pipes. Each is three little-endian 32-bit numbers (its call, the length of its words and the
 * length of its payload), then the words in UTF-8 with a zero byte between them, then the payload.
 */
final class MessagePipes {
    private static final int HEAD_BYTES = 3 * Integer.BYTES;

    /** A channel copies each transfer through memory off the heap, which should fit the processor's cache. */
    private static final int TRANSFER_BYTES = 1 << 18;

    private final ReadableByteChannel in;
    private final WritableByteChannel out;

    MessagePipes(ReadableByteChannel in, WritableByteChannel out) {
        this.in = in;
        this.out = out;
    }

    /**
     * Waits for the next message. One thread does all the receiving.
     *
     * @throws EOFException once the other side has closed its pipe
     */
    Message receive() throws IOException {
        ByteBuffer head = read(HEAD_BYTES);
        String text = new String(read(head.getInt(4)).array(), StandardCharsets.UTF_8);
        return new Message(head.getInt(0), List.of(text.split("\0", -1)), read(head.getInt(8)));
    }

    synchronized void send(Message message) {
        byte[] text = String.join("\0", message.words()).getBytes(StandardCharsets.UTF_8);
        ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES + text.length).order(ByteOrder.LITTLE_ENDIAN);
        head.putInt(message.call()).putInt(text.length).putInt(message.payload().remaining());
        try {
            write(head.put(text).flip());
            write(message.payload());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ByteBuffer read(int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        for (int done = 0; done < length; ) {
            int count = in.read(bytes.slice(done, Math.min(TRANSFER_BYTES, length - done)));
            if (count < 0) {
                throw new EOFException();
            }
            done += count;
        }
        return bytes;
    }

    private void write(ByteBuffer bytes) throws IOException {
        for (int done = bytes.position(); done < bytes.limit(); ) {
            done += out.write(bytes.slice(done, Math.min(TRANSFER_BYTES, bytes.limit() - done)));
        }
    }
}
