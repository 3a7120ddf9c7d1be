package org.mrtf.codec.quantized;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.codec.blocks.BlockDecoder;
import org.mrtf.codec.transform.AxisReduction;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.spec.proto.Quantized;

/**
 * The writer's choice of resolutions and blocks. Small blocks make a small region quick to read, but each cut takes contexts
 * away from the cells beside it.
 */
final class BlockGrid {
    /** A block covers about this many cells of the part, at every resolution whose pieces stay large enough. */
    private static final int BLOCK_CELLS = 1 << 16;

    /** The coarsest resolution holds about this many coefficients. */
    private static final int COARSEST_CELLS = 1 << 14;

    /** A stack of this many planes may be cut into narrower blocks than a lone picture. */
    private static final int DEEP_STACK = 16;

    private final int[] sizes;
    private final List<AxisTransform> transforms;

    /** The axes along which detail is local, in scan order. Others, such as time or rank, are cut only if they must be. */
    private final int[] local;

    private BlockGrid(int[] sizes, List<AxisTransform> transforms, int[] order) {
        this.sizes = sizes;
        this.transforms = transforms;
        int most = Arrays.stream(order).map(this::pyramidSize).max().orElse(0);
        this.local = Arrays.stream(order)
                .filter(axis -> pyramidSize(axis) == most && sizes[axis] > 1)
                .toArray();
    }

    /** The number of axes that are cut into bands together with one. */
    private int pyramidSize(int axis) {
        return (int) IntStream.range(0, sizes.length)
                .filter(other -> hasBands(axis)
                        && hasBands(other)
                        && transforms.get(other).pyramid()
                                == transforms.get(axis).pyramid())
                .count();
    }

    private boolean hasBands(int axis) {
        return AxisReduction.hasBands(transforms.get(axis), sizes[axis]);
    }

    /** The resolutions, from the coarsest to the finest. */
    static List<Quantized.Resolution> resolutions(
            int[] sizes, List<AxisTransform> transforms, Pyramids pyramids, int[] order) {
        BlockGrid grid = new BlockGrid(sizes, transforms, order);
        List<BandBox> bands = new ArrayList<>(pyramids.bands(ScanOrder.naturalOrder(sizes.length)));
        List<Quantized.Resolution> resolutions = new ArrayList<>();
        for (int halvings = grid.coarsest(); halvings >= 0; halvings--) {
            Quantized.Resolution.Builder resolution = Quantized.Resolution.newBuilder();
            Arrays.stream(grid.extent(halvings)).forEach(resolution::addExtent);
            List<BandBox> own = bands.stream()
                    .filter(band -> BlockLayout.holds(resolution, band))
                    .toList();
            bands.removeIf(band -> BlockLayout.holds(resolution, band));
            if (!own.isEmpty()) {
                Arrays.stream(grid.cuts(own)).forEach(resolution::addCuts);
                resolutions.add(resolution.build());
            }
        }
        return resolutions;
    }

    private int coarsest() {
        int halvings = 0;
        while (BandBox.of(extent(halvings)).count() > COARSEST_CELLS
                && !Arrays.equals(extent(halvings), extent(halvings + 1))) {
            halvings++;
        }
        return halvings;
    }

    private int[] extent(int halvings) {
        int[] extent = sizes.clone();
        for (int axis : local) {
            extent[axis] = ((sizes[axis] - 1) >> halvings) + 1;
        }
        return extent;
    }

    private int[] cuts(List<BandBox> bands) {
        int[] widest = new int[sizes.length];
        for (BandBox band : bands) {
            Arrays.setAll(widest, axis -> Math.max(widest[axis], band.size[axis]));
        }
        int[] cuts = new int[sizes.length];
        Arrays.fill(cuts, 1);
        for (long cells = BandBox.of(sizes).count(); cells > BLOCK_CELLS * 3 / 2; cells /= 2) {
            int roomiest = -1;
            double room = 2 - 1e-9;
            for (int i = 0; i < local.length; i++) {
                double own = (double) widest[local[i]] / cuts[local[i]] / shortestSide(i);
                roomiest = own > room ? local[i] : roomiest;
                room = Math.max(room, own);
            }
            if (roomiest < 0) {
                break;
            }
            cuts[roomiest] *= 2;
        }
        while (BlockLayout.largestStream(bands, cuts) > BlockDecoder.MAX_STREAM_CELLS / 2) {
            int longest = 0;
            for (int axis = 1; axis < cuts.length; axis++) {
                longest = (long) widest[axis] * cuts[longest] > (long) widest[longest] * cuts[axis] ? axis : longest;
            }
            cuts[longest] *= 2;
        }
        return cuts;
    }

    /** The shortest side of a piece along a local axis. Rows are the longest, since each takes time to start. */
    private int shortestSide(int position) {
        if (local.length == 2) {
            // A stack of planes has enough cells for its contexts even where each plane is small.
            return BandBox.of(sizes).count() / sizes[local[0]] / sizes[local[1]] >= DEEP_STACK ? 16 : 28;
        }
        return local.length == 1 ? 1024 : position == local.length - 1 ? 28 : 12;
    }
}
