package org.mrtf.io.core;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Temporary files that vanish when they are closed or the process ends, however it ends. */
public final class Scratch {
    private Scratch() {}

    public static FileChannel create() throws IOException {
        return FileChannel.open(
                Files.createTempFile("mrtf-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    static long freeBytes() {
        return Path.of(System.getProperty("java.io.tmpdir")).toFile().getUsableSpace();
    }

    /** A temporary file with up to {@code limit} bytes of a stream. */
    static FileChannel copyOf(InputStream stream, long limit) throws IOException {
        FileChannel file;
        try {
            file = create();
        } catch (IOException e) {
            throw noRoom();
        }
        try {
            byte[] buffer = new byte[1 << 16];
            long left = limit;
            for (int count; left > 0 && (count = stream.read(buffer, 0, (int) Math.min(buffer.length, left))) >= 0; ) {
                append(file, ByteBuffer.wrap(buffer, 0, count));
                left -= count;
            }
            return file;
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    private static void append(FileChannel file, ByteBuffer bytes) throws ClosedByInterruptException {
        try {
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
        } catch (ClosedByInterruptException e) {
            throw e;
        } catch (IOException e) {
            throw noRoom();
        }
    }

    private static BadFile noRoom() {
        return new BadFile("a temporary copy cannot be written to " + System.getProperty("java.io.tmpdir")
                + "; free some space there, or set TMPDIR (in a Java program, java.io.tmpdir)");
    }
}
