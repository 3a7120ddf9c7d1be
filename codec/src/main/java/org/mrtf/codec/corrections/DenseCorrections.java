package org.mrtf.codec.corrections;

import com.google.protobuf.ByteString;
import java.util.BitSet;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.container.ReadGuard;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.codec.integers.IntegerDecoder;
import org.mrtf.codec.integers.LazyIntegers;
import org.mrtf.codec.integers.ScaledCells;
import org.mrtf.spec.proto.Schema;

/**
 * The dense corrections of a tile.
 *
 * @param counts for each cell, the number of steps to add, in the narrowest signed type that holds them
 */
public record DenseCorrections(double step, LazyIntegers counts) {
    /** Dense corrections as they are stored, and the counts that they decode to. */
    public record Coded(Schema.Corrections message, ByteString data, TypedArray counts) {}

    public static void check(Schema.Corrections message, Shape shape) {
        Schema.Integers steps = message.getSteps();
        if (!(message.getStep() > 0 && Double.isFinite(message.getStep()))
                || steps.getLow() < Integer.MIN_VALUE
                || steps.getHigh() > Integer.MAX_VALUE) {
            throw CodecException.corrupt("its corrections have an impossible step, or too many steps");
        }
        CodedIntegers.check(steps, shape);
    }

    private static ValueType narrowest(Schema.Integers steps) {
        long largest = Math.max(~steps.getLow(), steps.getHigh());
        return largest <= Byte.MAX_VALUE
                ? ValueType.INT8
                : largest <= Short.MAX_VALUE ? ValueType.INT16 : ValueType.INT32;
    }

    /** The bytes of memory that the corrections take once they are decoded. */
    public static long memory(Schema.Corrections message, Shape shape) {
        return shape.count() * narrowest(message.getSteps()).bytes()
                + CodedIntegers.scratchBytes(message.getSteps(), shape);
    }

    /** Corrections whose blocks are decoded as they are needed. */
    public static DenseCorrections open(
            Schema.Corrections message, Payload data, Shape shape, BitSet gaps, ReadGuard guard) {
        Schema.Integers steps = message.getSteps();
        TypedArray counts = TypedArray.zeros(shape, narrowest(steps));
        IntegerDecoder decoder = new IntegerDecoder(steps, TileData.cut(data, steps.getLengthsList()), shape, gaps);
        return new DenseCorrections(
                message.getStep(), LazyIntegers.of(counts, decoder, new ScaledCells(counts, 1), guard));
    }

    static double apply(double value, double count, double step) {
        return count == 0 ? value : Clamp.toFinite(value + count * step);
    }
}
