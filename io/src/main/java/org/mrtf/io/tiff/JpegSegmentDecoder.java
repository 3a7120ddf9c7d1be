package org.mrtf.io.tiff;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.image.Pictures;

/** Decodes strips or tiles that are JPEG pictures. The page's tags, and not the pictures, say what the samples mean. */
final class JpegSegmentDecoder {
    private static final int MARKER_BYTES = 2;

    private final byte[] tables;
    private final boolean ycbcr;

    /** A decoder that turns Y, Cb and Cr into red, green and blue, if the samples are those. */
    JpegSegmentDecoder(Directory tags, boolean ycbcr) throws IOException {
        ByteBuffer shared = tags.values(Tag.JPEG_TABLES).map(TypedArray::bytes).orElse(ByteBuffer.allocate(0));
        this.tables = new byte[Math.max(0, shared.remaining() - MARKER_BYTES)];
        shared.get(tables);
        this.ycbcr = ycbcr;
    }

    /** The first rows and columns of a segment, as one slice of rows, columns and samples. */
    TypedArray decode(byte[] stored, Shape shape) throws IOException {
        // The shared tables without their end marker go before the picture without its start marker.
        int skipped = tables.length == 0 ? 0 : MARKER_BYTES;
        InputStream whole = new SequenceInputStream(
                new ByteArrayInputStream(tables), new ByteArrayInputStream(stored, skipped, stored.length));
        Raster raster = Pictures.jpegSamples(whole);
        if (shape.size(0) > 1 || raster.getHeight() < shape.size(1) || raster.getWidth() < shape.size(2)) {
            throw BadFile.damaged("a JPEG strip or tile is smaller than its page needs");
        }
        TypedArray values = Pictures.samples(
                raster, Pictures.info(shape.size(1), shape.size(2), shape.intSize(3), ValueType.UINT8));
        for (int i = 0; ycbcr && i < values.count(); i += 3) {
            double luma = values.get(i);
            double blue = values.get(i + 1) - 128;
            double red = values.get(i + 2) - 128;
            values.set(i, luma + 1.402 * red);
            values.set(i + 1, luma - 0.34414 * blue - 0.71414 * red);
            values.set(i + 2, luma + 1.772 * blue);
        }
        return values.reshape(shape);
    }
}
