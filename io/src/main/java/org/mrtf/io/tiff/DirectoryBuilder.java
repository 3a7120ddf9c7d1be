package org.mrtf.io.tiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.mrtf.io.core.FieldBuffer;

/** The tags of a page that is being written, little-endian. */
final class DirectoryBuilder {
    private static final int TEXT = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int RATIONAL = 5;
    private static final int DOUBLE = 12;
    private static final int LONG8 = 16;

    private record Entry(Tag tag, int type, long count, FieldBuffer value) {}

    private final List<Entry> entries = new ArrayList<>();

    DirectoryBuilder shorts(Tag tag, long... values) {
        return add(tag, SHORT, values.length, FieldBuffer.littleEndian().put(2, values));
    }

    DirectoryBuilder shorts(Tag tag, double[] values) {
        return shorts(
                tag, Arrays.stream(values).mapToLong(value -> (long) value).toArray());
    }

    DirectoryBuilder repeated(Tag tag, long value, int count) {
        return shorts(tag, LongStream.generate(() -> value).limit(count).toArray());
    }

    /** Integers of 4 bytes, or in BigTIFF of 8. */
    DirectoryBuilder longs(Tag tag, int width, long... values) {
        return add(
                tag,
                width == 4 ? LONG : LONG8,
                values.length,
                FieldBuffer.littleEndian().put(width, values));
    }

    DirectoryBuilder rational(Tag tag, long numerator, long denominator) {
        return add(tag, RATIONAL, 1, FieldBuffer.littleEndian().put(4, numerator, denominator));
    }

    DirectoryBuilder doubles(Tag tag, double... values) {
        long[] bits = Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray();
        return add(tag, DOUBLE, values.length, FieldBuffer.littleEndian().put(8, bits));
    }

    DirectoryBuilder text(Tag tag, String text) {
        FieldBuffer bytes = FieldBuffer.littleEndian().put(text + "\0");
        return add(tag, TEXT, bytes.size(), bytes);
    }

    DirectoryBuilder addAll(DirectoryBuilder other) {
        entries.addAll(other.entries);
        return this;
    }

    private DirectoryBuilder add(Tag tag, int type, long count, FieldBuffer value) {
        entries.add(new Entry(tag, type, count, value));
        return this;
    }

    /** The directory for a position, followed by the values that do not fit in their entries, and then by the next. */
    FieldBuffer build(int word, long position, boolean last) {
        entries.sort(Comparator.comparing(entry -> entry.tag().code()));
        FieldBuffer bytes = FieldBuffer.littleEndian().put(word == 4 ? 2 : 8, entries.size());
        FieldBuffer overflow = FieldBuffer.littleEndian();
        long overflowStart = position + bytes.size() + entries.size() * (4L + 2L * word) + word;
        for (Entry entry : entries) {
            bytes.put(2, entry.tag().code(), entry.type()).put(word, entry.count());
            if (entry.value().size() <= word) {
                bytes.put(Arrays.copyOf(entry.value().toArray(), word));
            } else {
                bytes.put(word, overflowStart + overflow.size());
                overflow.put(entry.value()).align(2);
            }
        }
        return bytes.put(word, last ? 0 : overflowStart + overflow.size()).put(overflow);
    }
}
