package org.mrtf.format.tt.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Svd;
import org.mrtf.linalg.internal.SequentialTruncation;

/**
 * TT rounding without orthogonal cores. One pass from the right keeps only a triangle that stands for everything beyond
 * each bond; one from the left truncates against those. Cores are only ever multiplied by small matrices, so those of a sum or a product are formed a few slices at a time.
 */
final class TtRounding {
    /** Past this many values a core is truncated a few slices at a time, where the tolerance allows. */
    private static final int LARGE_CORE = 1 << 22;

    /** Dividing by singular values leaves a basis orthonormal to about 1e-16 over this share of the largest. */
    private static final double SMALLEST_DIVISOR = 1e-6;

    private TtRounding() {}

    static double norm(List<LazyCore> cores) {
        ScaledMatrix whole = trianglesFromRight(cores, 0)[0];
        return Math.scalb(whole.matrix().norm(), whole.exponent());
    }

    static Approximation<BaseTensor> round(TtFormat format, List<LazyCore> cores, Truncation truncation) {
        int last = cores.size() - 1;
        ScaledMatrix[] beyond = trianglesFromRight(cores, 1);
        SequentialTruncation budget = new SequentialTruncation(truncation.tolerance(), last);
        List<Core> rounded = new ArrayList<>();
        ScaledMatrix carry = ScaledMatrix.one();
        for (int k = 0; k < last; k++) {
            Matrix rest = beyond[k + 1].matrix().transpose();
            int exponent = carry.exponent() + beyond[k + 1].exponent();
            LazyCore whole = cores.get(k).after(carry.matrix());
            TruncatedCore cut = whole.count() > LARGE_CORE
                    ? cutBySlices(whole, rest, exponent, truncation.ranks().get(k), budget)
                    : null;
            if (cut == null) {
                Core core = whole.assemble();
                Matrix basis = budget.truncate(
                        core.tall().times(rest), exponent, truncation.ranks().get(k));
                cut = new TruncatedCore(
                        Core.of(basis, core.left(), basis.columns()),
                        basis.transpose().times(core.tall()));
            }
            rounded.add(cut.core);
            carry = carry.next(cut.carry);
        }
        // In two steps, since the power alone may be out of range where the scaled core is not.
        int half = carry.exponent() / 2;
        rounded.add(new Core(cores.get(last)
                .after(carry.matrix())
                .assemble()
                .values()
                .scale(Math.scalb(1.0, half))
                .scale(Math.scalb(1.0, carry.exponent() - half))));
        return new Approximation<>(new TensorTrain(format, rounded), budget.spent());
    }

    /** Entry k is an R such that the cores from k on, as a matrix with a row for each left rank, are R^T Q. */
    private static ScaledMatrix[] trianglesFromRight(List<LazyCore> cores, int first) {
        ScaledMatrix[] triangles = new ScaledMatrix[cores.size() + 1];
        triangles[cores.size()] = ScaledMatrix.one();
        for (int k = cores.size() - 1; k >= first; k--) {
            LazyCore core = cores.get(k).before(triangles[k + 1].matrix().transpose());
            triangles[k] =
                    triangles[k + 1].next(core.triangle(slices -> slices.wide().transpose()));
        }
        return triangles;
    }

    /** A core with orthonormal columns, and what is left over for the next. */
    private record TruncatedCore(Core core, Matrix carry) {}

    /** With U S V^T the core times the rest, U is that product times V over S; so only U is ever held whole. */
    private static @Nullable TruncatedCore cutBySlices(
            LazyCore core, Matrix rest, int exponent, int maxRank, SequentialTruncation budget) {
        Matrix triangle = core.triangle(Core::tall);
        Svd svd = Svd.of(triangle.times(rest));
        double[] values = svd.values();
        if (!(Math.scalb(budget.share(), -exponent) >= SMALLEST_DIVISOR * values[0] && values[0] > 0)) {
            return null;
        }
        int rank = budget.truncate(values, exponent, maxRank);
        Matrix toBasis = rest.times(svd.v()
                .columnRange(0, rank)
                .scaleColumns(
                        Arrays.stream(values, 0, rank).map(value -> 1 / value).toArray()));
        return new TruncatedCore(
                core.before(toBasis).assemble(),
                svd.u().columnRange(0, rank).transpose().times(triangle));
    }
}
