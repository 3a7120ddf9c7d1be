package org.mrtf.io.tiff;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Packet;
import org.mrtf.io.core.Text;

/**
 * Writes an uncompressed TIFF stack, or BigTIFF where it is too large for that: all the values, and then a directory for
 * each page. The description gives the shape as tifffile reads it.
 */
public final class TiffWriter implements ArrayWriter {
    private static final int DATA_START = 16;
    private static final int TEXT = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int DOUBLE = 12;
    private static final int LONG8 = 16;
    private static final int GEO_KEYS = 34735;

    private record Tag(int type, long count, Packet value) {
        static Tag of(int type, long... values) {
            return new Tag(
                    type, values.length, Packet.littleEndian().put(type == SHORT ? 2 : type == LONG ? 4 : 8, values));
        }

        static Tag of(String text) {
            Packet bytes = Packet.littleEndian().put(text + "\0");
            return new Tag(TEXT, bytes.size(), bytes);
        }
    }

    @Override
    public boolean records(ArrayInfo info) {
        return !info.isPacked() && info.fillBits().size() <= 1;
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return Conversion.common(info.type());
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        Shape shape = info.shape();
        int rowMode = shape.modes() - (hasSamples(info) ? 3 : 2);
        if (rowMode < 0 || Math.max(shape.size(rowMode), shape.size(rowMode + 1)) > Integer.MAX_VALUE) {
            throw new BadFile("TIFF holds pages of rows and columns, not shape " + shape + "; write .npy");
        }
        long pages = shape.count(0, rowMode);
        long pageBytes = shape.count(rowMode, shape.modes()) * info.type().bytes();
        Layout layout = Layout.rowMajor(info, ByteOrder.LITTLE_ENDIAN, DATA_START);
        Map<Integer, Tag> tags = tags(info, rowMode);
        int word = layout.end() + pages * (directory(tags, 8, 0, false).size() + 64) < 0xffff0000L ? 4 : 8;
        long position = (layout.end() + 7) / 8 * 8;
        FileChannel file = output.open();
        Packet header = Packet.littleEndian().put("II");
        (word == 4 ? header.put(2, 42) : header.put(2, 43, 8, 0))
                .put(word, position)
                .writeTo(file, 0);
        layout.write(array, file, output.progress());
        for (long page = 0; page < pages; page++) {
            tags.put(Directory.STRIP_OFFSETS, Tag.of(word == 4 ? LONG : LONG8, DATA_START + page * pageBytes));
            tags.put(Directory.STRIP_BYTES, Tag.of(word == 4 ? LONG : LONG8, pageBytes));
            Packet directory = directory(tags, word, position, page == pages - 1);
            directory.writeTo(file, position);
            position += directory.size();
            tags.remove(Directory.DESCRIPTION);
        }
    }

    /** Whether the last mode runs over the samples of a pixel, rather than over columns. */
    private static boolean hasSamples(ArrayInfo info) {
        int last = info.shape().modes() - 1;
        if (last < 2) {
            return false;
        }
        long size = info.shape().size(last);
        return info.axisNames().isEmpty()
                ? size == 3 || size == 4
                : size <= 0xffff && info.axisNames().get(last).matches("band|channel|plane|wavelength");
    }

    private static Map<Integer, Tag> tags(ArrayInfo info, int rowMode) {
        Shape shape = info.shape();
        int samples = (int) shape.count(rowMode + 2, shape.modes());
        ValueType type = info.type();
        boolean rgb = (samples == 3 || samples == 4) && !info.axisNames().contains("plane");
        Map<Integer, Tag> tags = new TreeMap<>();
        tags.put(Directory.WIDTH, Tag.of(LONG, shape.size(rowMode + 1)));
        tags.put(Directory.HEIGHT, Tag.of(LONG, shape.size(rowMode)));
        tags.put(Directory.BITS, repeated(8L * type.bytes(), samples));
        tags.put(Directory.COMPRESSION, Tag.of(SHORT, Segments.NONE));
        tags.put(Directory.PHOTOMETRIC, Tag.of(SHORT, rgb ? 2 : 1));
        tags.put(Directory.DESCRIPTION, Tag.of("{\"shape\": " + Arrays.toString(shape.sizes()) + "}"));
        tags.put(Directory.SAMPLES, Tag.of(SHORT, samples));
        tags.put(Directory.ROWS_PER_STRIP, Tag.of(LONG, shape.size(rowMode)));
        tags.put(Directory.PLANAR, Tag.of(SHORT, 1));
        if (samples > (rgb ? 3 : 1)) {
            tags.put(Directory.EXTRA_SAMPLES, repeated(0, samples - (rgb ? 3 : 1)));
        }
        tags.put(Directory.SAMPLE_FORMAT, repeated(type.isFloat() ? 3 : type.min() < 0 ? 2 : 1, samples));
        if (!info.fillBits().isEmpty()) {
            tags.put(Directory.NO_DATA, Tag.of(Text.number(Metadata.fillValues(info), 0)));
        }
        if (Metadata.mapFits(info, shape.size(rowMode), shape.size(rowMode + 1))) {
            Directory.GEO_TAGS.forEach((tag, key) -> {
                Metadata.text(info, key).ifPresent(text -> tags.put(tag, Tag.of(text)));
                Metadata.numbers(info, key)
                        .ifPresent(values -> tags.put(
                                tag,
                                tag == GEO_KEYS
                                        ? Tag.of(
                                                SHORT,
                                                Arrays.stream(values)
                                                        .mapToLong(value -> (long) value)
                                                        .toArray())
                                        : Tag.of(
                                                DOUBLE,
                                                Arrays.stream(values)
                                                        .mapToLong(Double::doubleToLongBits)
                                                        .toArray())));
            });
        }
        return tags;
    }

    private static Tag repeated(long value, int count) {
        return Tag.of(SHORT, LongStream.generate(() -> value).limit(count).toArray());
    }

    /** A directory for a position, followed by the values that do not fit in their entries. */
    private static Packet directory(Map<Integer, Tag> tags, int word, long position, boolean last) {
        Packet entries = Packet.littleEndian().put(word == 4 ? 2 : 8, tags.size());
        Packet overflow = Packet.littleEndian();
        long overflowStart = position + entries.size() + tags.size() * (4L + 2L * word) + word;
        tags.forEach((code, tag) -> {
            entries.put(2, code, tag.type()).put(word, tag.count());
            if (tag.value().size() <= word) {
                entries.put(Arrays.copyOf(tag.value().toArray(), word));
            } else {
                entries.put(word, overflowStart + overflow.size());
                overflow.put(tag.value()).align(2);
            }
        });
        return entries.put(word, last ? 0 : overflowStart + overflow.size()).put(overflow);
    }
}
