package org.mrtf.io.tiff;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Scratch;

/**
 * Writes pages whose samples have fewer than 8 bits, from the file's position on. An array comes in blocks that need not
 * end with a byte, so its samples go to a temporary file first.
 */
final class BitPageWriter {
    /** A byte for each cell of an array, which is 0 for a gap and otherwise 1. */
    private record Validity(ArraySource array) implements ArraySource {
        @Override
        public ArrayInfo info() {
            return ArrayInfo.of(array.info().shape(), ValueType.UINT8);
        }

        @Override
        public Shape chunk() {
            return array.chunk();
        }

        @Override
        public TypedArray read(Region region) {
            TypedArray values = array.read(region);
            TypedArray valid = TypedArray.zeros(region.shape(), ValueType.UINT8);
            GapRule gaps = new GapRule(array.info());
            for (int i = 0; i < values.count(); i++) {
                // NaN speaks for itself, and keeps the bit that it had in the mask that was read.
                boolean gap = values.isMasked(i) || (Double.isFinite(values.get(i)) && gaps.isGapValue(values.bits(i)));
                valid.setBits(i, gap ? 0 : 1);
            }
            return valid;
        }
    }

    private BitPageWriter() {}

    static void writeValues(ArraySource array, PageLayout layout, FileChannel file, Progress progress)
            throws IOException {
        try (FileChannel bytes = Scratch.create()) {
            Layout.nested(array.info(), ByteOrder.LITTLE_ENDIAN, 0, layout.nesting(layout.planar()))
                    .write(array, bytes, progress);
            pack(bytes, layout.columns() * (layout.planar() ? 1 : layout.bands().count()), 1, layout.bits(), file);
        }
    }

    /** Writes a mask for each page, and returns its samples: one if all bands have the same gaps. */
    static int writeMasks(ArraySource array, PageLayout layout, FileChannel file) throws IOException {
        try (FileChannel bytes = Scratch.create()) {
            Validity valid = new Validity(array);
            Layout.nested(valid.info(), ByteOrder.LITTLE_ENDIAN, 0, layout.nesting(false))
                    .write(valid, bytes, Progress.NONE);
            int samples = layout.bands().count();
            boolean shared = samples == 1 || bandsAgree(bytes, layout.columns() * samples, samples);
            pack(bytes, layout.columns() * samples, shared ? samples : 1, 1, file);
            return shared ? 1 : samples;
        }
    }

    private static boolean bandsAgree(FileChannel bytes, long rowLength, int samples) throws IOException {
        InputStream rows = new BufferedInputStream(Channels.newInputStream(bytes.position(0)));
        for (byte[] row = new byte[Math.toIntExact(rowLength)]; rows.readNBytes(row, 0, row.length) > 0; ) {
            for (int i = 0; i < row.length; i++) {
                if (row[i] != row[i - i % samples]) {
                    return false;
                }
            }
        }
        return true;
    }

    private static void pack(FileChannel bytes, long rowLength, int stride, int bits, FileChannel file)
            throws IOException {
        InputStream rows = new BufferedInputStream(Channels.newInputStream(bytes.position(0)));
        OutputStream packed = new BufferedOutputStream(Channels.newOutputStream(file));
        for (byte[] row = new byte[Math.toIntExact(rowLength)]; rows.readNBytes(row, 0, row.length) > 0; ) {
            BitRows.pack(row, stride, bits, packed);
        }
        packed.flush();
    }
}
