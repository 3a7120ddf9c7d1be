package org.mrtf.io.core;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.Parallel;

/** Reorders the modes of arrays, and the bytes of their values. */
public final class Transposition {
    /** The side of a square of values whose rows and columns both stay in the cache. */
    private static final int SIDE = 64;

    private Transposition() {}

    public static int[] reversal(int modes) {
        return IntStream.range(0, modes).map(mode -> modes - 1 - mode).toArray();
    }

    static int[] inverse(int[] order) {
        int[] inverse = new int[order.length];
        for (int mode = 0; mode < order.length; mode++) {
            inverse[order[mode]] = mode;
        }
        return inverse;
    }

    static Region permute(Region region, int[] order) {
        long[] start = new long[order.length];
        Arrays.setAll(start, mode -> region.start(order[mode]));
        return Region.of(start, region.shape().permute(order));
    }

    /** The array whose mode i is this one's mode {@code order[i]}; a view, if no value has to move. */
    public static TypedArray permute(TypedArray array, int... order) {
        Shape from = array.shape();
        Shape to = from.permute(order);
        int[] moving = IntStream.range(0, order.length)
                .filter(mode -> to.size(mode) > 1)
                .toArray();
        if (IntStream.range(1, moving.length).allMatch(i -> order[moving[i - 1]] < order[moving[i]])) {
            return array.reshape(to);
        }
        int[] sizes = Arrays.stream(moving).map(to::intSize).toArray();
        int[] reads = Arrays.stream(moving)
                .map(mode -> (int) from.count(order[mode] + 1, order.length))
                .toArray();
        int[] writes = Arrays.stream(moving)
                .map(mode -> (int) to.count(mode + 1, order.length))
                .toArray();
        // Columns are contiguous in the result; rows are the mode nearest to that in the source.
        int column = sizes.length - 1;
        int row = IntStream.range(0, column)
                .reduce((a, b) -> reads[a] < reads[b] ? a : b)
                .orElseThrow();
        TypedArray result = TypedArray.zeros(to, array.type());
        int planes = array.count() / sizes[row] / sizes[column];
        Parallel.forRanges(planes, Math.max(1, Parallel.GRAIN / sizes[row] / sizes[column]), (first, last) -> {
            for (int plane = first; plane < last; plane++) {
                int read = 0;
                int write = 0;
                for (int mode = column - 1, rest = plane; mode >= 0; mode--) {
                    if (mode != row) {
                        read += rest % sizes[mode] * reads[mode];
                        write += rest % sizes[mode] * writes[mode];
                        rest /= sizes[mode];
                    }
                }
                for (int left = 0; left < sizes[column]; left += SIDE) {
                    int width = Math.min(SIDE, sizes[column] - left);
                    for (int i = 0; i < sizes[row]; i++) {
                        int source = read + i * reads[row] + left * reads[column];
                        gather(array, source, reads[column], result, write + i * writes[row] + left, width);
                    }
                }
            }
        });
        return result;
    }

    private static void gather(TypedArray from, int start, int stride, TypedArray to, int offset, int count) {
        for (int i = 0; i < count; i++) {
            to.setBits(offset + i, from.bits(start + i * stride));
        }
    }

    /** Turns little-endian values into those of a byte order, or back, in place. */
    public static TypedArray reorderBytes(TypedArray array, ByteOrder order) {
        if (order.equals(ByteOrder.BIG_ENDIAN)) {
            ByteBuffer little = array.bytes();
            ByteBuffer big = array.bytes().order(order);
            switch (array.type().bytes()) {
                case 2 -> little.asShortBuffer().put(big.asShortBuffer());
                case 4 -> little.asIntBuffer().put(big.asIntBuffer());
                case 8 -> little.asLongBuffer().put(big.asLongBuffer());
                default -> {}
            }
        }
        return array;
    }
}
