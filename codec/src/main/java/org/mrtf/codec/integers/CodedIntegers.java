package org.mrtf.codec.integers;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.spec.proto.Schema;

/**
 * An array of 64-bit integers as it is stored. Direct tiles, corrections and masks all use this one coding.
 *
 * @param streams one for each block
 */
public record CodedIntegers(Schema.Integers message, List<ByteString> streams) {
    private static final int BLOCK_CELLS = 1 << 20;
    /** Below this, a second block costs more in bytes than it saves in time. */
    private static final int LONE_BLOCK_CELLS = 1 << 18;

    /** What kind of array is coded, which decides how a cell is predicted. */
    public enum Kind {
        /** Measured values, which follow from their neighbours. */
        SIGNAL,
        /** What is left of a signal: values around zero, whose sizes alone follow from their neighbours. */
        RESIDUE,
        /** Zeros and ones. */
        MASK
    }

    /**
     * Codes an array.
     *
     * @param radius how far a value may come back from where it was
     * @param decoded receives what a reader will get, for each cell that is not skipped
     */
    public static CodedIntegers encode(IntegerField field, Kind kind, long radius, CellSink decoded) {
        LongSummaryStatistics range = range(field);
        long low = range.getCount() == 0 ? 0 : range.getMin();
        long span = range.getCount() == 0 ? 0 : range.getMax() - low;
        // Residuals over a wider span would wrap, which only a lossless coding survives.
        long usable = span >>> 61 == 0 ? Math.min(radius, span) : 0;
        if (span >= 0 && span <= 2 * usable) {
            long middle = low + span / 2;
            var constant = new CodedIntegers(
                    Schema.Integers.newBuilder().setLow(middle).setHigh(middle).build(), List.of());
            constant.decode(field.shape(), field.skipped(), decoded);
            return constant;
        }
        Tiling blocks = blocks(field.shape());
        Schema.Integers.Builder message = ModelFit.of(field, blocks, kind, usable)
                .setLow(low)
                .setHigh(low + span)
                .setRadius(usable)
                .addAllLengths(Collections.nCopies((int) blocks.count(), 0L));
        if (blocks.count() > 1) {
            Arrays.stream(blocks.tileShape().sizes()).forEach(message::addBlockShape);
        }
        IntegerLayout layout = IntegerLayout.parse(message.build(), field.shape());
        ByteString[] streams = new ByteString[(int) blocks.count()];
        Parallel.forEach(streams.length, block -> {
            Region region = blocks.region(block);
            long[] values = new long[(int) region.shape().count()];
            forCells(
                    field.shape(),
                    region,
                    (cell, i) -> values[i] = field.values().applyAsLong(cell));
            RangeEncoder encoder = new RangeEncoder();
            run(layout, region, new BitCoder.Writing(encoder), values, field.skipped(), field.free(), decoded);
            streams[block] = UnsafeByteOperations.unsafeWrap(encoder.finish());
        });
        for (int block = 0; block < streams.length; block++) {
            message.setLengths(block, streams[block].size());
        }
        return new CodedIntegers(message.build(), List.of(streams));
    }

    private static LongSummaryStatistics range(IntegerField field) {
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

    /** Halves the longest side until blocks are small enough, since cells on a face are predicted less well. */
    private static Tiling blocks(Shape shape) {
        long most = shape.count() <= LONE_BLOCK_CELLS ? shape.count() : Math.min(BLOCK_CELLS, shape.count() - 1);
        Shape block = shape;
        while (block.count() > most) {
            int longest = 0;
            for (int mode = 1; mode < block.modes(); mode++) {
                longest = block.size(mode) > block.size(longest) ? mode : longest;
            }
            block = block.withSize(longest, (block.size(longest) + 1) / 2);
        }
        return Tiling.of(shape, block);
    }

    /** Checks a message against the shape of its array, without decoding. */
    public static void check(Schema.Integers message, Shape shape) {
        if (!isConstant(message)) {
            var unused = IntegerLayout.parse(message, shape);
        }
    }

    /** The bytes of memory that decoding takes beside the result. */
    public static long scratchBytes(Schema.Integers message, Shape shape) {
        return isConstant(message)
                ? 0
                : 3L
                        * Long.BYTES
                        * IntegerLayout.parse(message, shape)
                                .blocks()
                                .tileShape()
                                .count();
    }

    private static boolean isConstant(Schema.Integers message) {
        return message.getLow() == message.getHigh();
    }

    /** Gives the integer of each cell that is not skipped. */
    public void decode(Shape shape, BitSet skipped, CellSink decoded) {
        if (isConstant(message)) {
            for (int cell = skipped.nextClearBit(0); cell < shape.count(); cell = skipped.nextClearBit(cell + 1)) {
                decoded.accept(cell, message.getLow());
            }
            return;
        }
        IntegerLayout layout = IntegerLayout.parse(message, shape);
        Parallel.forEach(streams.size(), block -> {
            Region region = layout.blocks().region(block);
            byte[] bytes = streams.get(block).toByteArray();
            BitCoder coder = new BitCoder.Reading(new RangeDecoder(bytes, 0, bytes.length));
            run(layout, region, coder, new long[(int) region.shape().count()], skipped, new BitSet(), decoded);
        });
    }

    private static void run(
            IntegerLayout layout,
            Region region,
            BitCoder coder,
            long[] values,
            BitSet skipped,
            BitSet free,
            CellSink decoded) {
        Shape shape = layout.blocks().shape();
        byte[] kinds = skipped.isEmpty() && free.isEmpty() ? null : new byte[values.length];
        if (kinds != null) {
            forCells(
                    shape,
                    region,
                    (cell, i) -> kinds[i] = skipped.get(cell)
                            ? BlockCoder.SKIPPED
                            : free.get(cell) ? BlockCoder.FREE : BlockCoder.CODED);
        }
        new BlockCoder(layout, region.shape(), coder, values, kinds).run();
        forCells(shape, region, (cell, i) -> {
            if (kinds == null || kinds[i] != BlockCoder.SKIPPED) {
                decoded.accept(cell, values[i]);
            }
        });
    }

    private static void forCells(Shape shape, Region block, CellVisitor visitor) {
        Runs.pair(shape, block, block.shape(), Region.all(block.shape()), (cell, position, length) -> {
            for (int i = 0; i < length; i++) {
                visitor.visit((int) cell + i, (int) position + i);
            }
        });
    }

    private interface CellVisitor {
        void visit(int cell, int positionInBlock);
    }

    public ByteString data() {
        return ByteString.copyFrom(streams);
    }
}
