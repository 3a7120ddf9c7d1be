package org.mrtf.io.hdf5;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.io.core.BadFile;

/**
 * Undoes the szip filter, which many satellite products use: the adaptive Rice coder of CCSDS 121.0-B. A scanline is cut
 * into blocks of samples, and each block names the code that it is written in.
 */
final class Szip {
    private static final int HIGH_BYTE_FIRST = 16;
    private static final int PREDICTED = 32;

    /** The run of zero blocks that stands for the rest of a segment of 64. */
    private static final int REST_OF_SEGMENT = 5;

    private static final int SEGMENT_BLOCKS = 64;
    private static final int LONGEST_SCANLINE = 1 << 20;

    private final byte[] stored;
    private final int sampleBits;
    private final int blockSamples;
    private final boolean predicted;
    private final long[] line;
    private long position = Integer.SIZE;

    private Szip(byte[] stored, int sampleBits, int blockSamples, int lineSamples, boolean predicted) {
        if (sampleBits < 1
                || sampleBits > 32
                || blockSamples < 2
                || blockSamples > 64
                || blockSamples % 2 != 0
                || lineSamples < 1
                || lineSamples > LONGEST_SCANLINE) {
            throw BadFile.damaged("the parameters of szip make no sense");
        }
        this.stored = stored;
        this.sampleBits = sampleBits;
        this.blockSamples = blockSamples;
        this.predicted = predicted;
        this.line = new long[(lineSamples + blockSamples - 1) / blockSamples * blockSamples];
    }

    /** The parameters are the options, the samples in a block, the bits of a value, and the samples in a scanline. */
    static byte[] decode(byte[] stored, int[] parameters, int mostBytes) {
        int length = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).getInt();
        // Values of four or eight bytes are coded as planes of single bytes.
        int planes = parameters[2] == 32 || parameters[2] == 64 ? parameters[2] / 8 : 1;
        int bits = planes > 1 ? 8 : parameters[2];
        int width = bits > 16 ? 4 : bits > 8 ? 2 : 1;
        if (length < 0 || length > mostBytes || length % (planes * width) != 0) {
            throw BadFile.damaged("a chunk of szip has an impossible size");
        }
        Szip decoder = new Szip(stored, bits, parameters[1], parameters[3], (parameters[0] & PREDICTED) != 0);
        byte[] values = new byte[length];
        int planeBytes = length / planes;
        for (int done = 0; done < length; ) {
            int samples = Math.min(parameters[3], (length - done) / width);
            decoder.readLine(samples);
            for (int i = 0; i < samples * width; i++, done++) {
                int place = (parameters[0] & HIGH_BYTE_FIRST) != 0 ? width - 1 - i % width : i % width;
                values[done % planeBytes * planes + done / planeBytes] =
                        (byte) (decoder.line[i / width] >> (8 * place));
            }
        }
        return values;
    }

    private void readLine(int samples) {
        int idBits = sampleBits > 16 ? 5 : sampleBits > 8 ? 4 : 3;
        for (int start = 0; start < samples; ) {
            int id = (int) bits(idBits);
            boolean paired = id == 0 && bits(1) == 1;
            int from = start;
            if (predicted && start == 0) {
                line[from++] = bits(sampleBits);
            }
            int end = start + blockSamples * (id == 0 && !paired ? zeroBlocks(start / blockSamples) : 1);
            Arrays.fill(line, from, end, 0);
            if (paired) {
                readPairs(from, end);
            } else if (id == (1 << idBits) - 1) {
                appendBits(from, end, sampleBits);
            } else if (id > 0) {
                IntStream.range(from, end).forEach(i -> line[i] = unary());
                appendBits(from, end, id - 1);
            }
            start = end;
        }
        for (int i = 1; predicted && i < samples; i++) {
            line[i] = unmapped(line[i], line[i - 1]);
        }
    }

    private int zeroBlocks(int done) {
        int run = unary() + 1;
        int rest = Math.min(line.length / blockSamples - done, SEGMENT_BLOCKS - done % SEGMENT_BLOCKS);
        return run == REST_OF_SEGMENT ? rest : run > REST_OF_SEGMENT ? run - 1 : run;
    }

    /** Two small samples share one number, which counts the pairs diagonal by diagonal. */
    private void readPairs(int from, int end) {
        for (int second = from | 1; second < end; second += 2) {
            int rest = unary();
            int sum = 0;
            while (rest > sum) {
                rest -= ++sum;
            }
            line[second] = rest;
            if (second > from) {
                line[second - 1] = (long) sum - rest;
            }
        }
    }

    private void appendBits(int from, int end, int count) {
        for (int i = from; i < end; i++) {
            line[i] = (line[i] << count) | bits(count);
        }
    }

    /** Differences alternate in sign until one end of the range is reached, and then go on towards the other. */
    private long unmapped(long code, long previous) {
        long largest = (1L << sampleBits) - 1;
        long room = Math.min(previous, largest - previous);
        if (code > 2 * room) {
            return room == previous ? code : largest - code;
        }
        return code % 2 == 0 ? previous + code / 2 : previous - (code + 1) / 2;
    }

    private int unary() {
        int zeros = 0;
        while (bits(1) == 0) {
            zeros++;
        }
        return zeros;
    }

    private long bits(int count) {
        long value = 0;
        for (int i = 0; i < count; i++, position++) {
            value = (value << 1) | ((stored[(int) (position >> 3)] >> (7 - (position & 7))) & 1);
        }
        return value;
    }
}
