package org.mrtf.api;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.mrtf.api.internal.DenseKernels;
import org.mrtf.api.internal.Runs;

/** An immutable row-major array of fewer than 2^28 doubles, on or off the heap. */
public final class DenseTensor {
    /** The most values that one dense tensor holds; a direct buffer ends at 2 GiB. */
    public static final int MAX_COUNT = (1 << 28) - 1;

    private final Shape shape;
    private final DoubleBuffer values;

    private DenseTensor(Shape shape, DoubleBuffer values) {
        if (values.capacity() != countOf(shape)) {
            throw new IllegalArgumentException(values.capacity() + " values do not fill shape " + shape);
        }
        this.shape = shape;
        this.values = values;
    }

    /** A tensor that takes over the array: the caller must not change it while the tensor is in use. */
    public static DenseTensor wrap(Shape shape, double[] values) {
        return new DenseTensor(shape, DoubleBuffer.wrap(values));
    }

    /** A tensor that takes over the buffer's remaining values: the caller must not change them while it is in use. */
    public static DenseTensor wrap(Shape shape, DoubleBuffer values) {
        return new DenseTensor(shape, values.slice());
    }

    public static DenseTensor zeros(Shape shape) {
        return wrap(shape, new double[countOf(shape)]);
    }

    /** A tensor with each entry computed from its index. The function must not keep or change the index. */
    public static DenseTensor generate(Shape shape, ToDoubleFunction<int[]> entry) {
        double[] values = new double[countOf(shape)];
        int[] index = new int[shape.modes()];
        for (int i = 0; i < values.length; i++) {
            values[i] = entry.applyAsDouble(index);
            for (int mode = index.length - 1; mode >= 0 && ++index[mode] == shape.size(mode); mode--) {
                index[mode] = 0;
            }
        }
        return wrap(shape, values);
    }

    /**
     * The number of entries of a dense tensor of this shape.
     *
     * @throws MrtfException if that is more than {@link #MAX_COUNT}
     */
    public static int countOf(Shape shape) {
        if (shape.count() > MAX_COUNT) {
            String name = shape.modes() > 12 ? "with " + shape.modes() + " modes" : "of shape " + shape;
            throw new MrtfException("a dense tensor " + name
                    + " is over the limit of 2^28 values; work on a region, on tiles or at lower ranks");
        }
        return (int) shape.count();
    }

    public Shape shape() {
        return shape;
    }

    /** The number of entries. */
    public int count() {
        return values.capacity();
    }

    /** A read-only view of the values. */
    public DoubleBuffer values() {
        return values.asReadOnlyBuffer();
    }

    /** A copy of the values. */
    public double[] toArray() {
        double[] copy = new double[count()];
        values.get(0, copy);
        return copy;
    }

    /** An equal tensor on the heap that shares no memory with this one. */
    public DenseTensor copy() {
        return wrap(shape, toArray());
    }

    /** The value at one index. */
    public double get(int... index) {
        if (index.length != shape.modes()) {
            throw new IllegalArgumentException("index " + Arrays.toString(index) + " does not fit shape " + shape);
        }
        int position = 0;
        for (int mode = 0; mode < index.length; mode++) {
            position = position * shape.intSize(mode) + Objects.checkIndex(index[mode], shape.intSize(mode));
        }
        return values.get(position);
    }

    /** A view of the same values in another shape. */
    public DenseTensor reshape(Shape other) {
        return new DenseTensor(other, values);
    }

    /** The tensor whose axis {@code i} is this one's axis {@code order[i]}. It may be a view. */
    public DenseTensor permute(int... order) {
        Shape permuted = shape.permute(order);
        if (DenseKernels.keepsLayout(shape, order)) {
            return reshape(permuted);
        }
        DoubleBuffer result = DoubleBuffer.allocate(count());
        DenseKernels.permute(shape, values, order, result);
        return new DenseTensor(permuted, result);
    }

    /** The tensor with a linear map applied to every fibre along an axis. It may be a view. */
    public DenseTensor mapAxis(int axis, ModeMap map) {
        if (map.inputSize() != shape.size(axis)) {
            throw new IllegalArgumentException(
                    "a map from " + map.inputSize() + " values does not fit axis " + axis + " of shape " + shape);
        }
        if (map.isIdentity()) {
            return this;
        }
        Shape mapped = shape.withSize(axis, map.outputSize());
        int outer = (int) shape.count(0, axis);
        int inner = (int) shape.count(axis + 1, shape.modes());
        if (outer == 1 && map.rangeStart() >= 0) {
            return new DenseTensor(mapped, values.slice(map.rangeStart() * inner, countOf(mapped)));
        }
        double[] result = new double[countOf(mapped)];
        map.apply(values, outer, inner, result);
        return wrap(mapped, result);
    }

    /** A copy of a region. */
    public DenseTensor slice(Region region) {
        double[] result = new double[countOf(region.shape())];
        Runs.pair(
                shape,
                region,
                region.shape(),
                Region.all(region.shape()),
                (from, to, length) -> values.get((int) from, result, (int) to, (int) length));
        return wrap(region.shape(), result);
    }

    public DenseTensor scale(double factor) {
        double[] result = toArray();
        for (int i = 0; i < result.length; i++) {
            result[i] *= factor;
        }
        return wrap(shape, result);
    }

    public DenseTensor add(DenseTensor other) {
        return addScaled(1, other);
    }

    public DenseTensor subtract(DenseTensor other) {
        return addScaled(-1, other);
    }

    private DenseTensor addScaled(double factor, DenseTensor other) {
        requireSameShape(other);
        double[] result = toArray();
        DenseKernels.addScaled(factor, other.values, result);
        return wrap(shape, result);
    }

    /** The entrywise product. */
    public DenseTensor hadamard(DenseTensor other) {
        requireSameShape(other);
        double[] result = toArray();
        for (int i = 0; i < result.length; i++) {
            result[i] *= other.values.get(i);
        }
        return wrap(shape, result);
    }

    /** The sum of the entrywise product. */
    public double inner(DenseTensor other) {
        requireSameShape(other);
        return DenseKernels.inner(values, other.values);
    }

    /** The Frobenius norm, which neither overflows nor underflows on the way. */
    public double norm() {
        return DenseKernels.norm(values);
    }

    private void requireSameShape(DenseTensor other) {
        if (!shape.equals(other.shape)) {
            throw new IllegalArgumentException("shapes " + shape + " and " + other.shape + " differ");
        }
    }

    @Override
    public String toString() {
        return "dense " + shape;
    }
}
