package org.mrtf.linalg;

import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;

/** A dense tensor seen as a matrix whose rows run over one axis. */
public final class Unfolding {
    private static final int SHORT_FIBRES = 16;

    private Unfolding() {}

    /** The unfolding along an axis: a view for the first and the last, and a copy between. */
    public static Matrix of(DenseTensor tensor, int axis) {
        DenseTensor cube = asCube(tensor, axis);
        return cube.shape().size(2) == 1 ? Matrix.of(cube, 1).transpose() : Matrix.of(cube.permute(1, 0, 2), 1);
    }

    /** The tensor with every fibre along an axis multiplied by a matrix. */
    public static DenseTensor multiply(DenseTensor tensor, int axis, Matrix matrix) {
        DenseTensor cube = asCube(tensor, axis);
        int before = cube.shape().intSize(0);
        int size = cube.shape().intSize(1);
        int after = cube.shape().intSize(2);
        int rows = matrix.rows();
        Shape shape = tensor.shape().withSize(axis, rows);
        if (after == 1) {
            return Matrix.of(cube, 1).times(matrix.transpose()).toTensor(shape.sizes());
        }
        if (after < SHORT_FIBRES && before > after) {
            return multiply(cube.permute(0, 2, 1), 2, matrix).permute(0, 2, 1).reshape(shape);
        }
        Matrix slices = Matrix.of(cube, 2);
        Matrix result = Matrix.wrap(new double[DenseTensor.countOf(shape)], before * rows, after);
        Parallel.forRanges(before, Math.max(1, Parallel.GRAIN / (size * after)), (from, to) -> {
            for (int i = from; i < to; i++) {
                result.rowRange(i * rows, (i + 1) * rows).setProduct(matrix, slices.rowRange(i * size, (i + 1) * size));
            }
        });
        return result.toTensor(shape.sizes());
    }

    private static DenseTensor asCube(DenseTensor tensor, int axis) {
        Shape shape = tensor.shape();
        return tensor.reshape(Shape.of(shape.count(0, axis), shape.size(axis), shape.count(axis + 1, shape.modes())));
    }
}
