package org.mrtf.io.tiff;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Transposition;

/**
 * Decodes the segments of a page, which are its strips or tiles, under a lossless compression.
 *
 * @param lowBitFirst whether the bits of each stored byte are in reverse order
 * @param whole the shape of a segment that the page's edge does not cut
 */
record SegmentDecoder(
        TiffCompression compression,
        long predictor,
        boolean lowBitFirst,
        ByteOrder order,
        ValueType type,
        int bits,
        Shape whole) {
    /** The first rows of a segment, as slices, rows, columns and samples. */
    TypedArray decode(byte[] stored, Shape shape) throws IOException {
        if (predictor < 1 || predictor > 3 || (predictor > 1 && bits < 8 * type.bytes())) {
            throw new BadFile("its TIFF predictor " + predictor + " is not supported; save it without one");
        }
        for (int i = 0; lowBitFirst && i < stored.length; i++) {
            stored[i] = (byte) (Integer.reverse(stored[i]) >>> 24);
        }
        TypedArray values = TypedArray.zeros(shape, type);
        int samples = shape.intSize(3);
        int rowLength = shape.intSize(2) * samples;
        if (bits < 8 * type.bytes()) {
            byte[] packed = new byte[(int) (shape.count(0, 2) * BitRows.bytes(rowLength, bits))];
            BitRows.unpack(unpack(stored, packed), rowLength, bits, values);
            return values;
        }
        byte[] bytes = unpack(stored, values.bytes().array());
        if (predictor == 3) {
            for (int start = 0; start < bytes.length; start += rowLength * type.bytes()) {
                undoFloatPredictor(bytes, start, rowLength, samples);
            }
            return values;
        }
        Transposition.reorderBytes(values, order);
        for (int start = 0; predictor == 2 && start < values.count(); start += rowLength) {
            for (int i = start + samples; i < start + rowLength; i++) {
                values.setBits(i, values.bits(i) + values.bits(i - samples));
            }
        }
        return values;
    }

    private byte[] unpack(byte[] stored, byte[] into) throws IOException {
        if (compression.unpack(stored, into, whole.count() * type.bytes()) < into.length) {
            throw BadFile.damaged("a strip or tile is shorter than its page needs");
        }
        return into;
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
