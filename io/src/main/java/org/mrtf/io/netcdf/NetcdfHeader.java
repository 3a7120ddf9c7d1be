package org.mrtf.io.netcdf;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.PlainText;
import org.mrtf.io.core.Transposition;

/** The header of a classic (1), 64-bit offset (2) or CDF-5 (5) file. All of it is big-endian. */
final class NetcdfHeader {
    static final int DIMENSIONS = 10;
    static final int VARIABLES = 11;
    static final int ATTRIBUTES = 12;
    static final int CHAR = 2;

    /** The types by their code less one; BOOL stands in for characters. Only CDF-5 has those after FLOAT64. */
    static final List<ValueType> TYPES = List.of(
            ValueType.INT8,
            ValueType.BOOL,
            ValueType.INT16,
            ValueType.INT32,
            ValueType.FLOAT32,
            ValueType.FLOAT64,
            ValueType.UINT8,
            ValueType.UINT16,
            ValueType.UINT32,
            ValueType.INT64,
            ValueType.UINT64);

    /** A dimension; the record dimension has length 0. */
    record Extent(String name, long length) {}

    record Entry(
            String name, List<Extent> dimensions, Map<String, AttributeValue> attributes, ValueType type, long begin) {
        boolean hasRecords() {
            return !dimensions.isEmpty() && dimensions.get(0).length() == 0;
        }

        /** The size of one record, or of the whole if it has none. */
        long sliceBytes() {
            return dimensions.stream()
                    .mapToLong(dimension -> Math.max(1, dimension.length()))
                    .reduce(type.bytes(), Math::multiplyExact);
        }
    }

    private final Input input;
    private final DataInputStream in;
    private final int version;
    private final long records;
    private final List<Extent> extents = new ArrayList<>();
    private final Map<String, AttributeValue> globals;
    private final List<Entry> entries = new ArrayList<>();

    NetcdfHeader(Input input) throws IOException {
        this.input = input;
        this.in = new DataInputStream(input.stream(0, input.size()));
        this.version = in.readInt() & 0xff;
        this.records = version == 5 ? in.readLong() : in.readInt();
        for (long i = listLength(DIMENSIONS); i > 0; i--) {
            extents.add(new Extent(name(), count()));
        }
        this.globals = attributes();
        for (long i = listLength(VARIABLES); i > 0; i--) {
            entries.add(entry(extents));
        }
    }

    /** The number of records, or -1 if a streaming writer left it open. */
    long records() {
        return records;
    }

    List<Extent> extents() {
        return extents;
    }

    Map<String, AttributeValue> globals() {
        return globals;
    }

    List<Entry> entries() {
        return entries;
    }

    private Entry entry(List<Extent> known) throws IOException {
        String name = name();
        List<Extent> dimensions = new ArrayList<>();
        for (long i = count(); i > 0; i--) {
            long id = count();
            if (id >= known.size()
                    || (!dimensions.isEmpty() && known.get((int) id).length() == 0)) {
                throw BadFile.damaged(BadFile.quote(name) + " has an impossible dimension");
            }
            dimensions.add(known.get((int) id));
        }
        Map<String, AttributeValue> attributes = attributes();
        ValueType type = type();
        // The stated size is redundant, and overflows for large variables.
        var unusedSize = count();
        return new Entry(
                name,
                dimensions,
                attributes,
                type,
                version == 1 ? Integer.toUnsignedLong(in.readInt()) : in.readLong());
    }

    private Map<String, AttributeValue> attributes() throws IOException {
        Map<String, AttributeValue> attributes = new LinkedHashMap<>();
        for (long i = listLength(ATTRIBUTES); i > 0; i--) {
            String name = name();
            ValueType type = type();
            long count = count();
            byte[] bytes = padded(Math.multiplyExact(count, type.bytes()));
            if (count == 0) {
                attributes.put(name, AttributeValue.shapeless(elementOf(type)));
            } else if (type == ValueType.BOOL) {
                ElementType text = new ElementType.FixedText(bytes.length, ElementType.Padding.TERMINATOR, false);
                attributes.put(name, AttributeValue.of(text, List.of(), bytes));
            } else {
                TypedArray values = TypedArray.wrap(Shape.of(count), type, ByteBuffer.wrap(bytes));
                attributes.put(name, AttributeValue.of(Transposition.reorderBytes(values, ByteOrder.BIG_ENDIAN)));
            }
        }
        return attributes;
    }

    static ElementType elementOf(ValueType type) {
        return type == ValueType.BOOL ? ElementType.FixedText.CHAR : new ElementType.Numeric(type);
    }

    private long listLength(int tag) throws IOException {
        int found = in.readInt();
        long length = count();
        if (found != tag && (found != 0 || length != 0)) {
            throw BadFile.damaged("its header has tag " + found + " in place of " + tag);
        }
        return length;
    }

    private ValueType type() throws IOException {
        int code = in.readInt();
        if (code < 1 || code > TYPES.size()) {
            throw BadFile.damaged("its header has the unknown type " + code);
        }
        return TYPES.get(code - 1);
    }

    private long count() throws IOException {
        long count = version == 5 ? in.readLong() : Integer.toUnsignedLong(in.readInt());
        if (count < 0) {
            throw BadFile.damaged("its header has a negative count");
        }
        return count;
    }

    private String name() throws IOException {
        return PlainText.name(padded(count()));
    }

    private byte[] padded(long length) throws IOException {
        input.require(0, length);
        if (length > 1 << 26) {
            throw BadFile.damaged("its header claims a name or attribute of " + length + " bytes");
        }
        byte[] bytes = new byte[(int) length];
        in.readFully(bytes);
        in.skipNBytes(Math.floorMod(-length, 4));
        return bytes;
    }
}
