package org.mrtf.codec;

import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.DenseCorrections;

/**
 * The cells of a tensor tile in a region, before they are rounded: the sum of the levels, times the power of two, plus
 * the corrections. They are handed on in short runs, so that all steps work in the first-level cache.
 */
record TensorCells(
        StoredTensor tensor, int exponent, @Nullable DenseCorrections corrections, Shape tile) {
    /** The values that are expanded at a time. */
    private static final int SLAB = 1 << 22;

    private static final int RUN = 1024;

    /** Takes a run of values for a position in its own array. Several threads call it, each with runs of its own. */
    interface RunSink {
        void accept(int position, double[] run, int count);
    }

    DenseTensor values(Region region) {
        if (exponent == 0 && corrections == null) {
            DenseTensor sums = tensor.around(region).toDense(region);
            DoubleBuffer buffer = sums.values();
            Parallel.forRanges(sums.count(), Parallel.GRAIN, (from, to) -> {
                double[] run = new double[RUN];
                for (int start = from; start < to; start += RUN) {
                    load(buffer, start, run, Math.min(RUN, to - start));
                }
            });
            return sums;
        }
        double[] values = new double[DenseTensor.countOf(region.shape())];
        forEachRun(
                region,
                region.shape(),
                Region.all(region.shape()),
                (position, run, count) -> System.arraycopy(run, 0, values, position, count));
        return DenseTensor.wrap(region.shape(), values);
    }

    /** Gives the cells of a region, for a region of the same shape in a target array. */
    void forEachRun(Region region, Shape target, Region to, RunSink sink) {
        StoredTensor.Excerpt excerpt = tensor.around(region);
        TypedArray counts = corrections == null ? null : corrections.counts().covering(region);
        Tiling slabs = Tiling.slabs(region.shape(), SLAB);
        for (long i = 0; i < slabs.count(); i++) {
            Region slab = slabs.region(i);
            DoubleBuffer sums = excerpt.toDense(slab.placedIn(region)).values();
            Tiling tasks = Tiling.slabs(slab.shape(), 2 * Parallel.GRAIN);
            Parallel.forEach((int) tasks.count(), task -> {
                Region within = tasks.region(task);
                Region part = within.placedIn(slab);
                RunWalk walk = new RunWalk(sums, offsetOf(within, slab.shape()), counts, sink);
                Runs.pair(tile, part.placedIn(region), target, part.placedIn(to), walk);
            });
        }
    }

    private static int offsetOf(Region region, Shape array) {
        long offset = 0;
        for (int mode = 0; mode < array.modes(); mode++) {
            offset = offset * array.size(mode) + region.start(mode);
        }
        return (int) offset;
    }

    /** Goes through consecutive sums, while it is told where they lie in the tile and in the target. */
    private final class RunWalk implements Runs.Visitor {
        private final DoubleBuffer sums;
        private final @Nullable TypedArray counts;
        private final RunSink sink;
        private final double[] run = new double[RUN];
        private final double[] steps = new double[RUN];
        private int next;

        RunWalk(DoubleBuffer sums, int first, @Nullable TypedArray counts, RunSink sink) {
            this.sums = sums;
            this.next = first;
            this.counts = counts;
            this.sink = sink;
        }

        @Override
        public void visit(long cell, long position, long length) {
            for (int done = 0; done < length; done += RUN) {
                int count = (int) Math.min(RUN, length - done);
                load(sums, next, run, count);
                next += count;
                for (int i = 0; exponent != 0 && i < count; i++) {
                    run[i] = Clamp.toFinite(Math.scalb(run[i], exponent));
                }
                if (counts != null && corrections != null) {
                    counts.get((int) cell + done, steps, 0, count);
                    correct(corrections.step(), count);
                }
                sink.accept((int) position + done, run, count);
            }
        }

        private void correct(double step, int count) {
            for (int i = 0; i < count; i++) {
                run[i] = Clamp.toFinite(run[i] + steps[i] * step);
            }
        }
    }

    /** Finite parts can still multiply or add up to an infinity or a NaN, which would pass for a gap. */
    private static void load(DoubleBuffer sums, int from, double[] run, int count) {
        sums.get(from, run, 0, count);
        for (int i = 0; i < count; i++) {
            if (!(Math.abs(run[i]) <= Double.MAX_VALUE)) {
                throw CodecException.corrupt("the sum of a tile's levels overflows");
            }
        }
    }
}
