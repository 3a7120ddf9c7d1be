package org.mrtf.format.tt.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.DenseKernels;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Workspace;
import org.mrtf.linalg.Matrix;

/**
 * The two products that read a whole dense tensor, for the mode at one end of a train. The tensor stays in its own
 * order; only the much smaller operand, which has a rank in that mode's place, is moved to or from the train's.
 */
final class ModeProducts {
    private static final int SHORT_FIBRES = 16;
    private static final int TASKS = 4;

    private final DenseTensor tensor;
    private final int[] order;
    private final boolean first;
    private final int mode;
    private final int before;
    private final int size;
    private final int after;

    ModeProducts(DenseTensor dense, int[] trainOrder, boolean first, Workspace workspace) {
        this.first = first;
        int end = first ? 0 : trainOrder.length - 1;
        Shape shape = dense.shape();
        long fibre = shape.count(trainOrder[end] + 1, shape.modes());
        if (fibre > 1 && fibre < SHORT_FIBRES && shape.count(0, trainOrder[end]) > 1) {
            // Products slice by slice would be too small to be fast, so here a copy pays.
            DoubleBuffer copy = workspace.take(dense.count());
            DenseKernels.permute(shape, dense.values(), trainOrder, copy);
            tensor = DenseTensor.wrap(shape.permute(trainOrder), copy);
            order = IntStream.range(0, trainOrder.length).toArray();
        } else {
            tensor = dense;
            order = trainOrder;
        }
        mode = order[end];
        before = (int) tensor.shape().count(0, mode);
        size = tensor.shape().intSize(mode);
        after = tensor.count() / before / size;
    }

    /** The number of entries for each index of the mode. */
    int others() {
        return before * after;
    }

    /** Writes, in the train's order, the tensor with the mode replaced by its coordinates in a basis. */
    void contractMode(Matrix basis, DoubleBuffer result) {
        int rank = basis.columns();
        Shape small = tensor.shape().withSize(mode, rank);
        try (Workspace scratch = new Workspace()) {
            boolean inPlace = DenseKernels.keepsLayout(small, order);
            DoubleBuffer own = inPlace ? result : scratch.take(result.capacity());
            if (after == 1) {
                Matrix.wrap(own, before, rank).setProduct(Matrix.wrap(tensor.values(), before, size), basis);
            } else {
                Matrix slices = Matrix.wrap(own, before * rank, after);
                Parallel.forEach(
                        before, i -> slices.rowRange(i * rank, (i + 1) * rank).setProduct(basis.transpose(), slice(i)));
            }
            if (!inPlace) {
                DenseKernels.permute(small, own, order, result);
            }
        }
    }

    /** Contracts all other modes with each row of a matrix whose columns run over them in the train's order. */
    Matrix contractOthers(Matrix rows) {
        int rank = rows.rows();
        Shape inTrain = tensor.shape().withSize(mode, rank).permute(order);
        int[] back = new int[order.length];
        IntStream.range(0, order.length).forEach(k -> back[order[k]] = k);
        try (Workspace scratch = new Workspace()) {
            DoubleBuffer own =
                    (first ? rows : rows.transpose()).toTensor(inTrain.sizes()).values();
            if (!DenseKernels.keepsLayout(inTrain, back)) {
                DoubleBuffer moved = scratch.take(own.capacity());
                DenseKernels.permute(inTrain, own, back, moved);
                own = moved;
            }
            if (after == 1) {
                return Matrix.wrap(tensor.values(), before, size).transpose().times(Matrix.wrap(own, before, rank));
            }
            Matrix slices = Matrix.wrap(own, before * rank, after);
            int step = (before - 1) / TASKS + 1;
            DenseTensor[] sums = new DenseTensor[(before - 1) / step + 1];
            Parallel.forRanges(before, step, (from, to) -> {
                Matrix sum = Matrix.zeros(size, rank);
                for (int i = from; i < to; i++) {
                    sum.addProduct(
                            1,
                            slice(i),
                            slices.rowRange(i * rank, (i + 1) * rank).transpose());
                }
                sums[from / step] = sum.toTensor(size, rank);
            });
            return Matrix.of(Arrays.stream(sums).reduce(DenseTensor::add).orElseThrow(), 1);
        }
    }

    private Matrix slice(int index) {
        return Matrix.wrap(tensor.values(), before * size, after).rowRange(index * size, (index + 1) * size);
    }
}
