package org.mrtf.compressor.tile;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;

/**
 * Fills gaps smoothly from the cells around them, so that what lies under a mask costs few bytes. The fill comes from a
 * coarser grid and is then relaxed. A mode along which the mask repeats is left alone: every slice is then filled by
 * the same linear map, which raises no rank along that mode.
 */
final class GapFill {
    private static final int RELAXATIONS = 6;

    private GapFill() {}

    static void apply(double[] values, boolean[] gaps, Shape shape) {
        int[] modes = IntStream.range(0, shape.modes())
                .filter(mode -> varies(gaps, shape, mode))
                .toArray();
        for (int i = 0; i < values.length; i++) {
            values[i] = gaps[i] ? 0 : values[i];
        }
        fill(values, gaps, shape, modes);
    }

    private static boolean varies(boolean[] gaps, Shape shape, int mode) {
        int inner = (int) shape.count(mode + 1, shape.modes());
        int block = inner * shape.intSize(mode);
        for (int start = 0; start < gaps.length; start += block) {
            if (!Arrays.equals(gaps, start, start + block - inner, gaps, start + inner, start + block)) {
                return true;
            }
        }
        return false;
    }

    private static void fill(double[] values, boolean[] gaps, Shape shape, int[] modes) {
        Shape coarse = shape;
        for (int mode : modes) {
            coarse = coarse.withSize(mode, (shape.size(mode) + 1) / 2);
        }
        if (coarse.equals(shape)) {
            return;
        }
        int[] parents = parents(shape, coarse);
        double[] means = new double[(int) coarse.count()];
        int[] known = new int[means.length];
        for (int i = 0; i < values.length; i++) {
            if (!gaps[i]) {
                means[parents[i]] += values[i];
                known[parents[i]]++;
            }
        }
        boolean[] coarseGaps = new boolean[means.length];
        boolean anyGap = false;
        for (int i = 0; i < means.length; i++) {
            coarseGaps[i] = known[i] == 0;
            anyGap |= coarseGaps[i];
            means[i] /= Math.max(1, known[i]);
        }
        if (anyGap) {
            fill(means, coarseGaps, coarse, modes);
        }
        for (int i = 0; i < values.length; i++) {
            if (gaps[i]) {
                values[i] = means[parents[i]];
            }
        }
        for (int pass = 0; pass < RELAXATIONS; pass++) {
            relax(values, gaps, shape, modes);
        }
    }

    private static int[] parents(Shape shape, Shape coarse) {
        int[] parents = {0};
        for (int mode = 0; mode < shape.modes(); mode++) {
            int size = shape.intSize(mode);
            int coarseSize = coarse.intSize(mode);
            int shift = coarseSize == size ? 0 : 1;
            int[] finer = new int[parents.length * size];
            for (int outer = 0; outer < parents.length; outer++) {
                for (int i = 0; i < size; i++) {
                    finer[outer * size + i] = parents[outer] * coarseSize + (i >> shift);
                }
            }
            parents = finer;
        }
        return parents;
    }

    /** One Gauss-Seidel pass: each gap becomes the mean of its neighbours. */
    private static void relax(double[] values, boolean[] gaps, Shape shape, int[] modes) {
        int last = shape.modes() - 1;
        int width = shape.intSize(last);
        boolean alongRows = modes[modes.length - 1] == last;
        int[] strides = Arrays.stream(modes)
                .map(mode -> (int) shape.count(mode + 1, shape.modes()))
                .toArray();
        int[] offsets = new int[2 * modes.length];
        for (int row = 0; row < values.length; row += width) {
            int across = 0;
            for (int m = 0; m < modes.length - (alongRows ? 1 : 0); m++) {
                int index = row / strides[m] % shape.intSize(modes[m]);
                if (index > 0) {
                    offsets[across++] = -strides[m];
                }
                if (index + 1 < shape.size(modes[m])) {
                    offsets[across++] = strides[m];
                }
            }
            for (int i = row; i < row + width; i++) {
                if (gaps[i]) {
                    boolean left = alongRows && i > row;
                    boolean right = alongRows && i + 1 < row + width;
                    double sum = (left ? values[i - 1] : 0) + (right ? values[i + 1] : 0);
                    for (int n = 0; n < across; n++) {
                        sum += values[i + offsets[n]];
                    }
                    values[i] = sum / (across + (left ? 1 : 0) + (right ? 1 : 0));
                }
            }
        }
    }
}
