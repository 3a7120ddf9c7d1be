package org.mrtf.codec.quantized;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.spec.proto.Quantized;

/** A part in the quantised encoding: its message, and the payload of range-coded streams. Immutable. */
public final class QuantizedPart {
    /** With the limits on indices and scales, this keeps every decoded value finite. */
    static final double MAX_STEP = 0x1p+440;

    private static final int MAX_CENTROIDS = 16;

    private final Quantized message;
    private final byte[] payload;

    private QuantizedPart(Quantized message, byte[] payload) {
        this.message = message;
        this.payload = payload;
    }

    /** A part that takes over the payload. Nothing is checked before {@link #decode}. */
    public static QuantizedPart of(Quantized message, byte[] payload) {
        return new QuantizedPart(message, payload);
    }

    public Quantized message() {
        return message;
    }

    /** The payload itself, which the caller must not change. */
    public byte[] payload() {
        return payload;
    }

    /** The size of the message and the payload. */
    public int bytes() {
        return message.getSerializedSize() + payload.length;
    }

    /** The transform of each axis, as in {@code haar/7 cdf97/5 cdf97/5}. */
    public String describe() {
        StringJoiner text = new StringJoiner(" ");
        for (Quantized.Axis axis : message.getAxesList()) {
            boolean known = axis.getTransform() != Quantized.Transform.UNRECOGNIZED;
            text.add(known ? AxisTransform.of(axis).toString() : "unknown");
        }
        return text.toString();
    }

    /**
     * The values of the part.
     *
     * @throws IllegalArgumentException if the message or the payload is not valid for this shape
     * @throws UnsupportedOperationException with the name of a transform that is not known
     */
    public DenseTensor decode(Shape shape) {
        Decoding decoding = new Decoding(shape);
        return decoding.into(new double[DenseTensor.countOf(shape)]);
    }

    static int[] sizesOf(Shape shape) {
        int[] sizes = new int[shape.modes()];
        for (int axis = 0; axis < sizes.length; axis++) {
            sizes[axis] = shape.intSize(axis);
        }
        return sizes;
    }

    /** The message, checked against a shape before any memory is taken for values. */
    private final class Decoding {
        private final Shape shape;
        private final int[] sizes;
        private final Pyramids pyramids;
        private final ScanOrder scan;
        private final int[] bounds;

        Decoding(Shape shape) {
            require(shape.count() <= DenseTensor.MAX_COUNT, "a quantised part has 2^28 values or more");
            require(message.getStep() >= 0 && message.getStep() <= MAX_STEP, "the step is out of range");
            require(message.getCentroidsCount() <= MAX_CENTROIDS, "there are too many centroids");
            this.shape = shape;
            this.sizes = sizesOf(shape);
            List<AxisTransform> transforms = new ArrayList<>();
            for (Quantized.Axis axis : message.getAxesList()) {
                transforms.add(AxisTransform.of(axis));
            }
            this.pyramids = new Pyramids(sizes, transforms);
            this.scan =
                    new ScanOrder(sizes, pyramids, order(), message.getSlabAxis(), message.getStreamLengthsCount() + 1);
            for (int centroid : message.getCentroidsList()) {
                require(Math.abs((long) centroid) <= Dequantizer.CENTROID_UNIT, "a centroid is out of range");
            }
            this.bounds = new int[scan.slabs + 1];
            for (int slab = 0; slab + 1 < scan.slabs; slab++) {
                int length = message.getStreamLengths(slab);
                require(length >= 0 && length <= payload.length - bounds[slab], "the streams overrun the payload");
                bounds[slab + 1] = bounds[slab] + length;
            }
            bounds[scan.slabs] = payload.length;
        }

        private int[] order() {
            int[] order = ScanOrder.naturalOrder(
                    message.getScanOrderCount() == 0 ? sizes.length : message.getScanOrderCount());
            for (int i = 0; i < message.getScanOrderCount(); i++) {
                order[i] = message.getScanOrder(i);
            }
            return order;
        }

        DenseTensor into(double[] values) {
            RangeDecoder first = stream(0);
            AxisScales scales = AxisScales.read(first, message.getAxesList(), sizes);
            Parallel.forEach(scan.slabs, slab -> {
                RangeDecoder in = slab == 0 ? first : stream(slab);
                new SlabDecoder(scan, in, values, new Dequantizer(message)).codeSlab(slab);
            });
            pyramids.inverse(values);
            scales.apply(values, sizes, 1);
            return DenseTensor.wrap(shape, values);
        }

        private RangeDecoder stream(int slab) {
            return new RangeDecoder(payload, bounds[slab], bounds[slab + 1] - bounds[slab]);
        }
    }

    private static void require(boolean valid, String fault) {
        if (!valid) {
            throw new IllegalArgumentException(fault);
        }
    }
}
