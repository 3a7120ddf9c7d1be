package org.mrtf.codec.integers;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.spec.proto.Schema;

/** Chooses blocks and a model for an array of integers, and codes the blocks on all cores. */
record IntegerEncoder(IntegerField field) {
    private static final int BLOCK_CELLS = 1 << 20;
    /** Below this, a second block costs more in bytes than it saves in time. */
    private static final int LONE_BLOCK_CELLS = 1 << 18;

    /** Models are compared on a few boxes of this many cells. */
    private static final int TRIAL_CELLS = 1 << 15;

    private static final int TRIALS = 6;

    /** A layout, and whether the writer repeats a neighbour only where the source does. */
    private record Model(IntegerLayout layout, boolean exactRepeats) {}

    CodedIntegers encode(CodedIntegers.Kind kind, long allowed, CellSink decoded) {
        LongSummaryStatistics range = range();
        long low = range.getCount() == 0 ? 0 : range.getMin();
        long span = range.getCount() == 0 ? 0 : range.getMax() - low;
        // Residuals over a wider span would wrap, which only a lossless coding survives.
        long radius = span >>> 61 == 0 ? Math.min(allowed, span) : 0;
        if (span >= 0 && span <= 2 * radius) {
            long middle = low + span / 2;
            var constant = new CodedIntegers(
                    Schema.Integers.newBuilder().setLow(middle).setHigh(middle).build(), List.of());
            constant.decode(field.shape(), field.skipped(), decoded);
            return constant;
        }
        long cells = field.shape().count();
        Tiling blocks = boxes(cells <= LONE_BLOCK_CELLS ? cells : Math.min(BLOCK_CELLS, cells - 1));
        List<Model> models = new ArrayList<>();
        for (Schema.Integers.Builder message : ModelFit.candidates(field, blocks, kind, radius)) {
            message.setLow(low).setHigh(low + span).setRadius(radius);
            message.addAllLengths(Collections.nCopies((int) blocks.count(), 0L));
            if (blocks.count() > 1) {
                Arrays.stream(blocks.tileShape().sizes()).forEach(message::addBlockShape);
            }
            IntegerLayout layout = IntegerLayout.parse(message.build(), field.shape());
            models.add(new Model(layout, false));
            if (radius > 0 && message.getRepeatsCount() > 0) {
                models.add(new Model(layout, true));
            }
        }
        Model model = models.size() == 1 ? models.get(0) : bestByTrial(models);
        ByteString[] streams = new ByteString[(int) blocks.count()];
        Parallel.forEach(streams.length, block -> streams[block] = code(model, blocks.region(block), decoded));
        Schema.Integers.Builder message = model.layout().message().toBuilder();
        for (int block = 0; block < streams.length; block++) {
            message.setLengths(block, streams[block].size());
        }
        return new CodedIntegers(message.build(), List.of(streams));
    }

    /** Whether repeats pay depends on how the errors of neighbours interact, which only coding shows. */
    private Model bestByTrial(List<Model> models) {
        Tiling boxes = boxes(TRIAL_CELLS);
        int trials = (int) Math.min(TRIALS, boxes.count());
        long[] bytes = new long[models.size()];
        Parallel.forEach(bytes.length, i -> {
            for (int trial = 0; trial < trials; trial++) {

                long box = trials < TRIALS ? trial : GoldenSequence.index(trial + 0.5, boxes.count());
                bytes[i] += code(models.get(i), boxes.region(box), (cell, value) -> {})
                                .size()
                        * boxes.count();
            }
            bytes[i] += (long) trials * models.get(i).layout().message().getSerializedSize();
        });
        return models.get(IntStream.range(0, bytes.length)
                .boxed()
                .min(Comparator.comparingLong(i -> bytes[i]))
                .orElseThrow());
    }

    private ByteString code(Model model, Region region, CellSink decoded) {
        IntegerBlock block = new IntegerBlock(field.shape(), region, field.skipped(), field.free());
        block.takeFrom(field.values());
        RangeEncoder encoder = new RangeEncoder();
        BlockCoder coder = block.coder(model.layout(), new BitCoder.Writing(encoder));
        if (model.exactRepeats()) {
            coder.repeatOnlyExactly();
        }
        coder.run();
        block.giveTo(decoded);
        return UnsafeByteOperations.unsafeWrap(encoder.finish());
    }

    private LongSummaryStatistics range() {
        LongSummaryStatistics all = new LongSummaryStatistics();
        Parallel.forRanges((int) field.shape().count(), Parallel.GRAIN, (from, to) -> {
            LongSummaryStatistics some = new LongSummaryStatistics();
            for (int cell = from; cell < to; cell++) {
                if (field.counts(cell)) {
                    some.accept(field.values().applyAsLong(cell));
                }
            }
            synchronized (all) {
                all.combine(some);
            }
        });
        return all;
    }

    /** Halves the longest side until boxes are small enough, since cells on a face are predicted less well. */
    private Tiling boxes(long mostCells) {
        Shape box = field.shape();
        while (box.count() > mostCells) {
            int longest = 0;
            for (int mode = 1; mode < box.modes(); mode++) {
                longest = box.size(mode) > box.size(longest) ? mode : longest;
            }
            box = box.withSize(longest, (box.size(longest) + 1) / 2);
        }
        return Tiling.of(field.shape(), box);
    }
}
