package org.mrtf.codec.corrections;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.container.MemoryBudget;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.entropy.RangeEncoder;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerDecoder;
import org.mrtf.codec.integers.IntegerField;
import org.mrtf.spec.proto.Schema;

/** {@link ExactCells} as they are stored, in a patch: the streams of its mask, if it has one, and then its own. */
public record CodedCells(Schema.Patch message, ByteString data) {
    private static final int OUTSIDE = 0;
    private static final int INSIDE = RangeDecoder.NUMBER_CONTEXTS;
    private static final int SAME_BITS = 2 * RangeDecoder.NUMBER_CONTEXTS;
    private static final int BITS = 3 * RangeDecoder.NUMBER_CONTEXTS;
    private static final int CONTEXTS = BITS + 2 * Long.SIZE;

    public static CodedCells encode(ExactCells whole, Shape tile, ValueType type) {
        Schema.Patch.Builder message = Schema.Patch.newBuilder();
        ExactCells exact = whole;
        Shape shape = tile;
        for (int mode = 0; mode < shape.modes(); mode++) {
            if (shape.size(mode) > 1 && exact.isConstantAlong(shape, mode)) {
                exact = exact.resized(shape, mode, 1, MemoryBudget.unlimited());
                shape = shape.withSize(mode, 1);
                message.addConstantModes(mode);
            }
        }
        ByteString listed = stream(exact, (int) shape.count(), type, true);
        CodedCells best = new CodedCells(message.setLength(listed.size()).build(), listed);
        // A mask takes a pass over every cell, which a short list does not repay.
        if (listed.size() > 64 + shape.count() / 4096) {
            BitSet cells = exact.cells();
            IntegerField field = new IntegerField(shape, cell -> cells.get(cell) ? 1 : 0, new BitSet(), new BitSet());
            CodedIntegers mask =
                    CodedIntegers.encode(field, CodedIntegers.Kind.MASK, Coding.RANGE_CODER, 0, (cell, value) -> {});
            ByteString bits = stream(exact, 0, type, false);
            CodedCells masked = new CodedCells(
                    message.setLength(bits.size()).setMask(mask.message()).build(),
                    mask.data().concat(bits));
            best = masked.byteSize() < best.byteSize() ? masked : best;
        }
        return best;
    }

    private long byteSize() {
        return (long) message.getSerializedSize() + data.size();
    }

    private static ByteString stream(ExactCells exact, int count, ValueType type, boolean withCells) {
        RangeEncoder encoder = new RangeEncoder();
        BitModels models = new BitModels(CONTEXTS);
        BitSet cells = exact.cells();
        for (int position = 0; withCells && position < count; ) {
            int start = cells.nextSetBit(position);
            encoder.encodeNumber(models, OUTSIDE, (start < 0 ? count : start) - (long) position);
            position = start < 0 ? count : cells.nextClearBit(start);
            if (start >= 0) {
                encoder.encodeNumber(models, INSIDE, position - start - 1L);
            }
        }
        long previous = 0;
        for (int cell = cells.nextSetBit(0); cell >= 0; ) {
            long bits = exact.bits(cell);
            long run = 0;
            for (; cell >= 0 && exact.bits(cell) == bits; cell = cells.nextSetBit(cell + 1)) {
                run++;
            }
            for (int bit = 8 * type.bytes() - 1, differed = 0; bit >= 0; bit--) {
                int differs = (int) ((bits ^ previous) >>> bit) & 1;
                encoder.encode(models, BITS + 2 * bit + differed, differs);
                differed |= differs;
            }
            encoder.encodeNumber(models, SAME_BITS, cell < 0 ? 0 : run);
            previous = bits;
        }
        return ByteString.copyFrom(encoder.finish());
    }

    /** Checks a message against the shape of its tile, and gives the shape that is stored. */
    public static Shape check(Schema.Patch message, Shape tile) {
        long[] sizes = tile.sizes();
        int previous = -1;
        for (int mode : message.getConstantModesList()) {
            if (mode <= previous || mode >= sizes.length) {
                throw CodecException.corrupt("the constant modes of a patch are not rising modes of its tile");
            }
            sizes[mode] = 1;
            previous = mode;
        }
        if (message.hasMask()) {
            if (message.getMask().getLow() < 0 || message.getMask().getHigh() > 1) {
                throw CodecException.corrupt("a mask holds more than zeros and ones");
            }
            CodedIntegers.check(maskOf(message), Shape.of(sizes));
        }
        return Shape.of(sizes);
    }

    /** The block coding is not for masks, so its fields are ignored there. */
    private static Schema.Integers maskOf(Schema.Patch message) {
        return message.getMask().toBuilder().clearBlockCoding().build();
    }

    public static List<Long> lengths(Schema.Patch message) {
        List<Long> lengths = new ArrayList<>(message.getMask().getLengthsList());
        lengths.add(message.getLength());
        return lengths;
    }

    /** The bytes of memory that {@link #decode} takes for the cells. What their bits take shows only as they are read. */
    public static long memory(Schema.Patch message, Shape tile) {
        Shape shape = check(message, tile);
        return tile.count() / 2
                + (message.hasMask() ? shape.count() + CodedIntegers.scratchBytes(maskOf(message), shape) : 0);
    }

    public ExactCells decode(Shape tile, ValueType type, MemoryBudget memory) {
        Shape shape = check(message, tile);
        List<Payload> streams = TileData.cut(Payload.of(data), lengths(message));
        byte[] own = streams.get(streams.size() - 1).bytes().toByteArray();
        RangeDecoder decoder = new RangeDecoder(own, 0, own.length);
        BitModels models = new BitModels(CONTEXTS);
        BitSet cells = message.hasMask()
                ? mask(streams.subList(0, streams.size() - 1), shape)
                : listedCells(decoder, models, (int) shape.count());
        ExactCells exact = ExactCells.of(cells, new BitsReader(decoder, models, type), memory);
        for (int mode : message.getConstantModesList()) {
            if (tile.size(mode) > 1) {
                exact = exact.resized(shape, mode, tile.intSize(mode), memory);
                shape = shape.withSize(mode, tile.size(mode));
            }
        }
        return exact;
    }

    private BitSet mask(List<Payload> streams, Shape shape) {
        boolean[] flags = new boolean[(int) shape.count()];
        new IntegerDecoder(maskOf(message), streams, shape, new BitSet())
                .decode((cell, value) -> flags[cell] = value == 1);
        BitSet cells = new BitSet(flags.length);
        for (int cell = 0; cell < flags.length; cell++) {
            if (flags[cell]) {
                cells.set(cell);
            }
        }
        return cells;
    }

    private static BitSet listedCells(RangeDecoder decoder, BitModels models, int count) {
        BitSet cells = new BitSet();
        int position = 0;
        while (position < count) {
            position += atMost(decoder.decodeNumber(models, OUTSIDE), count - position);
            if (position < count) {
                int run = 1 + atMost(decoder.decodeNumber(models, INSIDE), count - position - 1);
                cells.set(position, position + run);
                position += run;
            }
        }
        return cells;
    }

    private static int atMost(long run, int room) {
        if (run < 0 || run > room) {
            throw CodecException.corrupt("a patch runs past the end of its tile");
        }
        return (int) run;
    }

    /** Gives the bits of one cell after another. */
    private static final class BitsReader implements IntToLongFunction {
        private final RangeDecoder decoder;
        private final BitModels models;
        private final ValueType type;
        private long bits;
        private long left;

        BitsReader(RangeDecoder decoder, BitModels models, ValueType type) {
            this.decoder = decoder;
            this.models = models;
            this.type = type;
        }

        @Override
        public long applyAsLong(int cell) {
            if (left == 0) {
                for (int bit = 8 * type.bytes() - 1, differed = 0; bit >= 0; bit--) {
                    int differs = decoder.decode(models, BITS + 2 * bit + differed);
                    bits ^= (long) differs << bit;
                    differed |= differs;
                }
                // A run of 0 stands for all the cells that are left: it wraps, and never counts down to 0.
                left = decoder.decodeNumber(models, SAME_BITS);
            }
            left--;
            return bits;
        }
    }
}
