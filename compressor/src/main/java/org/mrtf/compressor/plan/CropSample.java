package org.mrtf.compressor.plan;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.integers.GoldenSequence;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.compressor.settings.SearchBounds;

/**
 * Some crops of a part, stacked along a new first axis, on which choices are tried with the real encoder.
 *
 * @param values the crops, with the part's weights multiplied in
 * @param share the share of the part's entries that they hold
 * @param coding how they are coded
 */
record CropSample(DenseTensor values, double share, Coding coding) {
    /** Crops start at multiples of this and are a multiple long, which keeps the phase of a block structure. */
    static final int ALIGNMENT = 8;

    private static final int MAX_CROPS = 8;
    private static final int PROBES = 4096;

    /** An array is largely flat if this share of its values equal their neighbour. */
    private static final double LARGELY_FLAT = 0.4;

    /** An axis is steady if values change along it by less than this share of the change along any other. */
    private static final double STEADY = 0.7;

    /**
     * What coding a sample gave.
     *
     * @param bytes its size
     * @param cost the rate-distortion cost: bytes + λ · squared error
     * @param bias the measured squared error over the estimated one
     */
    record Coded(double bytes, double cost, double bias) {}

    /**
     * Takes windows along the axes that follow a mode, and spread indices along ranks.
     *
     * @param whole an axis to keep whole, or -1
     */
    static CropSample of(Part part, List<double[]> weights, int whole, SearchBounds bounds) {
        Shape shape = part.shape();
        long budget = bounds.sampleValues();
        int few = crops(shape, budget, whole);
        // Where much of an array is flat, as land is in a map of sea ice, one or two crops may miss all its detail.
        if (few <= 2 && bounds.choices() == SearchBounds.Choices.ALL && isLargelyFlat(part.values())) {
            budget = Math.min(shape.count(), MAX_CROPS * budget / few);
        }
        int crops = shape.count() <= budget ? 1 : crops(shape, budget, whole);
        int[] sides = sides(shape, budget / crops, whole);
        for (int axis = 0; axis < sides.length; axis++) {
            if (sides[axis] < shape.size(axis) && sides[axis] > ALIGNMENT) {
                sides[axis] = Math.min(shape.intSize(axis), (sides[axis] + ALIGNMENT / 2) / ALIGNMENT * ALIGNMENT);
            }
        }
        int each = (int) Shape.of(sides).count();
        double[] values = new double[crops * each];
        for (int crop = 0; crop < crops; crop++) {
            int[][] indices = new int[sides.length][];
            for (int axis = 0; axis < sides.length; axis++) {
                // The crops fall in different strata of every axis.
                double place = (crop * (2 * axis + 1) + 3 * axis) % MAX_CROPS;
                place = crops == 1
                        ? 0.5
                        : crops == MAX_CROPS
                                ? (place + 0.5) / crops
                                : GoldenSequence.point(0.3, (crop + axis) * (axis + 1.0));
                indices[axis] = part.roles().get(axis) == Part.RANK
                        ? spread(shape.intSize(axis), sides[axis], place)
                        : window(shape.intSize(axis), sides[axis], place);
            }
            gather(part.values(), indices, weights, values, crop * each);
        }
        long[] sizes = new long[sides.length + 1];
        Arrays.setAll(sizes, axis -> axis == 0 ? crops : sides[axis - 1]);
        return new CropSample(
                DenseTensor.wrap(Shape.of(sizes), values),
                (double) values.length / shape.count(),
                bounds.sampleCoding());
    }

    /**
     * The one crop that is all of a sparse part without weights. The bytes of such a part are in its coarse bands, so a
     * large one is averaged down along some axes, with its energy kept.
     */
    static CropSample whole(DenseTensor part, List<Integer> axes, SearchBounds bounds) {
        DenseTensor values = part;
        int factor = 1;
        while (part.count() / Math.pow(factor, axes.size()) > bounds.confirmedValues() && factor < ALIGNMENT) {
            factor *= 2;
        }
        for (int axis : factor > 1 ? axes : List.<Integer>of()) {
            int size = part.shape().intSize(axis);
            int length = factor;
            int[] ends = IntStream.rangeClosed(0, (size - 1) / length + 1)
                    .map(block -> Math.min(size, block * length))
                    .toArray();
            values = values.mapAxis(axis, ModeMap.means(size, ends));
        }
        values = factor > 1 ? values.scale(Math.pow(factor, 0.5 * axes.size())) : values;
        long[] sizes = LongStream.concat(
                        LongStream.of(1), Arrays.stream(values.shape().sizes()))
                .toArray();
        return new CropSample(values.reshape(Shape.of(sizes)), 1, bounds.sampleCoding());
    }

    /** The one of some axes along which values change far less than along the others, all over a tensor; or -1. */
    static int steadyAxis(DenseTensor tensor, List<Integer> axes) {
        Shape shape = tensor.shape();
        DoubleBuffer values = tensor.values();
        double[] changes = new double[axes.size()];
        int least = 0;
        for (int i = 0; i < changes.length; i++) {
            int stride = (int) shape.count(axes.get(i) + 1, shape.modes());
            for (int probe = 0; probe < PROBES; probe++) {
                int at = (int) GoldenSequence.index(probe, (long) tensor.count() - stride);
                changes[i] += Math.sqrt(Math.abs(values.get(at + stride) - values.get(at)));
            }
            least = changes[i] < changes[least] ? i : least;
        }
        Arrays.sort(changes);
        return changes[0] < STEADY * changes[1] ? axes.get(least) : -1;
    }

    /** About {@code budget} values on a lattice that covers the whole tensor. */
    static DenseTensor lattice(DenseTensor tensor, long budget, int whole) {
        int[] sides = sides(tensor.shape(), budget, whole);
        int[][] indices = new int[sides.length][];
        for (int axis = 0; axis < sides.length; axis++) {
            indices[axis] = spread(tensor.shape().intSize(axis), sides[axis], 0.5);
        }
        Shape shape = Shape.of(sides);
        if (shape.equals(tensor.shape())) {
            return tensor;
        }
        double[] values = new double[(int) shape.count()];
        gather(tensor, indices, List.of(), values, 0);
        return DenseTensor.wrap(shape, values);
    }

    private static boolean isLargelyFlat(DenseTensor tensor) {
        DoubleBuffer values = tensor.values();
        return GoldenSequence.share(PROBES, tensor.count() - 1, at -> values.get(at) == values.get(at + 1))
                > LARGELY_FLAT;
    }

    private static int crops(Shape shape, long budget, int whole) {
        long least = 1;
        for (int axis = 0; axis < shape.modes(); axis++) {
            int side = shape.modes() == 1 ? 4096 : shape.modes() == 2 ? 128 : whole < 0 ? 32 : 16;
            least *= axis == whole ? shape.size(axis) : Math.min(shape.size(axis), side);
        }
        return (int) Math.max(1, Math.min(MAX_CROPS, budget / least));
    }

    /** Sides that are as equal as the shape allows. */
    private static int[] sides(Shape shape, long budget, int whole) {
        int[] sides = new int[shape.modes()];
        double room = (double) budget;
        int open = sides.length;
        if (whole >= 0) {
            sides[whole] = shape.intSize(whole);
            room /= sides[whole];
            open--;
        }
        for (; open > 0; open--) {
            int shortest = -1;
            for (int axis = 0; axis < sides.length; axis++) {
                if (sides[axis] == 0 && (shortest < 0 || shape.size(axis) < shape.size(shortest))) {
                    shortest = axis;
                }
            }
            long even = shape.count() <= budget ? Long.MAX_VALUE : Math.round(Math.pow(room, 1.0 / open));
            sides[shortest] = (int) Math.max(1, Math.min(shape.size(shortest), even));
            room /= sides[shortest];
        }
        return sides;
    }

    private static int[] window(int size, int length, double place) {
        int start = (int) Math.max(0, Math.min(size - length, place * size - length / 2.0)) / ALIGNMENT * ALIGNMENT;
        int[] indices = new int[length];
        for (int i = 0; i < length; i++) {
            indices[i] = start + i;
        }
        return indices;
    }

    /** One index from each of some equal strata, unevenly, so that nothing periodic can hide. */
    private static int[] spread(int size, int length, double place) {
        int[] indices = new int[length];
        for (int i = 0; i < length; i++) {
            long from = (long) size * i / length;
            indices[i] =
                    (int) (from + (long) (GoldenSequence.point(place, i) * ((long) size * (i + 1) / length - from)));
        }
        return indices;
    }

    private static void gather(DenseTensor tensor, int[][] indices, List<double[]> weights, double[] into, int start) {
        int last = indices.length - 1;
        int rows = 1;
        for (int axis = 0; axis < last; axis++) {
            rows *= indices[axis].length;
        }
        DoubleBuffer values = tensor.values();
        double[] alongRow = new double[indices[last].length];
        for (int i = 0; i < alongRow.length; i++) {
            alongRow[i] = weight(weights, last, indices[last][i]);
        }
        for (int row = 0; row < rows; row++) {
            int offset = 0;
            int stride = 1;
            double weight = 1;
            for (int axis = last - 1, rest = row; axis >= 0; rest /= indices[axis--].length) {
                int index = indices[axis][rest % indices[axis].length];
                stride *= tensor.shape().intSize(axis + 1);
                offset += index * stride;
                weight *= weight(weights, axis, index);
            }
            gatherRow(values, offset, indices[last], weight, alongRow, into, start + row * alongRow.length);
        }
    }

    private static void gatherRow(
            DoubleBuffer values, int offset, int[] indices, double weight, double[] weights, double[] into, int at) {
        for (int i = 0; i < indices.length; i++) {
            into[at + i] = weight * weights[i] * values.get(offset + indices[i]);
        }
    }

    private static double weight(List<double[]> weights, int axis, int index) {
        return weights.isEmpty() || weights.get(axis).length == 0 ? 1 : weights.get(axis)[index];
    }

    /** The side of the crops along an axis of the part. */
    int side(int axis) {
        return values.shape().intSize(axis + 1);
    }

    /** The crops under the part's transforms, with no more levels than their sides can take. */
    Coefficients transform(List<AxisTransform> transforms) {
        return Coefficients.of(values, fitted(transforms), coding);
    }

    /** Codes the crops. The error is that of the values, which under the 9/7 wavelet exceeds that of the coefficients. */
    Coded code(List<AxisTransform> transforms, double step) {
        double[] decoded = new double[values.count()];
        Coefficients coefficients = transform(transforms);
        double bytes = coefficients.trialBytes(step, decoded);
        double error = Distance.between(values, DenseTensor.wrap(values.shape(), decoded));
        double estimate = coefficients.estimateSquaredError(step);
        return new Coded(
                bytes,
                bytes + Coefficients.bytesWorth(error * error, step),
                error > 0 && estimate > 0 ? error * error / estimate : 1);
    }

    /** About the bytes of the whole part in a direct tile within a bound. */
    double directBytes(double bound) {
        TypedArray crops = TypedArray.of(values, ValueType.FLOAT64);
        Gaps none = Gaps.noneIn(ArrayInfo.of(crops.shape(), crops.type()));
        return (double) EncodedTile.direct(crops, none, bound, Coding.UNFITTED_BLOCKS)
                        .describe()
                        .directBytes()
                / share;
    }

    /** The phase along an axis at which neighbours differ most, as they do across the edges of blocks. */
    int blockPhase(int axis) {
        int stride = (int) values.shape().count(axis + 2, values.shape().modes());
        int side = side(axis);
        DoubleBuffer crops = values.values();
        double[] jumps = new double[ALIGNMENT];
        for (int line = 0; line < crops.capacity(); line += side * stride) {
            for (int index = 1; index <= (side - 1) / ALIGNMENT * ALIGNMENT; index++) {
                jumps[index % ALIGNMENT] += jump(crops, line + index * stride, stride);
            }
        }
        int phase = 0;
        for (int other = 1; other < ALIGNMENT; other++) {
            phase = jumps[other] > jumps[phase] ? other : phase;
        }
        return phase;
    }

    private static double jump(DoubleBuffer crops, int from, int stride) {
        double sum = 0;
        for (int at = from; at < from + stride; at++) {
            sum += Math.sqrt(Math.abs(crops.get(at) - crops.get(at - stride)));
        }
        return sum;
    }

    List<AxisTransform> fitted(List<AxisTransform> transforms) {
        List<AxisTransform> fitted = new ArrayList<>(List.of(AxisTransform.NONE));
        for (int axis = 0; axis < transforms.size(); axis++) {
            fitted.add(transforms.get(axis).cutTo(side(axis)));
        }
        return fitted;
    }
}
