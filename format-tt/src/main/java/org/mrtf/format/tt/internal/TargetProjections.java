package org.mrtf.format.tt.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Workspace;
import org.mrtf.linalg.Matrix;

/**
 * The dense target, projected on all but one of the cores that a {@link TtRefiner} is sweeping over. Only the core at
 * the end with the lower rank, the near one, ever meets the whole target; partial contractions from that end are kept
 * for as long as the cores in them stay the same.
 */
final class TargetProjections implements AutoCloseable {
    private final Workspace workspace = new Workspace();
    private final Core[] cores;
    private final boolean fromLeft;
    private final ModeProducts target;

    /** Entry s is the target contracted with the s + 1 nearest cores, of which {@code contracted} holds the last. */
    private final @Nullable DoubleBuffer[] partials;

    private final @Nullable Core[] contracted;
    /** Room for the products of the far cores. It is kept, since fresh memory is slow to touch. */
    private final @Nullable DoubleBuffer[] products;

    private List<Core> farCores = List.of();
    private @Nullable Matrix ontoNear;

    TargetProjections(DenseTensor dense, int[] order, Core[] cores) {
        this.cores = cores;
        fromLeft = cores[0].right() <= cores[cores.length - 1].left();
        target = new ModeProducts(dense, order, fromLeft, workspace);
        partials = new DoubleBuffer[cores.length];
        contracted = new Core[cores.length];
        products = new DoubleBuffer[cores.length];
    }

    /** The position in the train of the core that is a number of steps from the near end, and the reverse. */
    private int at(int steps) {
        return fromLeft ? steps : cores.length - 1 - steps;
    }

    int near() {
        return at(0);
    }

    /** The projection for core k, as a new matrix with a column for each right rank. */
    Matrix onto(int k) {
        int rows = cores[k].left() * cores[k].size();
        if (at(k) == 0) {
            return ontoNear().copy().reshape(rows, cores[k].right());
        }
        DoubleBuffer rest = partial(at(k) - 1);
        try (Workspace scratch = new Workspace()) {
            for (int steps = cores.length - 1; steps > at(k); steps--) {
                Core far = cores[at(steps)];
                rest = contract(rest, far, !fromLeft, scratch.take(contractedCount(rest, far, !fromLeft)));
            }
            return Matrix.wrap(rest, rows, cores[k].right()).copy();
        }
    }

    private DoubleBuffer partial(int steps) {
        DoubleBuffer before = steps == 0 ? null : partial(steps - 1);
        Core core = cores[at(steps)];
        DoubleBuffer partial = partials[steps];
        if (partial == null) {
            partial = workspace.take(
                    before == null
                            ? target.others() * (fromLeft ? core.right() : core.left())
                            : contractedCount(before, core, fromLeft));
            partials[steps] = partial;
        }
        if (!core.equals(contracted[steps])) {
            if (before == null) {
                target.contractMode(basis(core, fromLeft), partial);
            } else {
                contract(before, core, fromLeft, partial);
            }
            contracted[steps] = core;
            Arrays.fill(contracted, steps + 1, contracted.length, null);
        }
        return partial;
    }

    private Matrix ontoNear() {
        List<Core> far = IntStream.range(1, cores.length)
                .mapToObj(steps -> cores[at(steps)])
                .toList();
        if (ontoNear == null || !far.equals(farCores)) {
            // The far cores multiplied out, with a row for each rank of the near bond.
            Matrix merged = Matrix.identity(1);
            for (int i = far.size() - 1; i >= 0; i--) {
                Core core = far.get(i);
                Matrix left = fromLeft ? core.tall() : merged.transpose();
                Matrix right = fromLeft ? merged : core.wide();
                DoubleBuffer product = products[i];
                if (product == null) {
                    product = workspace.take(DenseTensor.countOf(Shape.of(left.rows(), right.columns())));
                    products[i] = product;
                }
                Matrix.wrap(product, left.rows(), right.columns()).setProduct(left, right);
                int rank = fromLeft ? core.left() : core.right();
                merged = fromLeft
                        ? Matrix.wrap(product, rank, product.capacity() / rank)
                        : Matrix.wrap(product, product.capacity() / rank, rank).transpose();
            }
            Matrix projection = target.contractOthers(merged);
            ontoNear = fromLeft ? projection : projection.transpose();
            farCores = far;
        }
        return ontoNear;
    }

    private static Matrix basis(Core core, boolean left) {
        return left ? core.tall() : core.wide().transpose();
    }

    private static int contractedCount(DoubleBuffer values, Core core, boolean left) {
        Matrix basis = basis(core, left);
        return values.capacity() / basis.rows() * basis.columns();
    }

    private static DoubleBuffer contract(DoubleBuffer values, Core core, boolean left, DoubleBuffer result) {
        Matrix basis = basis(core, left);
        int others = values.capacity() / basis.rows();
        if (left) {
            Matrix.wrap(result, basis.columns(), others)
                    .setProduct(basis.transpose(), Matrix.wrap(values, basis.rows(), others));
        } else {
            Matrix.wrap(result, others, basis.columns()).setProduct(Matrix.wrap(values, others, basis.rows()), basis);
        }
        return result;
    }

    @Override
    public void close() {
        workspace.close();
    }
}
