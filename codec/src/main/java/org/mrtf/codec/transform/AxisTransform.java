package org.mrtf.codec.transform;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.spec.proto.Quantized;

/**
 * What is done along one axis of a part before it is quantised.
 *
 * @param kind the transform
 * @param levels how many times a wavelet splits the low band; after a DCT, that wavelet is the CDF 9/7
 * @param pyramid axes with the same number here split together, and all others independently
 * @param length the length of the pieces that a DCT cuts the axis into
 * @param shift the index at which a DCT's first piece starts; what lies before it moves to the end
 */
public record AxisTransform(Kind kind, int levels, int pyramid, int length, int shift) {
    public static final AxisTransform NONE = new AxisTransform(Kind.NONE, 0, 0, 0, 0);
    public static final int MAX_DCT_LENGTH = 256;

    /** In the order of their numbers in the schema. */
    public enum Kind {
        NONE,
        DCT,
        CDF97,
        HAAR
    }

    public static AxisTransform cdf97(int levels, int pyramid) {
        return levels == 0 ? NONE : new AxisTransform(Kind.CDF97, levels, pyramid, 0, 0);
    }

    public static AxisTransform haar(int levels, int pyramid) {
        return levels == 0 ? NONE : new AxisTransform(Kind.HAAR, levels, pyramid, 0, 0);
    }

    public static AxisTransform dct(int length, int shift, int levels, int pyramid) {
        return new AxisTransform(Kind.DCT, levels, pyramid, length, shift);
    }

    /** How many times a wavelet can split an axis and leave a low band of at least {@code shortest} values. */
    public static int levelsDownTo(int size, int shortest) {
        int levels = 0;
        for (int low = size; low > 1 && (low + 1) / 2 >= shortest; low = (low + 1) / 2) {
            levels++;
        }
        return levels;
    }

    /** The nearest transform that suits a window of the axis. */
    public AxisTransform cutTo(int size) {
        return switch (kind) {
            case NONE -> this;
            case CDF97 -> cdf97(Math.min(levels, levelsDownTo(size, 4)), pyramid);
            case HAAR -> haar(Math.min(levels, levelsDownTo(size, 1)), pyramid);
            case DCT -> {
                int piece = Math.min(length, size);
                int most = levelsDownTo((size - 1) / piece + 1, 4);
                yield size == 1 ? NONE : dct(piece, shift % piece, Math.min(levels, most), pyramid);
            }
        };
    }

    boolean fits(int size) {
        boolean dct = kind == Kind.DCT;
        if (dct ? length < 2 || length > Math.min(size, MAX_DCT_LENGTH) : length != 0) {
            return false;
        }
        int most = kind == Kind.NONE ? 0 : levelsDownTo(dct ? (size - 1) / length + 1 : size, 1);
        return levels >= 0 && levels <= most && shift >= 0 && shift < Math.max(1, length);
    }

    /** The number of stages of its pyramid in which the axis takes part. */
    public int stages() {
        return kind == Kind.DCT ? levels + 1 : levels;
    }

    boolean isDctAt(int stage) {
        return kind == Kind.DCT && stage == 0;
    }

    public static AxisTransform of(Quantized.Axis axis) {
        int number = axis.getTransformValue();
        if (number < 0 || number >= Kind.values().length) {
            throw new UnsupportedOperationException("transform " + number);
        }
        return new AxisTransform(
                Kind.values()[number], axis.getLevels(), axis.getPyramid(), axis.getLength(), axis.getShift());
    }

    public Quantized.Axis.Builder toMessage() {
        return Quantized.Axis.newBuilder()
                .setTransform(
                        switch (kind) {
                            case NONE -> Quantized.Transform.NONE;
                            case DCT -> Quantized.Transform.DCT;
                            case CDF97 -> Quantized.Transform.CDF97;
                            case HAAR -> Quantized.Transform.HAAR;
                        })
                .setLevels(levels)
                .setPyramid(pyramid)
                .setLength(length)
                .setShift(shift);
    }

    // The generated methods take a new JVM 60 ms to link.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AxisTransform that
                && kind == that.kind
                && levels == that.levels
                && pyramid == that.pyramid
                && length == that.length
                && shift == that.shift;
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, levels, pyramid, length, shift);
    }

    @Override
    public String toString() {
        return switch (kind) {
            case NONE -> "none";
            case DCT -> "dct" + length;
            case CDF97 -> "cdf97/" + levels;
            case HAAR -> "haar/" + levels;
        };
    }
}
