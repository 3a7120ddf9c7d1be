package org.mrtf.codec;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.multires.MultiresTensor;

/** A tile whose values can be read by region, in the tile's own indices. It is immutable and thread-safe. */
public final class DecodedTile {
    /** The values that are expanded at a time on the way to the source's type. */
    private static final int SLAB = 1 << 22;

    private final Shape shape;
    private final ValueType type;
    private final @Nullable MultiresTensor tensor;
    private final int exponent;
    private final @Nullable TypedArray direct;

    DecodedTile(
            Shape shape, ValueType type, @Nullable MultiresTensor tensor, int exponent, @Nullable TypedArray direct) {
        this.shape = shape;
        this.type = type;
        this.tensor = tensor;
        this.exponent = exponent;
        this.direct = direct;
    }

    public Shape shape() {
        return shape;
    }

    /** The tensor as stored, without its {@link #exponent}, corrections and gaps; none for a direct tile. */
    public Optional<MultiresTensor> tensor() {
        return Optional.ofNullable(tensor);
    }

    /** The power of two by which the tensor is multiplied. */
    public int exponent() {
        return exponent;
    }

    /** How far another reader's values may lie from these before rounding: 1e-13 of the largest level's norm. */
    public double tolerance() {
        return tensor == null
                ? 0
                : Math.scalb(1e-13 * Arrays.stream(tensor.levelNorms()).max().orElseThrow(), exponent);
    }

    /** The values before rounding, with corrections. A gap has its own value: NaN, an infinity or a fill value. */
    public DenseTensor values(Region region) {
        region.requireInside(shape);
        if (tensor == null) {
            return read(region).toDense();
        }
        DenseTensor dense = tensor.toDense(region);
        if (exponent == 0) {
            return dense;
        }
        double[] values = dense.toArray();
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, Math.scalb(values[i], exponent)));
        }
        return DenseTensor.wrap(region.shape(), values);
    }

    /** The values in the source's type, in a new array. */
    public TypedArray read(Region region) {
        region.requireInside(shape);
        TypedArray result = TypedArray.zeros(region.shape(), type);
        read(region, result, Region.all(region.shape()));
        return result;
    }

    /** Puts the values of a region into a region of an array of the source's type, expanding a slab at a time. */
    public void read(Region region, TypedArray target, Region to) {
        if (direct != null) {
            direct.copy(region, target, to);
            return;
        }
        Tiling slabs = Tiling.slabs(region.shape(), SLAB);
        for (long i = 0; i < slabs.count(); i++) {
            Region slab = slabs.region(i);
            TypedArray.of(values(placed(region, slab)), type).copy(Region.all(slab.shape()), target, placed(to, slab));
        }
    }

    private static Region placed(Region outer, Region inner) {
        long[] start = new long[outer.shape().modes()];
        Arrays.setAll(start, mode -> outer.start(mode) + inner.start(mode));
        return Region.of(start, inner.shape());
    }
}
