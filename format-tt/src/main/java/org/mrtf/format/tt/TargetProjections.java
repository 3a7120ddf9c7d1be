package org.mrtf.format.tt;

import java.nio.DoubleBuffer;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.internal.DenseKernels;
import org.mrtf.api.internal.Workspace;
import org.mrtf.linalg.Matrix;

/** The dense target, projected on all but one of the cores that a {@link TtRefiner} is sweeping over. */
final class TargetProjections implements AutoCloseable {
    private final Workspace copy = new Workspace();
    private final Core[] cores;
    private final DoubleBuffer target;

    /** Entry k is the target contracted with the cores on the side of core k that the sweep has yet to reach. */
    private final DoubleBuffer[] ahead;

    private Workspace chain = new Workspace();

    /** Ready for a sweep leftward, so all cores but the last must have orthonormal columns. */
    TargetProjections(DenseTensor dense, int[] order, Core[] cores) {
        this.cores = cores;
        if (DenseKernels.keepsLayout(dense.shape(), order)) {
            target = dense.values();
        } else {
            target = copy.take(dense.count());
            DenseKernels.permute(dense.shape(), dense.values(), order, target);
        }
        ahead = new DoubleBuffer[cores.length];
        contract(target, cores.length - 1, true, chain, ahead);
    }

    /** The projection for core k, as a new matrix with a column for each right rank. */
    Matrix onto(int k, boolean rightward) {
        int rows = cores[k].left() * cores[k].size();
        if (k == (rightward ? cores.length - 1 : 0)) {
            chain.close();
            chain = new Workspace();
            return Matrix.wrap(contract(target, k, rightward, chain, ahead), rows, cores[k].right())
                    .copy();
        }
        try (Workspace scratch = new Workspace()) {
            return Matrix.wrap(
                            contract(ahead[k], k, rightward, scratch, new DoubleBuffer[cores.length]),
                            rows,
                            cores[k].right())
                    .copy();
        }
    }

    /** Contracts with the cores from one end up to core k, and records what stands before each core is taken in. */
    private DoubleBuffer contract(
            DoubleBuffer values, int k, boolean fromLeft, Workspace workspace, DoubleBuffer[] stages) {
        DoubleBuffer rest = values;
        for (int j = fromLeft ? 0 : cores.length - 1; j != k; j += fromLeft ? 1 : -1) {
            stages[j] = rest;
            Matrix basis = fromLeft ? cores[j].tall() : cores[j].wide().transpose();
            int others = rest.capacity() / basis.rows();
            DoubleBuffer next = workspace.take(others * basis.columns());
            if (fromLeft) {
                Matrix.wrap(next, basis.columns(), others)
                        .setProduct(basis.transpose(), Matrix.wrap(rest, basis.rows(), others));
            } else {
                Matrix.wrap(next, others, basis.columns()).setProduct(Matrix.wrap(rest, others, basis.rows()), basis);
            }
            rest = next;
        }
        stages[k] = rest;
        return rest;
    }

    @Override
    public void close() {
        chain.close();
        copy.close();
    }
}
