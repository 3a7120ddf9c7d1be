package org.mrtf.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Transposition;

/** The tags of one page of a TIFF or BigTIFF file. A broken chain of pages is an error, never a shorter stack. */
final class Directory {
    static final int SUBFILE_TYPE = 254;
    static final int WIDTH = 256;
    static final int HEIGHT = 257;
    static final int BITS = 258;
    static final int COMPRESSION = 259;
    static final int PHOTOMETRIC = 262;
    static final int FILL_ORDER = 266;
    static final int DESCRIPTION = 270;
    static final int STRIP_OFFSETS = 273;
    static final int SAMPLES = 277;
    static final int ROWS_PER_STRIP = 278;
    static final int STRIP_BYTES = 279;
    static final int PLANAR = 284;
    static final int PREDICTOR = 317;
    static final int TILE_WIDTH = 322;
    static final int TILE_HEIGHT = 323;
    static final int TILE_OFFSETS = 324;
    static final int TILE_BYTES = 325;
    static final int EXTRA_SAMPLES = 338;
    static final int SAMPLE_FORMAT = 339;
    static final int NO_DATA = 42113;

    /** The GeoTIFF tags, and the attributes that carry them. */
    static final Map<Integer, String> GEO_TAGS = Map.of(
            33550,
            "geotiff.scale",
            33922,
            "geotiff.tiepoints",
            34264,
            "geotiff.transformation",
            34735,
            "geotiff.keys",
            34736,
            "geotiff.doubles",
            34737,
            "geotiff.text");

    /** The field types that the tags above use; 2 is text. */
    private static final Map<Integer, ValueType> TYPES = Map.of(
            1,
            ValueType.UINT8,
            2,
            ValueType.UINT8,
            3,
            ValueType.UINT16,
            4,
            ValueType.UINT32,
            8,
            ValueType.INT16,
            9,
            ValueType.INT32,
            11,
            ValueType.FLOAT32,
            12,
            ValueType.FLOAT64,
            16,
            ValueType.UINT64);

    private record Field(ValueType type, long count, long position) {}

    private final Input input;
    private final ByteOrder order;
    private final Map<Integer, Field> fields = new HashMap<>();
    private final long next;

    private Directory(Input input, ByteOrder order, int word, long position) throws IOException {
        this.input = input;
        this.order = order;
        int countBytes = word == 8 ? 8 : 2;
        long count = unsigned(input.bytes(position, countBytes).order(order), countBytes);
        int entryBytes = 4 + 2 * word;
        ByteBuffer entries = input.bytes(position + countBytes, Math.multiplyExact(count, entryBytes) + word)
                .order(order);
        for (long i = 0; i < count; i++) {
            int tag = entries.getChar();
            ValueType type = TYPES.get((int) entries.getChar());
            long length = unsigned(entries, word);
            long inline = position + countBytes + entries.position();
            long pointer = unsigned(entries, word);
            if (type != null && length > 0) {
                fields.put(tag, new Field(type, length, length <= word / type.bytes() ? inline : pointer));
            }
        }
        this.next = unsigned(entries, word);
    }

    static List<Directory> chain(Input input) throws IOException {
        ByteOrder order = input.peek(0, 1).equals("I") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        int word = input.peek(2, 2).contains("+") ? 8 : 4;
        List<Directory> pages = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        for (long position = unsigned(input.bytes(word, word).order(order), word); position != 0; ) {
            if (!seen.add(position)) {
                throw BadFile.damaged("its pages form a loop");
            }
            Directory page = new Directory(input, order, word, position);
            pages.add(page);
            position = page.next;
        }
        return pages;
    }

    private static long unsigned(ByteBuffer bytes, int width) {
        return width == 2 ? bytes.getChar() : width == 4 ? Integer.toUnsignedLong(bytes.getInt()) : bytes.getLong();
    }

    ByteOrder order() {
        return order;
    }

    Optional<TypedArray> values(int tag) throws IOException {
        Field field = fields.get(tag);
        if (field == null) {
            return Optional.empty();
        }
        ByteBuffer bytes = input.bytes(
                field.position(), Math.multiplyExact(field.count(), field.type().bytes()));
        return Optional.of(
                Transposition.reorderBytes(TypedArray.wrap(Shape.of(field.count()), field.type(), bytes), order));
    }

    long[] integers(int tag) throws IOException {
        return values(tag)
                .map(values -> IntStream.range(0, values.count())
                        .mapToLong(values::bits)
                        .toArray())
                .orElse(new long[0]);
    }

    /** A tag's value, which must be the same for every sample. */
    long integer(int tag, long otherwise) throws IOException {
        long[] values = integers(tag);
        if (Arrays.stream(values).anyMatch(value -> value != values[0])) {
            throw new BadFile("its channels differ in TIFF tag " + tag + "; save them with one type");
        }
        return values.length == 0 ? otherwise : values[0];
    }

    String text(int tag) throws IOException {
        return values(tag)
                .map(values ->
                        StandardCharsets.UTF_8.decode(values.bytes()).toString().replace("\0", ""))
                .orElse("");
    }
}
