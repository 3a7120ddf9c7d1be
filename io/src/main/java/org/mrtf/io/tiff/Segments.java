package org.mrtf.io.tiff;

import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Transposition;

/** Decodes the strips or tiles of a page. */
record Segments(long compression, long predictor, ByteOrder order, ValueType type) {
    static final long NONE = 1;
    private static final long LZW = 5;
    private static final long PACKBITS = 32773;
    private static final Set<Long> DEFLATE = Set.of(8L, 32946L);
    private static final Map<Long, String> OTHERS = Map.of(
            34712L,
            "JPEG 2000",
            34887L,
            "LERC",
            34925L,
            "LZMA",
            50000L,
            "Zstandard",
            50001L,
            "WebP",
            50002L,
            "JPEG XL");

    static boolean supports(long compression) {
        return compression == NONE || compression == LZW || compression == PACKBITS || DEFLATE.contains(compression);
    }

    static String name(long compression) {
        return OTHERS.getOrDefault(compression, Long.toString(compression));
    }

    /** The first rows of a segment, as rows, columns and samples. */
    TypedArray decode(byte[] stored, Shape shape) throws IOException {
        Input.requirePlausible(Math.multiplyExact(shape.count(), type.bytes()), stored.length);
        TypedArray values = TypedArray.zeros(shape, type);
        byte[] bytes = values.bytes().array();
        if (unpack(stored, bytes) < bytes.length) {
            throw BadFile.damaged("a strip or tile is shorter than its page needs");
        }
        int samples = shape.intSize(2);
        int rowLength = shape.intSize(1) * samples;
        if (predictor == 3) {
            for (int start = 0; start < bytes.length; start += rowLength * type.bytes()) {
                undoFloatPredictor(bytes, start, rowLength, samples);
            }
            return values;
        }
        Transposition.reorderBytes(values, order);
        if (predictor == 2) {
            for (int start = 0; start < values.count(); start += rowLength) {
                for (int i = start + samples; i < start + rowLength; i++) {
                    values.setBits(i, values.bits(i) + values.bits(i - samples));
                }
            }
        } else if (predictor != 1) {
            throw new BadFile("its TIFF predictor " + predictor + " is not supported; save it without one");
        }
        return values;
    }

    private int unpack(byte[] stored, byte[] into) throws IOException {
        if (compression == LZW) {
            return Lzw.decode(stored, into);
        }
        InputStream source = new ByteArrayInputStream(stored);
        try (InputStream stream = compression == NONE
                ? source
                : compression == PACKBITS
                        ? new DecoderStream(source, new PackBitsDecoder())
                        : new InflaterInputStream(source)) {
            int count = stream.readNBytes(into, 0, into.length);
            // Reading on reaches deflate's checksum.
            var unused = compression == PACKBITS ? 0 : stream.read();
            return count;
        }
    }

    /** A row holds the differences of its bytes, with the most significant bytes of all its values first. */
    private void undoFloatPredictor(byte[] bytes, int start, int rowLength, int samples) {
        int width = type.bytes();
        byte[] planes = Arrays.copyOfRange(bytes, start, start + rowLength * width);
        for (int i = samples; i < planes.length; i++) {
            planes[i] = (byte) (planes[i] + planes[i - samples]);
        }
        for (int plane = 0; plane < width; plane++) {
            for (int i = 0; i < rowLength; i++) {
                bytes[start + i * width + width - 1 - plane] = planes[plane * rowLength + i];
            }
        }
    }
}
