package org.mrtf.codec.quantized;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.spec.proto.Quantized;

/** A part after weighting and transforms, ready to be quantised at any step. */
public final class Coefficients {
    private static final int SLAB_VALUES = 1 << 21;
    /** The squared error, in squared steps, that one more bit removes when the step shrinks. */
    private static final double SLOPE = 0.36;

    private static final int TASK_VALUES = 1 << 17;
    private static final int SLAB_NONZEROS = 1 << 15;
    private static final int THINNEST_SLAB = 16;

    private final int[] sizes;
    private final List<AxisTransform> transforms;
    private final Pyramids pyramids;
    private final AxisScales scales;
    private final double weight;
    private final double[] values;
    private final MagnitudeHistogram histogram;

    /**
     * A quantised part, and what it loses.
     *
     * @param part the part
     * @param squaredError the sum of the squared errors of the weighted coefficients, close to that of the values
     */
    public record Outcome(QuantizedPart part, double squaredError) {}

    private Coefficients(DenseTensor part, List<AxisTransform> transforms, List<double[]> weights) {
        this.sizes = QuantizedPart.sizesOf(part.shape());
        this.transforms = List.copyOf(transforms);
        this.pyramids = new Pyramids(sizes, transforms);
        this.scales = AxisScales.undoing(weights);
        double common = 1;
        for (double[] axis : weights) {
            common *= AxisScales.largest(axis);
        }
        this.weight = common;
        this.values = new double[part.count()];
        Parallel.forRanges(
                values.length, TASK_VALUES, (from, to) -> part.values().get(from, values, from, to - from));
        scales.apply(values, sizes, -1);
        pyramids.forward(values);
        this.histogram = new MagnitudeHistogram(values);
    }

    /** Transforms a part whose entries all matter alike. */
    public static Coefficients of(DenseTensor part, List<AxisTransform> transforms) {
        return of(part, transforms, Collections.nCopies(transforms.size(), new double[0]));
    }

    /**
     * Transforms a part in which an error counts as many times as the product of the weights of its indices.
     *
     * @param weights for each axis a weight for each index, or none if all are 1
     * @throws IllegalArgumentException if the transforms do not fit the part
     */
    public static Coefficients of(DenseTensor part, List<AxisTransform> transforms, List<double[]> weights) {
        return new Coefficients(part, transforms, weights);
    }

    /** Whether a part of this shape can have these transforms. */
    public static boolean fit(Shape shape, List<AxisTransform> transforms) {
        try {
            return new Pyramids(QuantizedPart.sizesOf(shape), transforms).bandCount() > 0;
        } catch (IllegalArgumentException tooManyBands) {
            return false;
        }
    }

    /** The number of bytes that a squared error is worth at a step. */
    public static double bytesWorth(double squaredError, double step) {
        return squaredError / step / step / (8 * SLOPE);
    }

    /** About the squared error at a step, at almost no cost. */
    public double estimateSquaredError(double step) {
        return weight == 0 ? 0 : weight * weight * histogram.squaredError(step / weight);
    }

    public Outcome quantize(double step) {
        return encode(step, new double[0]);
    }

    /** Quantises, and overwrites an array with exactly the values that the part decodes to, in less time than decoding. */
    public Outcome quantize(double step, double[] decoded) {
        Parallel.forRanges(values.length, TASK_VALUES, (from, to) -> Arrays.fill(decoded, from, to, 0));
        Outcome outcome = encode(step, decoded);
        Dequantizer dequantizer = new Dequantizer(outcome.part().message());
        Parallel.forRanges(values.length, TASK_VALUES, (from, to) -> dequantizer.apply(decoded, from, to));
        pyramids.inverse(decoded);
        scales.apply(decoded, sizes, 1);
        return outcome;
    }

    private Outcome encode(double step, double[] quantized) {
        double finest = Math.max(Double.MIN_NORMAL, histogram.bound() / IndexCode.LIMIT);
        double own = Math.min(QuantizedPart.MAX_STEP, Math.max(finest, step / weight));
        int[] order = scanOrder();
        int slabAxis = slabAxis(order);
        ScanOrder scan = new ScanOrder(sizes, pyramids, order, slabAxis, slabs(slabAxis, own));
        SlabEncoder[] encoders = new SlabEncoder[scan.slabs];
        byte[][] streams = new byte[scan.slabs][];
        Parallel.forEach(scan.slabs, slab -> {
            RangeEncoder out = new RangeEncoder();
            if (slab == 0) {
                scales.write(out);
            }
            encoders[slab] = new SlabEncoder(scan, out, values, own, quantized);
            encoders[slab].codeSlab(slab);
            streams[slab] = out.finish();
        });

        Quantized.Builder message = Quantized.newBuilder().setStep(own);
        for (int axis = 0; axis < sizes.length; axis++) {
            message.addAxes(transforms.get(axis).toMessage().setScaled(scales.covers(axis)));
            if (!Arrays.equals(order, ScanOrder.naturalOrder(order.length))) {
                message.addScanOrder(order[axis]);
            }
        }
        ByteArrayOutputStream payload = new ByteArrayOutputStream();
        double squaredError = -addCentroids(encoders, message);
        for (int slab = 0; slab < scan.slabs; slab++) {
            if (slab > 0) {
                message.addStreamLengths(streams[slab - 1].length).setSlabAxis(slabAxis);
            }
            payload.writeBytes(streams[slab]);
            squaredError += encoders[slab].squaredError;
        }
        return new Outcome(
                QuantizedPart.of(message.build(), payload.toByteArray()),
                Math.max(0, squaredError) * (own * weight) * (own * weight));
    }

    /** Adds the centroids if they are worth their bytes, and returns the squared error that they remove. */
    private static double addCentroids(SlabEncoder[] encoders, Quantized.Builder message) {
        double removed = 0;
        for (int i = 0; i < SlabEncoder.CENTROIDS; i++) {
            long count = 0;
            double excess = 0;
            for (SlabEncoder encoder : encoders) {
                count += encoder.counts[i];
                excess += encoder.excess[i];
            }
            int unit = Dequantizer.CENTROID_UNIT;
            int centroid = (int) Math.max(-unit, Math.min(unit, Math.round(unit * excess / Math.max(1, count))));
            double shift = (double) centroid / unit;
            removed += shift * (2 * excess - count * shift);
            message.addCentroids(centroid);
        }
        if (bytesWorth(removed, 1) < SlabEncoder.CENTROIDS + 2) {
            message.clearCentroids();
            return 0;
        }
        return removed;
    }

    /** Neighbours are most alike along the transformed axes, so those run fastest; short axes make poor rows. */
    private int[] scanOrder() {
        List<Integer> axes = new ArrayList<>();
        for (int rank = 0; rank < 4; rank++) {
            for (int axis = 0; axis < sizes.length; axis++) {
                if (scanRank(axis) == rank) {
                    axes.add(axis);
                }
            }
        }
        int[] order = new int[sizes.length];
        for (int i = 0; i < order.length; i++) {
            order[i] = axes.get(i);
        }
        return order;
    }

    private int scanRank(int axis) {
        if (sizes[axis] < 8) {
            return sizes[axis] == 1 ? 0 : 1;
        }
        AxisTransform own = transforms.get(axis);
        int together = 0;
        int most = 0;
        for (AxisTransform other : transforms) {
            int members = 0;
            for (AxisTransform third : transforms) {
                members += other.stages() > 0 && third.stages() > 0 && third.pyramid() == other.pyramid() ? 1 : 0;
            }
            most = Math.max(most, members);
            together = other.equals(own) ? members : together;
        }
        // With no transform at all, as in a factor of noise, the long rows run along the longest axis.
        boolean longest = Arrays.stream(sizes).max().orElseThrow() == sizes[axis];
        return (most == 0 ? longest : together == most) ? 3 : 2;
    }

    private int slabAxis(int[] order) {
        int best = order.length < 2 ? 0 : order[order.length - 2];
        for (int axis = 0; axis < sizes.length; axis++) {
            best = sizes[axis] > 2 * sizes[best] ? axis : best;
        }
        return best;
    }

    /** Each slab learns its models anew, so there are only as many as the work and the bytes justify. */
    private int slabs(int axis, double step) {
        if (sizes.length == 0) {
            return 1;
        }
        long wanted = Math.min(
                2 * (1 + values.length / (2L * SLAB_VALUES)), histogram.countAbove(1.5 * step) / SLAB_NONZEROS / 2 * 2);
        long most = Math.min(sizes[axis] / THINNEST_SLAB, ScanOrder.MAX_PIECES / pyramids.bandCount());
        return (int) Math.max(1, Math.min(wanted, most));
    }
}
