package org.mrtf.codec.corrections;

import com.google.protobuf.ByteString;
import java.util.BitSet;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.integers.CodedIntegers;
import org.mrtf.spec.proto.Schema;

/**
 * The dense corrections of a tile.
 *
 * @param counts for each cell, the number of steps to add, in the narrowest signed type that holds them
 */
public record DenseCorrections(double step, TypedArray counts) {
    /** Dense corrections as they are stored. */
    public record Coded(Schema.Corrections message, ByteString data) {}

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

    /** The bytes of memory that {@link #decode} takes. */
    public static long memory(Schema.Corrections message, Shape shape) {
        return shape.count() * narrowest(message.getSteps()).bytes()
                + CodedIntegers.scratchBytes(message.getSteps(), shape);
    }

    public static DenseCorrections decode(Schema.Corrections message, ByteString data, Shape shape, BitSet gaps) {
        Schema.Integers steps = message.getSteps();
        TypedArray counts = TypedArray.zeros(shape, narrowest(steps));
        new CodedIntegers(steps, TileData.cut(data, steps.getLengthsList())).decode(shape, gaps, counts::setBits);
        return new DenseCorrections(message.getStep(), counts);
    }

    static double apply(double value, double count, double step) {
        return count == 0 ? value : Clamp.toFinite(value + count * step);
    }

    /** Corrects the row-major values of a region. */
    public void addTo(double[] values, Region region) {
        Runs.pair(counts.shape(), region, region.shape(), Region.all(region.shape()), (cell, position, length) -> {
            for (int i = 0; i < length; i++) {
                int at = (int) position + i;
                values[at] = apply(values[at], counts.get((int) cell + i), step);
            }
        });
    }
}
