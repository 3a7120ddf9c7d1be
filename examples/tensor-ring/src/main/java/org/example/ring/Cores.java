package org.example.ring;

import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.linalg.Matrix;

/** The algebra of cores: tensors with the axes (left rank, size, right rank), or one matrix for each index. */
final class Cores {
    private Cores() {}

    static int left(DenseTensor core) {
        return core.shape().intSize(0);
    }

    static int size(DenseTensor core) {
        return core.shape().intSize(1);
    }

    static int right(DenseTensor core) {
        return core.shape().intSize(2);
    }

    /** Contracts the bond between two cores, which gives one core for both modes. */
    static DenseTensor join(DenseTensor a, DenseTensor b) {
        return Matrix.of(a, 2).times(Matrix.of(b, 1)).toTensor(left(a), (long) size(a) * size(b), right(b));
    }

    /** Block-diagonal matrices, except that on a shared side both blocks start at 0. */
    static DenseTensor sum(DenseTensor a, DenseTensor b, boolean shareLeft, boolean shareRight) {
        int row = shareLeft ? 0 : left(a);
        int column = shareRight ? 0 : right(a);
        Shape shape = Shape.of(Math.max(left(a), row + left(b)), size(a), Math.max(right(a), column + right(b)));
        return DenseTensor.generate(
                shape, at -> entryOrZero(a, at[0], at[1], at[2]) + entryOrZero(b, at[0] - row, at[1], at[2] - column));
    }

    /** The Kronecker product of the matrices at each index. */
    static DenseTensor kronecker(DenseTensor a, DenseTensor b) {
        int rows = left(b);
        int columns = right(b);
        return DenseTensor.generate(
                Shape.of((long) left(a) * rows, size(a), (long) right(a) * columns),
                at -> a.get(at[0] / rows, at[1], at[2] / columns) * b.get(at[0] % rows, at[1], at[2] % columns));
    }

    private static double entryOrZero(DenseTensor core, int row, int index, int column) {
        boolean inside = row >= 0 && row < left(core) && column >= 0 && column < right(core);
        return inside ? core.get(row, index, column) : 0;
    }
}
