package org.mrtf.io.netcdf;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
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
    record Dimension(String name, long length) {}

    record Entry(String name, List<Dimension> dimensions, Map<String, Object> attributes, ValueType type, long begin) {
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
    private final List<Entry> entries = new ArrayList<>();

    NetcdfHeader(Input input) throws IOException {
        this.input = input;
        this.in = new DataInputStream(input.stream(0, input.size()));
        this.version = in.readInt() & 0xff;
        this.records = version == 5 ? in.readLong() : in.readInt();
        List<Dimension> dimensions = new ArrayList<>();
        for (long i = listLength(DIMENSIONS); i > 0; i--) {
            dimensions.add(new Dimension(name(), count()));
        }
        var unusedGlobals = attributes();
        for (long i = listLength(VARIABLES); i > 0; i--) {
            entries.add(entry(dimensions));
        }
    }

    /** The number of records, or -1 if a streaming writer left it open. */
    long records() {
        return records;
    }

    List<Entry> entries() {
        return entries;
    }

    private Entry entry(List<Dimension> known) throws IOException {
        String name = name();
        List<Dimension> dimensions = new ArrayList<>();
        for (long i = count(); i > 0; i--) {
            long id = count();
            if (id >= known.size()
                    || (!dimensions.isEmpty() && known.get((int) id).length() == 0)) {
                throw BadFile.damaged(BadFile.quote(name) + " has an impossible dimension");
            }
            dimensions.add(known.get((int) id));
        }
        Map<String, Object> attributes = attributes();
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

    private Map<String, Object> attributes() throws IOException {
        Map<String, Object> attributes = new LinkedHashMap<>();
        for (long i = listLength(ATTRIBUTES); i > 0; i--) {
            String name = name();
            ValueType type = type();
            long count = count();
            byte[] bytes = padded(Math.multiplyExact(count, type.bytes()));
            if (type == ValueType.BOOL) {
                attributes.put(name, new String(bytes, StandardCharsets.UTF_8).replace("\0", ""));
            } else if (count > 0) {
                TypedArray values = TypedArray.wrap(Shape.of(count), type, ByteBuffer.wrap(bytes));
                attributes.put(name, Transposition.reorderBytes(values, ByteOrder.BIG_ENDIAN));
            }
        }
        return attributes;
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
        return new String(padded(count()), StandardCharsets.UTF_8);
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
