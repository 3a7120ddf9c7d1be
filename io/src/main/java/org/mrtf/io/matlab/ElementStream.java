package org.mrtf.io.matlab;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;

/** Walks the data elements of one variable of a MATLAB 5 file, which may be deflated as a whole. */
final class ElementStream implements AutoCloseable {
    static final int MATRIX = 14;
    static final int COMPRESSED = 15;
    static final int UTF8 = 16;
    static final int UTF16 = 17;

    /** The types of numbers and characters, by the codes of their elements. */
    static final Map<Integer, ValueType> TYPES = Map.ofEntries(
            Map.entry(1, ValueType.INT8),
            Map.entry(2, ValueType.UINT8),
            Map.entry(3, ValueType.INT16),
            Map.entry(4, ValueType.UINT16),
            Map.entry(5, ValueType.INT32),
            Map.entry(6, ValueType.UINT32),
            Map.entry(7, ValueType.FLOAT32),
            Map.entry(9, ValueType.FLOAT64),
            Map.entry(12, ValueType.INT64),
            Map.entry(13, ValueType.UINT64),
            Map.entry(UTF8, ValueType.UINT8),
            Map.entry(UTF16, ValueType.UINT16),
            Map.entry(18, ValueType.UINT32));

    /** The bytes of the file that a stream comes from. */
    record Source(Input input, ByteOrder order, long start, long length, boolean deflated) {}

    /** An element's content, by its place in the stream; {@code end} is after its padding. */
    record Element(Source source, int code, long start, long length, long end) {
        ValueType type() {
            ValueType type = TYPES.get(code);
            if (type == null) {
                throw BadFile.damaged("an element has the unknown type " + code);
            }
            return type;
        }

        /** The content as a column-major array of a shape and a type. */
        Cells cells(Shape shape, ValueType type) throws IOException {
            if (shape.count() > length / type.bytes()) {
                throw BadFile.damaged("a variable is shorter than its header says");
            }
            ArrayInfo info = ArrayInfo.of(shape, type);
            if (!source.deflated()) {
                return Layout.columnMajor(info, source.order(), source.start() + start)
                        .cells(source.input());
            }
            try (ElementStream stream = new ElementStream(source)) {
                stream.skipTo(start);
                Input copy = source.input().unpack(stream.in, length);
                return Layout.columnMajor(info, source.order(), 0).cells(copy).owning(copy);
            }
        }

        /** The content as a vector in memory. */
        TypedArray vector(ValueType type) throws IOException {
            Shape shape = Shape.of(length / type.bytes());
            Cells cells = cells(shape, type);
            try {
                return cells.read(Region.all(shape));
            } finally {
                cells.release();
            }
        }
    }

    private final Source source;
    private final Inflater inflater = new Inflater();
    private final InputStream in;
    private long position;

    ElementStream(Source source) {
        this.source = source;
        InputStream stored = source.input().stream(source.start(), source.length());
        this.in = source.deflated() ? new InflaterInputStream(stored, inflater, 1 << 14) : stored;
    }

    long position() {
        return position;
    }

    /** Reads a tag, and stops at its content. An element of up to four bytes shares eight with its tag. */
    Element enter() throws IOException {
        int first = read(4).getInt();
        if (first >>> 16 != 0) {
            return new Element(source, first & 0xffff, position, Math.min(4, first >>> 16), position + 4);
        }
        long length = Integer.toUnsignedLong(read(4).getInt());
        return new Element(source, first, position, length, position + (length + 7) / 8 * 8);
    }

    /** Passes over an element, to be read later. */
    Element skip() throws IOException {
        Element element = enter();
        skipTo(element.start() + element.length());
        leave(element);
        return element;
    }

    /** The content of a short element. */
    ByteBuffer next() throws IOException {
        Element element = enter();
        ByteBuffer content = read(element.length());
        leave(element);
        return content;
    }

    /** Moves past an element. Some writers leave out the padding of the last. */
    void leave(Element element) throws IOException {
        skipTo(Math.max(position, element.start() + element.length()));
        position += in.readNBytes((int) Math.max(0, element.end() - position)).length;
    }

    /** Reads to the end, where deflate has its checksum. */
    void finish() throws IOException {
        in.transferTo(OutputStream.nullOutputStream());
    }

    private void skipTo(long target) throws IOException {
        in.skipNBytes(target - position);
        position = target;
    }

    private ByteBuffer read(long length) throws IOException {
        if (length > 1 << 24) {
            throw BadFile.damaged("a variable's header claims " + length + " bytes");
        }
        byte[] bytes = in.readNBytes((int) length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        position += length;
        return ByteBuffer.wrap(bytes).order(source.order());
    }

    @Override
    public void close() {
        inflater.end();
    }
}
