package org.mrtf.io.tiff;

import org.mrtf.io.core.BadFile;

/** TIFF's LZW decoding. Every string of the table has been output before, so the table holds only where. */
final class Lzw {
    private static final int CLEAR = 256;
    private static final int END = 257;
    private static final int TABLE_SIZE = 4096;

    private Lzw() {}

    /** Decodes until the output is full or the codes end, and returns the number of bytes. */
    static int decode(byte[] codes, byte[] output) {
        int[] starts = new int[TABLE_SIZE];
        int[] lengths = new int[TABLE_SIZE];
        int known = END + 1;
        int written = 0;
        int previous = 0;
        int buffer = 0;
        int buffered = 0;
        int read = 0;
        while (written < output.length) {
            // The width grows one code early.
            int width = Math.min(12, 32 - Integer.numberOfLeadingZeros(known + 1));
            for (; buffered < width && read < codes.length; buffered += 8) {
                buffer = (buffer << 8) | (codes[read++] & 0xff);
            }
            buffered -= width;
            int code = buffered < 0 ? END : (buffer >> buffered) & ((1 << width) - 1);
            if (code == END) {
                break;
            }
            if (code == CLEAR) {
                known = END + 1;
                previous = 0;
                continue;
            }
            if (previous > 0 && known < TABLE_SIZE) {
                starts[known] = written - previous;
                lengths[known++] = previous + 1;
            }
            if (code >= known) {
                throw BadFile.damaged("an LZW code is out of range");
            }
            previous = code < CLEAR ? 1 : Math.min(lengths[code], output.length - written);
            for (int i = 0; i < previous; i++) {
                output[written++] = code < CLEAR ? (byte) code : output[starts[code] + i];
            }
        }
        return written;
    }
}
