package org.mrtf.format.cp;

import java.util.List;
import java.util.function.IntFunction;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;

/**
 * Finds a low CP rank. No formula gives the rank that a tolerance needs, so ranks are tried by doubling and bisection,
 * below that of a tensor which is known to be within the tolerance.
 */
final class CpTruncation {
    private static final int MAX_STEPS = 50;

    /** A step that removes less than this share of the squared error ends the iteration. */
    private static final double STALL = 1e-4;

    private static final double NOISE = 1e-14;

    private CpTruncation() {}

    static Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        double norm = dense.norm();
        if (norm == 0) {
            return new Approximation<>(CpFormat.INSTANCE.zero(dense.shape()), 0);
        }
        IntFunction<Approximation<CpTensor>> fit = rank -> {
            CpTensor result = iterate(new CpAls(dense.shape(), dense, rank, null), List.of(), norm);
            return new Approximation<>(result, result.toDense().subtract(dense).norm());
        };
        int cap = truncation.ranks().get(0);
        if (truncation.tolerance() == 0 && cap < CpAls.sufficientRank(dense.shape())) {
            return widen(fit.apply(cap));
        }
        double tolerance = Math.max(truncation.tolerance(), NOISE * norm);
        return widen(search(OrthogonalTerms.within(dense, tolerance), cap, tolerance, fit));
    }

    static Approximation<BaseTensor> round(CpTensor tensor, Truncation truncation) {
        double norm = tensor.norm();
        if (norm == 0
                || norm
                        <= NOISE
                                * Matrix.wrap(tensor.normalised().weights(), 1, tensor.rank())
                                        .norm()) {
            return new Approximation<>(CpFormat.INSTANCE.zero(tensor.shape()), norm);
        }
        CpTensor negated = tensor.scale(-1);
        IntFunction<Approximation<CpTensor>> fit = rank -> {
            CpTensor result = iterate(new CpAls(tensor.shape(), null, rank, tensor), List.of(negated), norm);
            return new Approximation<>(result, result.add(negated).norm());
        };
        int cap = truncation.ranks().get(0);
        if (truncation.tolerance() == 0 && cap < tensor.rank()) {
            return widen(fit.apply(cap));
        }
        return widen(search(new Approximation<>(tensor, 0), cap, Math.max(truncation.tolerance(), NOISE * norm), fit));
    }

    private static Approximation<CpTensor> search(
            Approximation<CpTensor> known, int cap, double tolerance, IntFunction<Approximation<CpTensor>> fit) {
        Approximation<CpTensor> best = known.tensor().rank() <= cap ? known : fit.apply(cap);
        int failed = 0;
        while (best.error() <= tolerance && best.tensor().rank() - failed > 1 + failed / 16) {
            int rank = Math.min(2 * failed + 1, (failed + best.tensor().rank()) / 2);
            Approximation<CpTensor> trial = fit.apply(rank);
            if (trial.error() <= tolerance) {
                best = trial;
            } else {
                failed = rank;
            }
        }
        return best;
    }

    private static CpTensor iterate(CpAls als, List<BaseTensor> subtracted, double norm) {
        double before = Double.POSITIVE_INFINITY;
        for (int step = 1; ; step++) {
            CpTensor result = (CpTensor) als.refine(subtracted).tensor();
            // Each step ends in a projection, so the squares of the result and of the error add up to the target's.
            double kept = result.norm() / norm;
            double lost = 1 - kept * kept;
            if (step == MAX_STEPS || !(before - lost > STALL * Math.abs(lost))) {
                return result;
            }
            before = lost;
        }
    }

    private static Approximation<BaseTensor> widen(Approximation<CpTensor> result) {
        return new Approximation<>(result.tensor(), result.error());
    }
}
