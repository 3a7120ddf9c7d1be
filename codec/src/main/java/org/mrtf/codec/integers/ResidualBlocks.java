package org.mrtf.codec.integers;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.blocks.BlockDecoder;
import org.mrtf.codec.blocks.BlockEncoder;
import org.mrtf.codec.blocks.Piece;
import org.mrtf.codec.blocks.WeightFit;
import org.mrtf.spec.proto.BlockCoding;
import org.mrtf.spec.proto.Schema;

/** Integers in the block coding: the residuals of each block are one piece, in a stream of their own. */
final class ResidualBlocks {

    /** A mode shorter than this makes poor rows. */
    private static final int SHORTEST_ROW = 8;

    private final IntegerLayout layout;
    private final Shape shape;
    private final Queue<Scratch> idle = new ConcurrentLinkedQueue<>();

    /** The memory for one block, which serves one after another. */
    private final class Scratch {
        final long[] values = new long[(int) layout.blocks().tileShape().count()];
        final double[] residuals = new double[values.length];
    }

    ResidualBlocks(IntegerLayout layout, Shape shape) {
        this.layout = layout;
        this.shape = shape;
    }

    /** Whether a writer can take the block coding for values of such a span and radius. */
    static boolean canCode(long span, long radius) {
        return span >= 0 && span < BlockEncoder.MAX_STEPS && radius < 1 << 28;
    }

    /** Turns a writer's message into one for this coding, but for its tables. Short modes come first in the scan. */
    static void adopt(Schema.Integers.Builder message, Shape block) {
        message.setBlockCoding(BlockCoding.getDefaultInstance()).clearContextWeights();
        if (message.getPredictorsCount() == 0) {
            message.clearTaps();
        }
        List<Integer> natural = IntStream.range(0, block.modes()).boxed().toList();
        List<Integer> order = natural.stream()
                .sorted(Comparator.comparing(mode -> block.size(mode) >= SHORTEST_ROW))
                .toList();
        message.addAllScanOrder(order.equals(natural) ? List.of() : order);
    }

    /** Weights that are fitted to some boxes of an array, none larger than a block. */
    List<Integer> fitWeights(IntegerField field, List<Region> boxes) {
        WeightFit fit = new WeightFit(1, true);
        boxes.forEach(box -> withScratch(scratch -> fit.add(residuals(field, box, scratch))));
        return fit.weights();
    }

    /** Codes such boxes into a stream each. */
    BlockEncoder.Streams encode(IntegerField field, List<Region> boxes, List<Integer> weights, CellSink decoded) {
        BlockEncoder encoder = new BlockEncoder(boxes.size(), weights, 1, true);
        Parallel.forEach(
                boxes.size(),
                i -> withScratch(scratch -> {
                    encoder.add(i, residuals(field, boxes.get(i), scratch), new double[0]);
                    give(boxes.get(i), scratch.values, decoded);
                }));
        return encoder.finish();
    }

    private List<Piece> residuals(IntegerField field, Region box, Scratch scratch) {
        BitSet free = new BitSet();
        boolean anyFree = !field.skipped().isEmpty() || !field.free().isEmpty();
        forEachRun(box, (cell, position, length) -> {
            field.values().read((int) cell, scratch.values, (int) position, (int) length);
            for (int k = 0; anyFree && k < length; k++) {
                free.set((int) position + k, !field.counts((int) cell + k));
            }
        });
        new BlockPredictor(layout, box.shape(), scratch.values, scratch.residuals).toResiduals(free);
        return List.of(piece(box.shape(), scratch.residuals));
    }

    /** Decodes the blocks with some numbers from their streams. */
    void decode(int[] numbers, List<ByteString> streams, CellSink decoded) {
        BlockDecoder decoder;
        try {
            decoder = new BlockDecoder(layout.message().getBlockCoding(), 1);
        } catch (IllegalArgumentException e) {
            throw CodecException.corrupt("in coded integers, " + e.getMessage());
        }
        Parallel.forEach(
                numbers.length,
                i -> withScratch(scratch -> {
                    Region block = layout.blocks().region(numbers[i]);
                    Arrays.fill(scratch.residuals, 0);
                    decoder.decode(streams.get(i), List.of(piece(block.shape(), scratch.residuals)));
                    new BlockPredictor(layout, block.shape(), scratch.values, scratch.residuals).toValues();
                    give(block, scratch.values, decoded);
                }));
    }

    private void withScratch(Consumer<Scratch> work) {
        Scratch taken = idle.poll();
        Scratch scratch = taken == null ? new Scratch() : taken;
        work.accept(scratch);
        idle.add(scratch);
    }

    private void give(Region box, long[] values, CellSink decoded) {
        forEachRun(
                box, (cell, position, length) -> decoded.acceptRun((int) cell, values, (int) position, (int) length));
    }

    private void forEachRun(Region box, Runs.Visitor visitor) {
        Runs.pair(shape, box, box.shape(), Region.all(box.shape()), visitor);
    }

    private Piece piece(Shape block, double[] residuals) {
        Schema.Integers message = layout.message();
        int[] sizes = new int[block.modes() + 1];
        int[] strides = new int[sizes.length];
        sizes[0] = 1;
        for (int i = 0; i < block.modes(); i++) {
            int mode = message.getScanOrderCount() == 0 ? i : message.getScanOrder(i);
            sizes[i + 1] = block.intSize(mode);
            strides[i + 1] = (int) block.count(mode + 1, block.modes());
        }
        return new Piece(residuals, 0, sizes, strides, 0, new int[0]);
    }
}
