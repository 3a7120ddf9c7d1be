package org.mrtf.io.hdf5;

import io.airlift.compress.lz4.Lz4Decompressor;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Zstandard;

/**
 * Undoes the bitshuffle filter, with LZ4, Zstandard or no compression. A chunk is cut into blocks of a multiple of eight
 * values, each stored as bit planes, and the up to seven values that remain follow as they are.
 */
final class Bitshuffle {
    private static final int LZ4 = 2;
    private static final int ZSTANDARD = 3;

    private Bitshuffle() {}

    /** The parameters are two version numbers, the size of a value, the values in a block, and the compression. */
    static byte[] decode(byte[] stored, int[] parameters, int mostBytes) {
        int[] all = Arrays.copyOf(parameters, 5);
        int width = all[2];
        int compression = all[4];
        boolean compressed = compression == LZ4 || compression == ZSTANDARD;
        if (!compressed && compression != 0) {
            throw new BadFile("bitshuffle's compression " + compression + " is not supported; use LZ4 or Zstandard");
        }
        ByteBuffer in = ByteBuffer.wrap(stored);
        long length = compressed ? in.getLong() : stored.length;
        int given = compressed ? in.getInt() / width : all[3];
        int block = given == 0 ? Math.max(128, 8192 / width / 8 * 8) : given;
        if (length < 0 || length > mostBytes || block < 8 || block % 8 != 0) {
            throw BadFile.damaged("a bitshuffled chunk has an impossible size");
        }
        byte[] values = new byte[(int) length];
        int done = 0;
        while (values.length - done >= 8 * width) {
            int bytes = Math.min(block, (values.length - done) / width / 8 * 8) * width;
            transpose(planes(in, compression, bytes), width, values, done);
            done += bytes;
        }
        in.get(values, done, values.length - done);
        return values;
    }

    private static byte[] planes(ByteBuffer in, int compression, int bytes) {
        int length = compression == 0 ? bytes : in.getInt();
        if (length < 0 || length > in.remaining()) {
            throw BadFile.damaged("a bitshuffled block is longer than its chunk");
        }
        byte[] planes = new byte[length];
        in.get(planes);
        if (compression == ZSTANDARD) {
            planes = Zstandard.decode(planes, bytes);
        } else if (compression == LZ4) {
            byte[] decoded = new byte[bytes];
            planes = new Lz4Decompressor().decompress(planes, 0, length, decoded, 0, bytes) == bytes
                    ? decoded
                    : new byte[0];
        }
        if (planes.length != bytes) {
            throw BadFile.damaged("a bitshuffled block is too short");
        }
        return planes;
    }

    /** Eight planes give one byte of eight values at a time, as the transpose of a matrix of 8 x 8 bits. */
    private static void transpose(byte[] planes, int width, byte[] values, int start) {
        int planeBytes = planes.length / width / 8;
        for (int part = 0; part < width; part++) {
            for (int group = 0; group < planeBytes; group++) {
                long bits = 0;
                for (int plane = 0; plane < 8; plane++) {
                    bits |= (planes[(8 * part + plane) * planeBytes + group] & 0xffL) << (8 * plane);
                }
                bits = swap(swap(swap(bits, 0x00aa00aa00aa00aaL, 7), 0x0000cccc0000ccccL, 14), 0xf0f0f0f0L, 28);
                for (int value = 0; value < 8; value++) {
                    values[start + (8 * group + value) * width + part] = (byte) (bits >>> (8 * value));
                }
            }
        }
    }

    /** Exchanges the bits under a mask with those {@code distance} places above them. */
    private static long swap(long bits, long mask, int distance) {
        long differing = (bits ^ (bits >>> distance)) & mask;
        return bits ^ differing ^ (differing << distance);
    }
}
