package org.mrtf.io.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.PlainText;

/** Reads the little-endian fields of one structure of an HDF5 file, one after another. */
final class Fields {
    /** An address that leads nowhere, and a size without limit. */
    static final long UNDEFINED = -1;

    private final ByteBuffer buffer;
    private final int addressBytes;
    private final int lengthBytes;

    Fields(ByteBuffer buffer, int addressBytes, int lengthBytes) {
        this.buffer = buffer.slice().order(ByteOrder.LITTLE_ENDIAN);
        this.addressBytes = addressBytes;
        this.lengthBytes = lengthBytes;
    }

    int u8() {
        return buffer.get() & 0xff;
    }

    int u16() {
        return buffer.getChar();
    }

    long u32() {
        return unsigned(4);
    }

    long unsigned(int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (long) u8() << (8 * i);
        }
        return value;
    }

    long address() {
        return orUndefined(addressBytes);
    }

    long length() {
        return orUndefined(lengthBytes);
    }

    private long orUndefined(int bytes) {
        long value = unsigned(bytes);
        return value == -1L >>> (64 - 8 * bytes) ? UNDEFINED : value;
    }

    Fields skip(long bytes) {
        if (bytes < 0 || bytes > remaining()) {
            throw new BufferUnderflowException();
        }
        buffer.position(buffer.position() + (int) bytes);
        return this;
    }

    /** The next bytes as a structure of their own. */
    Fields take(long bytes) {
        int start = position();
        skip(bytes);
        return new Fields(buffer.slice(start, (int) bytes), addressBytes, lengthBytes);
    }

    /** The remaining bytes, to be read without moving on here. */
    Fields rest() {
        return new Fields(buffer, addressBytes, lengthBytes);
    }

    byte[] bytes(long count) {
        ByteBuffer part = take(count).buffer;
        byte[] bytes = new byte[part.remaining()];
        part.get(bytes);
        return bytes;
    }

    /** A name up to a zero byte or the end, whose padding to a multiple of some bytes is skipped. */
    String name(int multiple) {
        int length = 0;
        while (length < remaining() && buffer.get(position() + length) != 0) {
            length++;
        }
        String name = PlainText.name(bytes(length));
        skip(Math.min(remaining(), multiple - length % multiple));
        return name;
    }

    boolean startsWith(String signature) {
        return remaining() >= signature.length()
                && signature.equals(new String(rest().bytes(signature.length()), StandardCharsets.ISO_8859_1));
    }

    Fields expect(String signature) {
        if (!startsWith(signature)) {
            throw BadFile.damaged("a block lacks its signature " + signature);
        }
        return skip(signature.length());
    }

    /** Checks the checksum that follows the first {@code length} bytes. */
    Fields verify(int length) {
        if (ChecksumUtils.checksum(buffer.slice(0, length)) != buffer.getInt(length)) {
            throw BadFile.damaged("the checksum of a header is wrong");
        }
        return this;
    }

    int position() {
        return buffer.position();
    }

    int remaining() {
        return buffer.remaining();
    }

    /** The bytes that it takes to hold a number. */
    static int widthOf(long number) {
        return Math.max(1, (71 - Long.numberOfLeadingZeros(number)) / 8);
    }
}
