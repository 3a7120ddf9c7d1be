package org.mrtf.io.core;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import org.mrtf.api.TypedArray;

/** The bytes of a header, built field by field. */
public final class FieldBuffer {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ByteOrder order;

    public FieldBuffer(ByteOrder order) {
        this.order = order;
    }

    public static FieldBuffer littleEndian() {
        return new FieldBuffer(ByteOrder.LITTLE_ENDIAN);
    }

    /** Appends integers of {@code width} bytes each. */
    public FieldBuffer put(int width, long... values) {
        for (long value : values) {
            for (int i = 0; i < width; i++) {
                bytes.write((int) (value >> (8 * (order.equals(ByteOrder.LITTLE_ENDIAN) ? i : width - 1 - i))));
            }
        }
        return this;
    }

    public FieldBuffer put(TypedArray values) {
        for (int i = 0; i < values.count(); i++) {
            put(values.type().bytes(), values.bits(i));
        }
        return this;
    }

    public FieldBuffer put(byte[] more) {
        bytes.writeBytes(more);
        return this;
    }

    public FieldBuffer put(FieldBuffer other) {
        return put(other.toArray());
    }

    public FieldBuffer put(String text) {
        return put(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Appends zeros up to a multiple of a length. */
    public FieldBuffer align(int multiple) {
        return put(new byte[Math.floorMod(-size(), multiple)]);
    }

    public int size() {
        return bytes.size();
    }

    public byte[] toArray() {
        return bytes.toByteArray();
    }

    public void writeTo(FileChannel file, long position) throws IOException {
        Output.put(file, position, ByteBuffer.wrap(toArray()));
    }
}
