package org.mrtf.codec.quantized;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.List;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.spec.proto.Quantized;

/** Quantises the coefficients of a part into range-coded slabs. */
final class SlabQuantizer {
    private static final int SLAB_VALUES = 1 << 21;
    private static final int SLAB_NONZEROS = 1 << 15;
    private static final int THINNEST_SLAB = 16;
    private static final int TASK_VALUES = 1 << 17;

    private final ScanOrder scan;
    private final int slabAxis;

    /** @param nonzeros about how many coefficients will not be 0 */
    SlabQuantizer(int[] sizes, Pyramids pyramids, int[] order, long nonzeros) {
        this.slabAxis = slabAxis(sizes, order);
        this.scan = new ScanOrder(sizes, pyramids, order, slabAxis, slabs(sizes, pyramids, nonzeros));
    }

    private static int slabAxis(int[] sizes, int[] order) {
        int best = order.length < 2 ? 0 : order[order.length - 2];
        for (int axis = 0; axis < sizes.length; axis++) {
            best = sizes[axis] > 2 * sizes[best] ? axis : best;
        }
        return best;
    }

    /** Each slab learns its models anew, so there are only as many as the work and the bytes justify. */
    private int slabs(int[] sizes, Pyramids pyramids, long nonzeros) {
        if (sizes.length == 0) {
            return 1;
        }
        long wanted =
                Math.min(2 * (1 + BandBox.of(sizes).count() / (2L * SLAB_VALUES)), nonzeros / SLAB_NONZEROS / 2 * 2);
        long most = Math.min(sizes[slabAxis] / THINNEST_SLAB, ScanOrder.MAX_PIECES / pyramids.bandCount());
        return (int) Math.max(1, Math.min(wanted, most));
    }

    /**
     * Codes the slabs at the step of a message, which it completes. The error is in squared steps.
     *
     * @param decoded zeros that receive the coefficients that a reader will get, or an empty array
     */
    Coefficients.Outcome quantize(double[] values, AxisScales scales, Quantized.Builder message, double[] decoded) {
        SlabEncoder[] encoders = new SlabEncoder[scan.slabs];
        ByteString[] streams = new ByteString[scan.slabs];
        Parallel.forEach(scan.slabs, slab -> {
            RangeEncoder out = new RangeEncoder();
            if (slab == 0) {
                scales.write(out);
            }
            encoders[slab] = new SlabEncoder(scan, out, values, message.getStep(), decoded);
            encoders[slab].codeSlab(slab);
            streams[slab] = UnsafeByteOperations.unsafeWrap(out.finish());
        });
        double squaredError = -addCentroids(encoders, message);
        for (SlabEncoder encoder : encoders) {
            squaredError += encoder.squaredError;
        }
        QuantizedPart part = QuantizedPart.of(message.setSlabAxis(scan.slabs > 1 ? slabAxis : 0), List.of(streams));
        Dequantizer dequantizer = new Dequantizer(part.message());
        Parallel.forRanges(decoded.length, TASK_VALUES, (from, to) -> dequantizer.apply(decoded, from, to));
        return new Coefficients.Outcome(part, Math.max(0, squaredError));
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
        if (Coefficients.bytesWorth(removed, 1) < SlabEncoder.CENTROIDS + 2) {
            message.clearCentroids();
            return 0;
        }
        return removed;
    }
}
