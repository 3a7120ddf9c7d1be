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
    private static final int RATIONAL = 5;

    /** The field types that a {@link Tag} may have. Text is bytes, and a rational is two integers. */
    private static final Map<Integer, ValueType> TYPES = Map.ofEntries(
            Map.entry(1, ValueType.UINT8),
            Map.entry(2, ValueType.UINT8),
            Map.entry(3, ValueType.UINT16),
            Map.entry(4, ValueType.UINT32),
            Map.entry(RATIONAL, ValueType.UINT32),
            Map.entry(7, ValueType.UINT8),
            Map.entry(8, ValueType.INT16),
            Map.entry(9, ValueType.INT32),
            Map.entry(11, ValueType.FLOAT32),
            Map.entry(12, ValueType.FLOAT64),
            Map.entry(16, ValueType.UINT64),
            Map.entry(17, ValueType.INT64));

    /** Well-known tags with content that a written file does not get back. */
    private static final Map<Integer, String> UNKEPT = Map.of(
            700,
            "XMP",
            33723,
            "IPTC",
            34665,
            "EXIF",
            34675,
            "the colour profile",
            34853,
            "GPS",
            50839,
            "ImageJ's info, labels and colours");

    /** From here on, tags belong to single programs. */
    private static final int FIRST_PRIVATE_TAG = 32768;

    /** The lengths of the parts of ImageJ's metadata, and GDAL's parameters of a compression. */
    private static final Set<Integer> STRUCTURAL = Set.of(50838, 50674);

    private record Field(ValueType type, long count, long position) {}

    private final Input input;
    private final ByteOrder order;
    private final Map<Integer, List<Field>> fields = new HashMap<>();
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
            int code = entries.getChar();
            ValueType type = TYPES.get(code);
            long length = unsigned(entries, word) * (code == RATIONAL ? 2 : 1);
            long inline = position + countBytes + entries.position();
            long pointer = unsigned(entries, word);
            if (type != null && length > 0) {
                fields.computeIfAbsent(tag, absent -> new ArrayList<>(1))
                        .add(new Field(type, length, length <= word / type.bytes() ? inline : pointer));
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

    /** The names or numbers of the tags whose content is lost. */
    List<String> unkept() {
        return fields.keySet().stream()
                .filter(code -> UNKEPT.containsKey(code) || (code >= FIRST_PRIVATE_TAG && !STRUCTURAL.contains(code)))
                .filter(code -> Arrays.stream(Tag.values()).noneMatch(tag -> tag.code() == code))
                .sorted()
                .map(code -> UNKEPT.getOrDefault(code, code.toString()))
                .toList();
    }

    boolean has(Tag tag) {
        return fields.containsKey(tag.code());
    }

    Optional<TypedArray> values(Tag tag) throws IOException {
        List<Field> found = fields.get(tag.code());
        return found == null ? Optional.empty() : Optional.of(read(found.get(0)));
    }

    private TypedArray read(Field field) throws IOException {
        ByteBuffer bytes = input.bytes(
                field.position(), Math.multiplyExact(field.count(), field.type().bytes()));
        return Transposition.reorderBytes(TypedArray.wrap(Shape.of(field.count()), field.type(), bytes), order);
    }

    double[] numbers(Tag tag) throws IOException {
        return values(tag).map(values -> values.toDense().toArray()).orElse(new double[0]);
    }

    long[] integers(Tag tag) throws IOException {
        return values(tag)
                .map(values -> IntStream.range(0, values.count())
                        .mapToLong(values::bits)
                        .toArray())
                .orElse(new long[0]);
    }

    /** A tag's value, which must be the same for every sample. */
    long integer(Tag tag, long otherwise) throws IOException {
        long[] values = integers(tag);
        if (Arrays.stream(values).anyMatch(value -> value != values[0])) {
            throw new BadFile("its channels differ in TIFF tag " + tag.code() + "; save them with one type");
        }
        return values.length == 0 ? otherwise : values[0];
    }

    /** A tag's text, which is empty if there is none. */
    String text(Tag tag) throws IOException {
        return texts(tag).stream().findFirst().orElse("");
    }

    /** Every text of a tag: tifffile puts its own description after the user's. */
    List<String> texts(Tag tag) throws IOException {
        List<String> texts = new ArrayList<>();
        for (Field field : fields.getOrDefault(tag.code(), List.of())) {
            TypedArray bytes = read(field);
            String text = StandardCharsets.UTF_8.decode(bytes.bytes()).toString();
            if (text.indexOf('\ufffd') >= 0) {
                text = StandardCharsets.ISO_8859_1.decode(bytes.bytes()).toString();
            }
            texts.add(text.replace("\0", ""));
        }
        return texts;
    }
}
