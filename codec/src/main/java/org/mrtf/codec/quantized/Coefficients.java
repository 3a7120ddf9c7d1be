package org.mrtf.codec.quantized;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.blocks.BlockEncoder;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.blocks.WeightFit;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.spec.proto.Quantized;

/** A part after weighting and transforms, ready to be quantised at any step. */
public final class Coefficients {

    /** The squared error, in squared steps, that one more bit removes when the step shrinks. */
    private static final double SLOPE = 0.36;

    private static final int TASK_VALUES = 1 << 17;
    /**
     * With fewer coefficients than this that are not 0, the tables of the block coding cost over 5 % of the bytes. In a large
     * part the range coder takes a few times as many, since its time is then small beside that of the transforms.
     */
    private static final int BLOCK_NONZEROS = 10_000;

    /** With fewer than this, the range coder takes next to no time. */
    private static final int QUICK_NONZEROS = 1000;

    /** The weights of the block coding are fitted to streams with about this many coefficients that are not 0. */
    private static final int FITTED_NONZEROS = 15_000;

    /** The block coding has no trellis, and leaves about the same error with a step that is this much larger. */
    private static final double BLOCK_STEP = 1.76;

    private final Coding coding;
    private final int[] sizes;
    private final List<AxisTransform> transforms;
    private final Pyramids pyramids;
    private final AxisScales scales;
    private final double weight;
    private final double[] values;
    private final MagnitudeHistogram histogram;

    private List<Integer> fitted = WeightFit.USUAL;
    private double fittedStep;

    /**
     * A quantised part, and what it loses.
     *
     * @param part the part
     * @param squaredError the sum of the squared errors of the weighted coefficients, close to that of the values
     */
    public record Outcome(QuantizedPart part, double squaredError) {}

    private Coefficients(
            Shape shape, double[] values, List<AxisTransform> transforms, List<double[]> weights, Coding coding) {
        this.coding = coding;
        this.sizes = QuantizedPart.sizesOf(shape);
        this.transforms = List.copyOf(transforms);
        this.pyramids = new Pyramids(sizes, transforms);
        this.scales = AxisScales.undoing(weights);
        double common = 1;
        for (double[] axis : weights) {
            common *= AxisScales.largest(axis);
        }
        this.weight = common;
        this.values = values;
        scales.apply(values, BandBox.of(sizes), -1);
        pyramids.forward(values);
        this.histogram = new MagnitudeHistogram(values, coding != Coding.RANGE_CODER);
    }

    /** Transforms a part whose entries all matter alike. */
    public static Coefficients of(DenseTensor part, List<AxisTransform> transforms, Coding coding) {
        return of(part, transforms, Collections.nCopies(transforms.size(), new double[0]), coding);
    }

    /**
     * Transforms a part in which an error counts as many times as the product of the weights of its indices.
     *
     * @param weights for each axis a weight for each index, or none if all are 1
     * @throws IllegalArgumentException if the transforms do not fit the part
     */
    public static Coefficients of(
            DenseTensor part, List<AxisTransform> transforms, List<double[]> weights, Coding coding) {
        double[] values = new double[part.count()];
        Parallel.forRanges(
                values.length, TASK_VALUES, (from, to) -> part.values().get(from, values, from, to - from));
        return inPlace(part.shape(), values, transforms, weights, coding);
    }

    /** As {@link #of}, for a part in an array that is overwritten, which saves the time and the memory of a copy. */
    public static Coefficients inPlace(
            Shape shape, double[] values, List<AxisTransform> transforms, List<double[]> weights, Coding coding) {
        return new Coefficients(shape, values, transforms, weights, coding);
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

    /**
     * Quantises and codes the part.
     *
     * @param decoded zeros that receive exactly the values that the part decodes to, in less time than decoding takes; or
     *     an empty array
     */
    public Outcome quantize(double step, double[] decoded) {
        long fewest = coding == Coding.BLOCKS
                ? Math.max(BLOCK_NONZEROS, Math.min(5 * BLOCK_NONZEROS, values.length / 64))
                : QUICK_NONZEROS;
        return quantize(step, nonzeros(step / weight) >= fewest ? coding : Coding.RANGE_CODER, decoded);
    }

    /** As {@link #quantize(double, double[])}, in a given coding however few the bytes are. */
    Outcome quantize(double step, Coding wanted, double[] decoded) {
        Quantized.Builder message = message(BLOCK_STEP * step / weight);
        BlockEncoder blocks = listBlocks(message, wanted, decoded);
        Outcome inSteps = blocks == null ? inSlabs(step, decoded) : inBlocks(message, blocks);
        synthesize(decoded);
        double unit = inSteps.part().message().getStep() * weight;
        return new Outcome(inSteps.part(), inSteps.squaredError() * unit * unit);
    }

    /**
     * As {@link #quantize(double, double[])}, but gives only about the bytes, which takes less time. The tables of the
     * block coding are left out: they hardly grow with a part, so on a sample they would weigh too much.
     */
    public double trialBytes(double step, double[] decoded) {
        BlockEncoder blocks = listBlocks(message(BLOCK_STEP * step / weight), coding, decoded);
        double bytes = blocks == null ? inSlabs(step, decoded).part().bytes() : blocks.estimateBytes();
        synthesize(decoded);
        return bytes;
    }

    private void synthesize(double[] decoded) {
        if (decoded.length > 0) {
            pyramids.inverse(decoded);
            scales.apply(decoded, BandBox.of(sizes), 1);
        }
    }

    private long nonzeros(double step) {
        return histogram.countAbove(1.5 * step);
    }

    private Outcome inSlabs(double step, double[] decoded) {
        Quantized.Builder message = message(Math.max(histogram.bound() / IndexCode.LIMIT, step / weight));
        return new SlabQuantizer(sizes, pyramids, scanOrder(), nonzeros(message.getStep()))
                .quantize(values, scales, message, decoded);
    }

    /**
     * Lists the symbols of the block coding, and adds its resolutions to the message. Returns null if the range coder is
     * wanted, or is needed for the size of the step or of a coefficient.
     */
    private @Nullable BlockEncoder listBlocks(Quantized.Builder message, Coding wanted, double[] decoded) {
        // The block coding squares the values, which at such a step could underflow or overflow.
        if (wanted == Coding.RANGE_CODER || Math.abs(Math.getExponent(message.getStep())) > 400) {
            return null;
        }
        message.addAllResolutions(BlockGrid.resolutions(sizes, transforms, pyramids, scanOrder()));
        BlockLayout layout = new BlockLayout(sizes, pyramids, scanOrder(), message.getResolutionsList());
        BlockEncoder encoder = new BlockEncoder(
                layout.streams(), wanted.weights(() -> weights(layout, message.getStep())), message.getStep(), false);
        Parallel.forEach(
                layout.streams(), stream -> encoder.add(stream, layout.pieces(stream, values, sizes), decoded));
        if (Double.isFinite(encoder.squaredError())) {
            return encoder;
        }
        Arrays.fill(decoded, 0);
        return null;
    }

    private Outcome inBlocks(Quantized.Builder message, BlockEncoder encoder) {
        BlockEncoder.Streams streams = encoder.finish();
        RangeEncoder exponents = new RangeEncoder();
        scales.write(exponents);
        message.setBlockCoding(streams.coding()).setScales(ByteString.copyFrom(exponents.finish()));
        return new Outcome(QuantizedPart.of(message, streams.bytes()), encoder.squaredError());
    }

    /** Weights that are fitted to some of the streams. They hold for any step nearby. */
    private List<Integer> weights(BlockLayout layout, double step) {
        if (!(step < 2 * fittedStep && fittedStep < 2 * step)) {
            WeightFit fit = new WeightFit(step, false);
            long every = Math.max(1, histogram.countAbove(step) / FITTED_NONZEROS) | 1;
            for (long stream = Math.min(every, layout.streams()) / 2; stream < layout.streams(); stream += every) {
                fit.add(layout.pieces((int) stream, values, sizes));
            }
            fitted = fit.weights();
            fittedStep = step;
        }
        return fitted;
    }

    private Quantized.Builder message(double step) {
        int[] order = scanOrder();
        Quantized.Builder message =
                Quantized.newBuilder().setStep(Math.min(QuantizedPart.MAX_STEP, Math.max(Double.MIN_NORMAL, step)));
        for (int axis = 0; axis < sizes.length; axis++) {
            message.addAxes(transforms.get(axis).toMessage().setScaled(scales.covers(axis)));
            if (!Arrays.equals(order, ScanOrder.naturalOrder(order.length))) {
                message.addScanOrder(order[axis]);
            }
        }
        return message;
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
}
