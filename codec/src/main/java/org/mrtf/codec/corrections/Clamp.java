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

    /** Clamps the values of an array in place. NaN stays. */
    public void applyTo(TypedArray values) {
        TypedArray ends = TypedArray.zeros(Shape.of(2), type);
        ends.setBits(0, range.minBits());
        ends.setBits(1, range.maxBits());
        double min = ends.get(0);
        double max = ends.get(1);
        Parallel.forRanges(values.count(), Parallel.GRAIN, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                // A double cannot tell apart 64-bit integers next to an end, so their bits decide.
                double value = values.get(cell);
                if (value <= min || value >= max) {
                    values.setBits(cell, apply(values.bits(cell)));
                }
            }
        });
    }
}
