package org.mrtf.codec.quantized;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.transform.AxisReduction;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.codec.transform.WindowSynthesis;
import org.mrtf.spec.proto.Quantized;

/**
 * Decodes a quantised part, a region of it, or its coarse bands. It is thread-safe. A part that is not valid gives an
 * {@link IllegalArgumentException}, and a transform that is not known an {@link UnsupportedOperationException} with its
 * name.
 */
public final class PartDecoder {
    private static final int MAX_CENTROIDS = 16;

    private final Shape shape;
    private final int[] sizes;
    private final List<AxisTransform> transforms = new ArrayList<>();
    private final Pyramids pyramids;
    private final CoefficientStreams streams;
    private final AxisScales scales;
    private final AtomicLong work = new AtomicLong();

    /** Checks the message against a shape before any memory is taken for values. */
    public PartDecoder(Quantized message, Payload payload, Shape shape) {
        require(shape.count() <= DenseTensor.MAX_COUNT, "a quantised part has 2^28 values or more");
        require(message.getStep() >= 0 && message.getStep() <= QuantizedPart.MAX_STEP, "the step is out of range");
        require(message.getCentroidsCount() <= MAX_CENTROIDS, "there are too many centroids");
        for (int centroid : message.getCentroidsList()) {
            require(Math.abs((long) centroid) <= Dequantizer.CENTROID_UNIT, "a centroid is out of range");
        }
        this.shape = shape;
        this.sizes = QuantizedPart.sizesOf(shape);
        message.getAxesList().forEach(axis -> transforms.add(AxisTransform.of(axis)));
        this.pyramids = new Pyramids(sizes, transforms);
        int[] order = message.getScanOrderCount() == 0
                ? ScanOrder.naturalOrder(sizes.length)
                : message.getScanOrderList().stream().mapToInt(axis -> axis).toArray();
        this.streams = message.hasBlockCoding()
                ? new BlockStreams(message, sizes, pyramids, order, streams(message, payload))
                : new SlabStreams(message, sizes, pyramids, order, streams(message, payload));
        this.scales = streams.scales();
    }

    private static List<Payload> streams(Quantized message, Payload payload) {
        List<Payload> streams = new ArrayList<>();
        int start = 0;
        for (int length : message.getStreamLengthsList()) {
            require(length >= 0 && length <= payload.size() - start, "the streams overrun the payload");
            streams.add(payload.slice(start, start + length));
            start += length;
        }
        streams.add(payload.slice(start, payload.size()));
        return streams;
    }

    public DenseTensor decode() {
        double[] values = streams.decodeAll();
        pyramids.inverse(values);
        scales.apply(values, BandBox.of(sizes), 1);
        return DenseTensor.wrap(shape, values);
    }

    /** The values of a region, which are those of {@link #decode()} bit for bit. */
    public DenseTensor decode(Region region) {
        BandBox window = BandBox.of(QuantizedPart.sizesOf(region.shape()));
        for (int axis = 0; axis < sizes.length; axis++) {
            window.start[axis] = (int) region.start(axis);
        }
        return synthesize(pyramids, window);
    }

    /**
     * Approximates some smooth maps of a region, such as block means, without the finest bands.
     *
     * @param halvings for each axis, how many times its resolution may be halved
     * @param maps for each axis, a map from the region's indices
     */
    public DenseTensor preview(Region region, int[] halvings, List<ModeMap> maps) {
        int[] allowed = new int[sizes.length];
        boolean[] onlyMeans = new boolean[sizes.length];
        for (int axis = 0; axis < sizes.length; axis++) {
            allowed[axis] = scales.covers(axis) ? 0 : halvings[axis];
            onlyMeans[axis] = AxisReduction.needsOnlyMeans(
                    transforms.get(axis),
                    allowed[axis],
                    region.start(axis),
                    region.shape().size(axis),
                    maps.get(axis).outputSize());
        }
        List<AxisReduction> reductions = AxisReduction.of(sizes, transforms, allowed, onlyMeans);
        BandBox window = BandBox.of(new int[sizes.length]);
        for (int axis = 0; axis < sizes.length; axis++) {
            int[] range = reductions.get(axis).rangeFor((int) region.start(axis), (int) region.end(axis));
            window.start[axis] = range[0];
            window.size[axis] = range[1] - range[0];
        }
        DenseTensor values = synthesize(
                new Pyramids(
                        reductions.stream().mapToInt(AxisReduction::size).toArray(),
                        reductions.stream().map(AxisReduction::transform).toList()),
                window);
        for (int axis = 0; axis < sizes.length; axis++) {
            values = values.mapAxis(
                    axis,
                    reductions
                            .get(axis)
                            .toFullResolution((int) region.start(axis), (int) region.end(axis), maps.get(axis)));
        }
        return values;
    }

    private DenseTensor synthesize(Pyramids bands, BandBox window) {
        WindowSynthesis synthesis = bands.window(window);
        work.addAndGet(streams.decode(synthesis.inputs()) + window.count());
        double[] values = synthesis.values();
        scales.apply(values, window, 1);
        return DenseTensor.wrap(Shape.of(window.size), values);
    }

    /** How many coefficients and values all regions and previews so far have taken together. */
    public long work() {
        return work.get();
    }

    private static void require(boolean valid, String fault) {
        if (!valid) {
            throw new IllegalArgumentException(fault);
        }
    }
}
