package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;

/**
 * TT rounding without orthogonal cores. One pass from the right keeps only a triangle that stands for everything beyond
 * each bond; one from the left truncates against those. Cores are only ever multiplied by small matrices, so those of
 * a Hadamard product are formed a few slices at a time.
 */
final class TtRounding {
    private static final int SLICE_VALUES = 1 << 20;

    /** A core that need not exist whole. */
    interface Slices {
        int size();

        /** The number of values in the slice for one index of the mode. */
        long sliceCount();

        Core range(int from, int to);

        static Slices of(Core core) {
            return new Stored(core);
        }

        static Slices product(Core first, Core second) {
            return new Product(first, second);
        }
    }

    private record Stored(Core core) implements Slices {
        @Override
        public int size() {
            return core.size();
        }

        @Override
        public long sliceCount() {
            return (long) core.left() * core.right();
        }

        @Override
        public Core range(int from, int to) {
            return to - from == size()
                    ? core
                    : new Core(core.values()
                            .slice(Region.all(core.values().shape()).withRange(1, from, to)));
        }
    }

    private record Product(Core first, Core second) implements Slices {
        @Override
        public int size() {
            return first.size();
        }

        @Override
        public long sliceCount() {
            return (long) first.left() * first.right() * second.left() * second.right();
        }

        @Override
        public Core range(int from, int to) {
            return first.kronecker(second, from, to);
        }
    }

    private TtRounding() {}

    static double norm(List<Slices> cores) {
        Scaled whole = trianglesFromRight(cores, 0)[0];
        return Math.scalb(whole.matrix().norm(), whole.exponent());
    }

    static Approximation<BaseTensor> round(TtFormat format, List<Slices> cores, Truncation truncation) {
        int last = cores.size() - 1;
        Scaled[] beyond = trianglesFromRight(cores, 1);
        ErrorBudget budget = new ErrorBudget(truncation.tolerance(), last);
        List<Core> rounded = new ArrayList<>();
        Scaled carry = Scaled.one();
        for (int k = 0; k < last; k++) {
            Core core = absorb(carry.matrix(), cores.get(k));
            Matrix basis = budget.truncate(
                    core.tall().times(beyond[k + 1].matrix().transpose()),
                    carry.exponent() + beyond[k + 1].exponent(),
                    truncation.ranks().get(k));
            rounded.add(Core.of(basis, core.left(), basis.columns()));
            carry = carry.next(basis.transpose().times(core.tall()));
        }
        // In two steps, since the power alone may be out of range where the scaled core is not.
        int half = carry.exponent() / 2;
        rounded.add(new Core(absorb(carry.matrix(), cores.get(last))
                .values()
                .scale(Math.scalb(1.0, half))
                .scale(Math.scalb(1.0, carry.exponent() - half))));
        return new Approximation<>(new TensorTrain(format, rounded), budget.spent());
    }

    /** Entry k is an R such that the cores from k on, as a matrix with a row for each left rank, are R^T Q. */
    private static Scaled[] trianglesFromRight(List<Slices> cores, int first) {
        Scaled[] triangles = new Scaled[cores.size() + 1];
        triangles[cores.size()] = Scaled.one();
        for (int k = cores.size() - 1; k >= first; k--) {
            Slices core = cores.get(k);
            Matrix beyond = triangles[k + 1].matrix().transpose();
            int step = slicesAtOnce(core);
            Matrix triangle = null;
            for (int from = 0; from < core.size(); from += step) {
                Matrix own = Qr.triangle(core.range(from, Math.min(core.size(), from + step))
                        .before(beyond)
                        .wide()
                        .transpose());
                triangle = triangle == null
                        ? own
                        : Qr.triangle(
                                triangle.transpose().beside(own.transpose()).transpose());
            }
            triangles[k] = triangles[k + 1].next(Objects.requireNonNull(triangle));
        }
        return triangles;
    }

    private static Core absorb(Matrix carry, Slices core) {
        int step = slicesAtOnce(core);
        Core first = core.range(0, Math.min(core.size(), step)).after(carry);
        if (step >= core.size()) {
            return first;
        }
        int right = first.right();
        Matrix wide = Matrix.zeros(carry.rows(), Math.multiplyExact(core.size(), right));
        wide.columnRange(0, step * right).set(first.wide());
        for (int from = step; from < core.size(); from += step) {
            int to = Math.min(core.size(), from + step);
            wide.columnRange(from * right, to * right)
                    .setProduct(carry, core.range(from, to).wide());
        }
        return Core.of(wide, carry.rows(), right);
    }

    private static int slicesAtOnce(Slices core) {
        return (int) Math.max(1, SLICE_VALUES / core.sliceCount());
    }
}
