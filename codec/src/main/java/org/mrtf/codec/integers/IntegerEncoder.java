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
import java.util.stream.LongStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.blocks.BlockEncoder;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.spec.proto.Schema;

/** Chooses blocks and a model for an array of integers, and codes the blocks on all cores. */
record IntegerEncoder(IntegerField field, Coding coding) {
    private static final int RANGE_BLOCK_CELLS = 1 << 20;

    /** Below this, a second block costs more in bytes than it saves in time. */
    private static final int LONE_BLOCK_CELLS = 1 << 18;

    /** A block of this size stays in the second-level cache. */
    private static final int QUICK_BLOCK_CELLS = 1 << 16;

    /** Below this many cells the tables of the block coding would cost too much, and the range coder is quick. */
    private static final int FEWEST_CELLS = 1 << 16;

    private static final int FEWEST_QUICK_CELLS = 1 << 12;

    /** The range coder takes several times as long, so it must come under this share of the block coding's bytes. */
    private static final double CLEARLY_SMALLER = 0.85;

    /** Models are compared on a few boxes of this many cells. */
    private static final int TRIAL_CELLS = 1 << 15;

    private static final int TRIALS = 6;
    private static final int RUN = 1024;

    /** A layout, and whether the writer repeats a neighbour only where the source does. */
    private record Model(IntegerLayout layout, boolean exactRepeats) {
        boolean isBlockCoded() {
            return layout.message().hasBlockCoding();
        }
    }

    CodedIntegers encode(CodedIntegers.Kind kind, long allowed, CellSink decoded) {
        LongSummaryStatistics range = field.values().range().orElseGet(this::range);
        long low = range.getCount() == 0 ? 0 : range.getMin();
        long span = range.getCount() == 0 ? 0 : range.getMax() - low;
        // Residuals over a wider span would wrap, which only a lossless coding survives.
        long radius = span >>> 61 == 0 ? Math.min(allowed, span) : 0;
        if (span >= 0 && span <= 2 * radius) {
            long middle = low + span / 2;
            var constant =
                    Schema.Integers.newBuilder().setLow(middle).setHigh(middle).build();
            new IntegerDecoder(constant, List.of(), field.shape(), field.skipped()).decode(decoded);
            return new CodedIntegers(constant, List.of());
        }
        long cells = field.shape().count();
        boolean inBlocks = coding != Coding.RANGE_CODER
                && cells >= (coding == Coding.BLOCKS ? FEWEST_CELLS : FEWEST_QUICK_CELLS)
                && ResidualBlocks.canCode(span, radius);
        Tiling blocks = boxes(
                inBlocks && coding != Coding.BLOCKS
                        ? QUICK_BLOCK_CELLS
                        : inBlocks || cells <= LONE_BLOCK_CELLS
                                ? LONE_BLOCK_CELLS
                                : Math.min(RANGE_BLOCK_CELLS, cells - 1));
        List<Model> models = new ArrayList<>();
        for (Schema.Integers.Builder message :
                ModelFit.candidates(field, blocks, kind, radius, FitBounds.of(coding, cells))) {
            message.setLow(low).setHigh(low + span).setRadius(radius);
            message.addAllLengths(Collections.nCopies((int) blocks.count(), 0L));
            if (blocks.count() > 1) {
                Arrays.stream(blocks.tileShape().sizes()).forEach(message::addBlockShape);
            }
            if (inBlocks && message.getRepeatsCount() == 0) {
                ResidualBlocks.adopt(message, blocks.tileShape());
            }
            IntegerLayout layout = IntegerLayout.parse(message.build(), field.shape());
            models.add(new Model(layout, false));
            if (radius > 0 && message.getRepeatsCount() > 0) {
                models.add(new Model(layout, true));
            }
        }
        List<Region> all =
                LongStream.range(0, blocks.count()).mapToObj(blocks::region).toList();
        return code(models.size() == 1 ? models.get(0) : bestByTrial(models), all, decoded);
    }

    /** Whether repeats pay depends on how the errors of neighbours interact, which only coding shows. */
    private Model bestByTrial(List<Model> models) {
        List<Region> sample = sample();
        double scale = (double) boxes(TRIAL_CELLS).count() / sample.size();
        double[] bytes = new double[models.size()];
        Parallel.forEach(bytes.length, i -> {
            Model model = models.get(i);
            bytes[i] = (double) code(model, sample, CellSink.NONE).data().size() * scale
                    + model.layout().message().getSerializedSize();
            bytes[i] *= model.isBlockCoded() ? CLEARLY_SMALLER : 1;
        });
        return models.get(IntStream.range(0, bytes.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> bytes[i]))
                .orElseThrow());
    }

    /** A few small boxes that are spread over the array. */
    private List<Region> sample() {
        Tiling boxes = boxes(TRIAL_CELLS);
        long count = Math.min(
                Math.min(TRIALS, boxes.count()), coding == Coding.RANGE_CODER ? TRIALS : 1 + boxes.count() / 24);
        return LongStream.range(0, count)
                .mapToObj(i -> boxes.region(
                        count == boxes.count() ? i : GoldenSequence.index((double) i + 0.5, boxes.count())))
                .toList();
    }

    /** Codes each of some boxes as a block. */
    private CodedIntegers code(Model model, List<Region> boxes, CellSink decoded) {
        Schema.Integers.Builder message = model.layout().message().toBuilder().clearLengths();
        List<ByteString> streams;
        if (model.isBlockCoded()) {
            ResidualBlocks blocks = new ResidualBlocks(model.layout(), field.shape());
            List<Integer> weights = coding.weights(() -> blocks.fitWeights(field, sample()));
            BlockEncoder.Streams coded = blocks.encode(field, boxes, weights, decoded);
            message.setBlockCoding(coded.coding());
            streams = coded.bytes();
        } else {
            ByteString[] coded = new ByteString[boxes.size()];
            Parallel.forEach(coded.length, i -> coded[i] = rangeCode(model, boxes.get(i), decoded));
            streams = List.of(coded);
        }
        streams.forEach(stream -> message.addLengths(stream.size()));
        return new CodedIntegers(message.build(), streams);
    }

    private ByteString rangeCode(Model model, Region region, CellSink decoded) {
        IntegerBlock block = new IntegerBlock(field.shape(), region, field.skipped(), field.free());
        block.takeFrom(field.values());
        RangeEncoder encoder = new RangeEncoder();
        IntegerRangeCoder coder = block.coder(model.layout(), new BitCoder.Writing(encoder));
        if (model.exactRepeats()) {
            coder.repeatOnlyExactly();
        }
        coder.run();
        block.giveTo(decoded);
        return UnsafeByteOperations.unsafeWrap(encoder.finish());
    }

    /** The smallest and the largest value; the count and the sum mean nothing. */
    private LongSummaryStatistics range() {
        LongSummaryStatistics all = new LongSummaryStatistics();
        boolean every = field.skipped().isEmpty() && field.free().isEmpty();
        Parallel.forRanges((int) field.shape().count(), Parallel.GRAIN, (from, to) -> {
            long[] run = new long[RUN];
            long min = Long.MAX_VALUE;
            long max = Long.MIN_VALUE;
            for (int start = from; start < to; start += RUN) {
                int count = Math.min(RUN, to - start);
                field.values().read(start, run, 0, count);
                for (int i = 0; i < count; i++) {
                    if ((run[i] < min || run[i] > max) && (every || field.counts(start + i))) {
                        min = Math.min(min, run[i]);
                        max = Math.max(max, run[i]);
                    }
                }
            }
            synchronized (all) {
                if (min <= max) {
                    all.accept(min);
                    all.accept(max);
                }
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
                // Long rows are quicker.
                int handicap = mode == box.modes() - 1 && coding == Coding.QUICK_BLOCKS ? 4 : 1;
                longest = box.size(mode) > handicap * box.size(longest) ? mode : longest;
            }
            box = box.withSize(longest, (box.size(longest) + 1) / 2);
        }
        return Tiling.of(field.shape(), box);
    }
}
