package org.mrtf.codec.integers;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.spec.proto.Schema;

/** Decodes any of the blocks of some coded integers, whose message has been {@link CodedIntegers#check checked}. */
public final class IntegerDecoder {
    private final Schema.Integers message;
    private final List<Payload> streams;
    private final Shape shape;
    private final BitSet skipped;
    private final Tiling blocks;
    private final @Nullable IntegerLayout layout;

    public IntegerDecoder(Schema.Integers message, List<Payload> streams, Shape shape, BitSet skipped) {
        this.message = message;
        this.streams = streams;
        this.shape = shape;
        this.skipped = skipped;
        this.layout = CodedIntegers.isConstant(message) ? null : IntegerLayout.parse(message, shape);
        this.blocks = layout == null ? Tiling.of(shape, shape) : layout.blocks();
    }

    Tiling blocks() {
        return blocks;
    }

    /** Gives the integer of each cell that is not skipped. A skipped cell may get one too. */
    public void decode(CellSink sink) {
        decode(IntStream.range(0, (int) blocks.count()).toArray(), sink);
    }

    /** As {@link #decode(CellSink)}, for the blocks with some numbers. */
    void decode(int[] numbers, CellSink sink) {
        if (numbers.length == 0) {
            return;
        }
        IntegerLayout coded = layout;
        if (coded == null) {
            for (int cell = skipped.nextClearBit(0); cell < shape.count(); cell = skipped.nextClearBit(cell + 1)) {
                sink.accept(cell, message.getLow());
            }
            return;
        }
        List<ByteString> bytes =
                Payload.readAll(Arrays.stream(numbers).mapToObj(streams::get).toList());
        if (message.hasBlockCoding()) {
            new ResidualBlocks(coded, shape).decode(numbers, bytes, sink);
            return;
        }
        Parallel.forEach(numbers.length, i -> {
            IntegerBlock block = new IntegerBlock(shape, blocks.region(numbers[i]), skipped, new BitSet());
            byte[] stream = bytes.get(i).toByteArray();
            block.coder(coded, new BitCoder.Reading(new RangeDecoder(stream, 0, stream.length)))
                    .run();
            block.giveTo(sink);
        });
    }
}
