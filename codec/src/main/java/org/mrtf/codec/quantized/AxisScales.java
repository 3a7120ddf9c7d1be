package org.mrtf.codec.quantized;

import java.util.List;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.spec.proto.Quantized;

/** For some axes of a part, a power of the square root of 2 for each index, by which decoded values are multiplied. */
final class AxisScales {
    /** No exponent is larger than this, nor the sum over the axes of their largest. It keeps products finite. */
    static final int MAX_EXPONENT = 800;

    private static final double ROOT_2 = Math.sqrt(2);

    // Empty for an axis without scales.
    private final short[][] exponents;

    private AxisScales(short[][] exponents) {
        this.exponents = exponents;
    }

    /** The scales that undo these weights as nearly as they can, apart from a common factor for each axis. */
    static AxisScales undoing(List<double[]> weights) {
        short[][] exponents = new short[weights.size()][];
        int range = MAX_EXPONENT / Math.max(4, weights.size());
        for (int axis = 0; axis < exponents.length; axis++) {
            double[] own = weights.get(axis);
            double largest = largest(own);
            short[] rounded = new short[own.length];
            boolean any = false;
            for (int i = 0; i < own.length && largest > 0; i++) {
                rounded[i] = (short) Math.min(range, Math.round(2 * Math.log(largest / own[i]) / Math.log(2)));
                any |= rounded[i] != 0;
            }
            exponents[axis] = any ? rounded : new short[0];
        }
        return new AxisScales(exponents);
    }

    /** The largest of some weights; 1 if there are none. */
    static double largest(double[] weights) {
        double largest = weights.length == 0 ? 1 : 0;
        for (double weight : weights) {
            largest = Math.max(largest, weight);
        }
        return largest;
    }

    static AxisScales read(RangeDecoder in, List<Quantized.Axis> axes, int[] sizes) {
        BitModels models = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
        short[][] exponents = new short[sizes.length][];
        long room = MAX_EXPONENT;
        for (int axis = 0; axis < sizes.length; axis++) {
            exponents[axis] = new short[axes.get(axis).getScaled() ? sizes[axis] : 0];
            long exponent = 0;
            long largest = 0;
            for (int i = 0; i < exponents[axis].length; i++) {
                long folded = in.decodeNumber(models, 0);
                exponent += folded % 2 == 0 ? -(folded >>> 1) : (folded >>> 1) + 1;
                if (exponent < 0 || exponent > room) {
                    throw new IllegalArgumentException("a scale is out of range");
                }
                largest = Math.max(largest, exponent);
                exponents[axis][i] = (short) exponent;
            }
            room -= largest;
        }
        return new AxisScales(exponents);
    }

    void write(RangeEncoder out) {
        BitModels models = new BitModels(RangeDecoder.NUMBER_CONTEXTS);
        for (short[] axis : exponents) {
            int previous = 0;
            for (int exponent : axis) {
                int rise = exponent - previous;
                out.encodeNumber(models, 0, rise > 0 ? 2L * rise - 1 : -2L * rise);
                previous = exponent;
            }
        }
    }

    boolean covers(int axis) {
        return exponents[axis].length > 0;
    }

    /** Multiplies the values of a box by the scales, or with a direction of -1 divides them. */
    void apply(double[] values, BandBox box, int direction) {
        int[] sizes = box.size;
        int[] strides = BandBox.strides(sizes);
        for (int axis = 0; axis < sizes.length; axis++) {
            for (int at = 0, index = 0; covers(axis) && at < values.length; index = (index + 1) % sizes[axis]) {
                int exponent = direction * exponents[axis][box.start[axis] + index];
                double factor = Math.scalb((exponent & 1) == 0 ? 1 : ROOT_2, exponent >> 1);
                for (int end = at + strides[axis]; at < end; at++) {
                    values[at] *= factor;
                }
            }
        }
    }
}
