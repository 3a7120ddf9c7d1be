package org.mrtf.codec.integers;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Tiling;
import org.mrtf.spec.proto.Schema;

/** The message of some coded integers, checked against the shape of their array. */
record IntegerLayout(Schema.Integers message, Tiling blocks, Stencil stencil) {
    static final int MAX_BLOCK_CELLS = 1 << 21;
    static final int MAX_PREDICTORS = 64;
    static final int MAX_REPEATS = 3;
    static final int MAX_WEIGHT_BITS = 30;

    static IntegerLayout parse(Schema.Integers message, Shape shape) {
        require(message.getLow() < message.getHigh(), "a range that is empty");
        require(message.getRadius() >>> 61 == 0, "a radius of 2^61 or more");
        long[] sizes = message.getBlockShapeCount() == 0
                ? shape.sizes()
                : message.getBlockShapeList().stream().mapToLong(size -> size).toArray();
        require(
                sizes.length == shape.modes() && Arrays.stream(sizes).allMatch(size -> size > 0),
                "a block shape that does not fit");
        Tiling blocks = Tiling.of(shape, Shape.of(sizes));
        require(blocks.tileShape().count() <= MAX_BLOCK_CELLS, "a block of over 2^21 cells");
        require(blocks.count() == message.getLengthsCount(), "more or fewer streams than blocks");
        Stencil stencil = Stencil.parse(message.getTapsList(), shape.modes());
        require(
                message.getContextWeightsCount() <= stencil.size()
                        && message.getContextWeightsList().stream().allMatch(weight -> weight >>> 8 == 0),
                "context weights that do not fit");
        require(
                message.getRepeatsCount() <= MAX_REPEATS
                        && message.getRepeatsList().stream().allMatch(tap -> tap >= 0 && tap < stencil.size()),
                "repeats that do not fit");
        require(
                message.getPredictorsCount() <= MAX_PREDICTORS
                        && message.getPredictorsList().stream().allMatch(p -> p.getWeightsCount() <= stencil.size()),
                "predictors that do not fit");
        require(
                Integer.compareUnsigned(message.getWeightBits(), MAX_WEIGHT_BITS) <= 0
                        && Integer.compareUnsigned(message.getDrop(), Long.SIZE) < 0,
                "a shift that is too large");
        require(
                !message.hasBlockCoding()
                        || message.getScanOrderCount() == 0
                        || message.getScanOrderList().stream()
                                .sorted()
                                .toList()
                                .equals(IntStream.range(0, shape.modes())
                                        .boxed()
                                        .toList()),
                "a scan order that does not fit");

        return new IntegerLayout(message, blocks, stencil);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw CodecException.corrupt("coded integers have " + otherwise);
        }
    }
}
