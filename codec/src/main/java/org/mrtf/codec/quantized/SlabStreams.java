package org.mrtf.codec.quantized;

import java.util.List;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.codec.transform.WindowSynthesis;
import org.mrtf.spec.proto.Quantized;

/** The range-coded streams of a part. All bands share each stream, so no coefficient is decoded without the others. */
final class SlabStreams implements CoefficientStreams {
    private final Quantized message;
    private final int[] sizes;
    private final List<Payload> streams;
    private final ScanOrder scan;

    SlabStreams(Quantized message, int[] sizes, Pyramids pyramids, int[] order, List<Payload> streams) {
        this.message = message;
        this.sizes = sizes;
        this.streams = streams;
        this.scan = new ScanOrder(sizes, pyramids, order, message.getSlabAxis(), streams.size());
    }

    @Override
    public AxisScales scales() {
        return AxisScales.read(open(0), message.getAxesList(), sizes);
    }

    @Override
    public double[] decodeAll() {
        double[] values = new double[BandBox.of(sizes).count()];
        Parallel.forEach(scan.slabs, slab -> {
            RangeDecoder in = open(slab);
            if (slab == 0) {
                var unused = AxisScales.read(in, message.getAxesList(), sizes);
            }
            new SlabDecoder(scan, in, values, new Dequantizer(message)).codeSlab(slab);
        });
        return values;
    }

    private RangeDecoder open(int slab) {
        byte[] bytes = streams.get(slab).bytes().toByteArray();
        return new RangeDecoder(bytes, 0, bytes.length);
    }

    @Override
    public long decode(List<WindowSynthesis.BandInput> inputs) {
        double[] all = decodeAll();
        for (WindowSynthesis.BandInput input : inputs) {
            BandBox.of(sizes).copyShared(all, input.box, input.values);
        }
        return all.length;
    }
}
