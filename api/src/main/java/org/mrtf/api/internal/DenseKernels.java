package org.mrtf.api.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;

/** Loops over dense values. They copy runs into arrays, which is as fast for a direct buffer as for a heap one. */
public final class DenseKernels {
    private static final int RUN = 2048;
    private static final int BLOCK = 32;

    private DenseKernels() {}

    public static void addScaled(double factor, DoubleBuffer values, double[] sum) {
        Parallel.forRanges(sum.length, 4 * Parallel.GRAIN, (from, to) -> {
            double[] run = new double[Math.min(RUN, to - from)];
            for (int at = from; at < to; at += RUN) {
                int length = Math.min(RUN, to - at);
                values.get(at, run, 0, length);
                for (int i = 0; i < length; i++) {
                    sum[at + i] += factor * run[i];
                }
            }
        });
    }

    public static double inner(DoubleBuffer first, DoubleBuffer second) {
        int grain = 4 * Parallel.GRAIN;
        double[] sums = new double[first.capacity() / grain + 1];
        Parallel.forRanges(first.capacity(), grain, (from, to) -> {
            double[] x = new double[Math.min(RUN, to - from)];
            double[] y = new double[x.length];
            for (int at = from; at < to; at += RUN) {
                int length = Math.min(RUN, to - at);
                first.get(at, x, 0, length);
                second.get(at, y, 0, length);
                sums[from / grain] += dot(x, y, length);
            }
        });
        double sum = 0;
        for (double part : sums) {
            sum += part;
        }
        return sum;
    }

    private static double dot(double[] x, double[] y, int length) {
        double even = 0;
        double odd = 0;
        for (int i = 0; i + 1 < length; i += 2) {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }
        return even + odd + (length % 2 == 1 ? x[length - 1] * y[length - 1] : 0);
    }

    public static double norm(DoubleBuffer values) {
        double squares = inner(values, values);
        if (Double.isNaN(squares) || (squares > 1e-270 && Double.isFinite(squares))) {
            return Math.sqrt(squares);
        }
        double scale = squares > 1 ? 0x1p-600 : 0x1p600;
        double scaled = 0;
        for (int i = 0; i < values.capacity(); i++) {
            double value = values.get(i) * scale;
            scaled += value * value;
        }
        return Math.sqrt(scaled) / scale;
    }

    /** Whether a permutation moves only axes of size 1. */
    public static boolean keepsLayout(Shape shape, int[] order) {
        int last = -1;
        for (int axis : order) {
            if (shape.size(axis) > 1) {
                if (axis < last) {
                    return false;
                }
                last = axis;
            }
        }
        return true;
    }

    /** Writes the tensor whose axis i is the source's axis {@code order[i]}. */
    public static void permute(Shape shape, DoubleBuffer source, int[] order, DoubleBuffer target) {
        if (keepsLayout(shape, order)) {
            target.put(0, source, 0, source.capacity());
            return;
        }
        // Neighbours that stay neighbours move as one axis, so that runs are as long as they can be.
        int[] sizes = new int[order.length];
        int[] strides = new int[order.length];
        int axes = 0;
        for (int axis : order) {
            int size = shape.intSize(axis);
            int stride = (int) shape.count(axis + 1, order.length);
            if (size > 1 && axes > 0 && strides[axes - 1] == size * stride) {
                sizes[axes - 1] *= size;
                strides[axes - 1] = stride;
            } else if (size > 1) {
                sizes[axes] = size;
                strides[axes++] = stride;
            }
        }
        permuteMerged(Arrays.copyOf(sizes, axes), strides, source, target);
    }

    private static void permuteMerged(int[] sizes, int[] strides, DoubleBuffer source, DoubleBuffer target) {
        int last = sizes.length - 1;
        int contiguous = IntStream.rangeClosed(0, last)
                .filter(axis -> strides[axis] == 1)
                .findFirst()
                .orElseThrow();
        int[] targetStrides = new int[sizes.length];
        targetStrides[last] = 1;
        for (int axis = last; axis > 0; axis--) {
            targetStrides[axis - 1] = targetStrides[axis] * sizes[axis];
        }
        int plane = contiguous == last ? sizes[last] : sizes[last] * sizes[contiguous];
        Parallel.forRanges(source.capacity() / plane, Math.max(1, Parallel.GRAIN / plane), (first, end) -> {
            double[] block = new double[BLOCK * BLOCK];
            double[] row = new double[BLOCK];
            for (int number = first; number < end; number++) {
                int from = 0;
                int to = 0;
                for (int axis = last - 1, rest = number; axis >= 0; axis--) {
                    if (axis != contiguous) {
                        from += rest % sizes[axis] * strides[axis];
                        to += rest % sizes[axis] * targetStrides[axis];
                        rest /= sizes[axis];
                    }
                }
                if (contiguous == last) {
                    target.put(to, source, from, plane);
                    continue;
                }
                for (int i = 0; i < sizes[last]; i += BLOCK) {
                    int height = Math.min(BLOCK, sizes[last] - i);
                    for (int j = 0; j < sizes[contiguous]; j += BLOCK) {
                        int width = Math.min(BLOCK, sizes[contiguous] - j);
                        for (int a = 0; a < height; a++) {
                            source.get(from + (i + a) * strides[last] + j, block, a * BLOCK, width);
                        }
                        for (int b = 0; b < width; b++) {
                            for (int a = 0; a < height; a++) {
                                row[a] = block[a * BLOCK + b];
                            }
                            target.put(to + (j + b) * targetStrides[contiguous] + i, row, 0, height);
                        }
                    }
                }
            }
        });
    }
}
