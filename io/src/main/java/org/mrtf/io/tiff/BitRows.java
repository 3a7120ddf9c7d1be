package org.mrtf.io.tiff;

import java.io.IOException;
import java.io.OutputStream;
import org.mrtf.api.TypedArray;

/** Rows of samples that do not fill whole bytes. The highest bit comes first, and each row starts a new byte. */
final class BitRows {
    private BitRows() {}

    static long bytes(long rowLength, int bits) {
        return (rowLength * bits + 7) / 8;
    }

    static void unpack(byte[] packed, int rowLength, int bits, TypedArray into) {
        int next = 0;
        int buffer = 0;
        int buffered = 0;
        for (int i = 0; i < into.count(); i++) {
            for (buffered = i % rowLength == 0 ? 0 : buffered; buffered < bits; buffered += 8) {
                buffer = (buffer << 8) | (packed[next++] & 0xff);
            }
            buffered -= bits;
            into.setBits(i, (buffer >> buffered) & ((1 << bits) - 1));
        }
    }

    /** Packs every {@code stride}-th byte of a row. A value that a lossy round trip left too large becomes the largest. */
    static void pack(byte[] row, int stride, int bits, OutputStream out) throws IOException {
        int buffer = 0;
        int buffered = 0;
        for (int i = 0; i < row.length; i += stride) {
            buffer = (buffer << bits) | Math.min(row[i] & 0xff, (1 << bits) - 1);
            buffered += bits;
            if (buffered >= 8) {
                buffered -= 8;
                out.write(buffer >> buffered);
            }
        }
        if (buffered > 0) {
            out.write(buffer << (8 - buffered));
        }
    }
}
