package org.mrtf.api;

import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How stored values become physical ones: {@code stored * scale + offset}. There is one scale and offset for the whole
 * array, or one for each slice along a mode, such as each band of a cube. It is immutable.
 */
public final class Packing {
    /** Stored values are physical ones. */
    public static final Packing NONE = of(1, 0);

    private static final int NO_MODE = -1;

    private final int mode;
    private final double[] scales;
    private final double[] offsets;

    private Packing(int mode, double[] scales, double[] offsets) {
        for (int i = 0; i < scales.length; i++) {
            if (scales[i] == 0 || !Double.isFinite(scales[i]) || !Double.isFinite(offsets[i])) {
                throw new IllegalArgumentException(
                        "scale " + scales[i] + " and offset " + offsets[i] + " are not a packing");
            }
        }
        this.mode = mode;
        this.scales = scales;
        this.offsets = offsets;
    }

    /** One scale, which is not 0, and one offset for all cells. */
    public static Packing of(double scale, double offset) {
        return new Packing(NO_MODE, new double[] {scale}, new double[] {offset});
    }

    /** A scale and an offset for each index of a mode. If all indices have the same, the result has no mode. */
    public static Packing along(int mode, double[] scales, double[] offsets) {
        if (mode < 0 || scales.length == 0 || scales.length != offsets.length) {
            throw new IllegalArgumentException(
                    scales.length + " scales and " + offsets.length + " offsets are not a packing along mode " + mode);
        }
        boolean uniform = Arrays.stream(scales).allMatch(scale -> scale == scales[0])
                && Arrays.stream(offsets).allMatch(offset -> offset == offsets[0]);
        return uniform ? of(scales[0], offsets[0]) : new Packing(mode, scales.clone(), offsets.clone());
    }

    /** The mode along which scale and offset vary, if they do. */
    public OptionalInt mode() {
        return mode == NO_MODE ? OptionalInt.empty() : OptionalInt.of(mode);
    }

    /** The scale at an index of the {@link #mode}; without a mode, every index has the same. */
    public double scale(long index) {
        return scales[slot(index)];
    }

    /** The offset at an index of the {@link #mode}; without a mode, every index has the same. */
    public double offset(long index) {
        return offsets[slot(index)];
    }

    private int slot(long index) {
        return mode == NO_MODE ? 0 : Math.toIntExact(index);
    }

    boolean isIdentity() {
        return mode == NO_MODE && scales[0] == 1 && offsets[0] == 0;
    }

    boolean fits(Shape shape) {
        return mode == NO_MODE || (mode < shape.modes() && shape.size(mode) == scales.length);
    }

    /** The packing of a region, whose indices count from the region's start. */
    public Packing slice(Region region) {
        if (mode == NO_MODE) {
            return this;
        }
        int from = (int) region.start(mode);
        int to = (int) region.end(mode);
        return along(mode, Arrays.copyOfRange(scales, from, to), Arrays.copyOfRange(offsets, from, to));
    }

    /**
     * Turns a run of stored values into physical ones, in place.
     *
     * @param shape the shape of the array that this packing describes
     * @param first the row-major position of {@code run[0]} in that array
     */
    public void unpack(Shape shape, long first, double[] run, int length) {
        long inner = mode == NO_MODE ? Long.MAX_VALUE : shape.count(mode + 1, shape.modes());
        for (int i = 0; i < length && !isIdentity(); ) {
            int slice = (int) ((first + i) / inner % scales.length);
            int end = i + (int) Math.min(length - i, inner - (first + i) % inner);
            for (; i < end; i++) {
                run[i] = run[i] * scales[slice] + offsets[slice];
            }
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Packing that
                && mode == that.mode
                && Arrays.equals(scales, that.scales)
                && Arrays.equals(offsets, that.offsets);
    }

    @Override
    public int hashCode() {
        return (31 * mode + Arrays.hashCode(scales)) * 31 + Arrays.hashCode(offsets);
    }

    @Override
    public String toString() {
        return mode == NO_MODE
                ? "scale " + scales[0] + ", offset " + offsets[0]
                : "a scale and an offset for each index of mode " + mode;
    }
}
