package org.mrtf.codec.corrections;

import java.util.Optional;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.container.Feature;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.spec.proto.Schema;

/** The range into which a tile's values are brought once they have the source's type. */
public record Clamp(ValueType type, ValidRange range) {
    private static final int RUN = 1024;
    /** The clamp of a tile, if it has one. Both ends are finite and in order. */
    public static Optional<Clamp> of(Schema.Tile tile, ValueType type) {
        if (!Feature.CLAMP.isIn(tile.getRequiredFeaturesList())) {
            return Optional.empty();
        }
        ValidRange range = HeaderMessage.range(tile.getClamp(), type);
        ValidRange finite = ValidRange.of(type, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        boolean infinite = !finite.contains(type, range.minBits()) || !finite.contains(type, range.maxBits());
        if ((type.isFloat() && infinite) || !range.contains(type, range.minBits())) {
            throw CodecException.corrupt("the ends of its clamp are not finite and in order");
        }
        return Optional.of(new Clamp(type, range));
    }

    /** The nearest finite value, since an overflow must not pass for a gap. */
    public static double toFinite(double value) {
        return value > Double.MAX_VALUE ? Double.MAX_VALUE : value < -Double.MAX_VALUE ? -Double.MAX_VALUE : value;
    }

    public long apply(long bits) {
        return range.clamp(type, bits);
    }

    public double min() {
        return valueOf(range.minBits());
    }

    public double max() {
        return valueOf(range.maxBits());
    }

    /** A double cannot tell apart 64-bit integers next to an end, so their bits must decide. */
    private boolean isWide() {
        return !type.isFloat() && type.bytes() == Long.BYTES;
    }

    private double valueOf(long bits) {
        TypedArray cell = TypedArray.zeros(Shape.of(1), type);
        cell.setBits(0, bits);
        return cell.get(0);
    }

    /** Clamps the values of an array in place. NaN stays. */
    public void applyTo(TypedArray values) {
        Parallel.forRanges(values.count(), Parallel.GRAIN, (from, to) -> applyTo(values, from, to));
    }

    /** Clamps a run of cells in place. */
    public void applyTo(TypedArray values, int from, int to) {
        double min = min();
        double max = max();
        boolean wide = isWide();
        double[] run = new double[Math.min(RUN, to - from)];
        for (int start = from; start < to; start += RUN) {
            int count = Math.min(RUN, to - start);
            values.get(start, run, 0, count);
            for (int i = 0; i < count; i++) {
                if (run[i] < min || run[i] > max || wide) {
                    values.setBits(
                            start + i,
                            wide ? apply(values.bits(start + i)) : run[i] < min ? range.minBits() : range.maxBits());
                }
            }
        }
    }

    /** Rounds runs of finite values into an array. */
    public interface RunWriter {
        /** The run is overwritten. */
        void set(int position, double[] run, int count);
    }

    /** Rounding keeps the order of values, so clamping before it gives the same as after, and in less time. */
    public RunWriter into(TypedArray target) {
        double min = min();
        double max = max();
        return (position, run, count) -> {
            for (int i = 0; !isWide() && i < count; i++) {
                run[i] = Math.max(min, Math.min(max, run[i]));
            }
            target.set(position, run, 0, count);
            if (isWide()) {
                applyTo(target, position, position + count);
            }
        };
    }
}
