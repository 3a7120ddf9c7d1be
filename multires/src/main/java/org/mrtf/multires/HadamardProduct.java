package org.mrtf.multires;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Truncation;

/**
 * The entrywise product of T and S. With A_k and B_k their running sums, level k of the product is T_k * B_k + S_k *
 * ext(A_(k-1)). An error in a running sum would be multiplied by the other operand, so only products are truncated.
 */
final class HadamardProduct {
    private static final int ATTEMPTS = 6;

    private record Term(int level, BaseTensor factor, BaseTensor runningSum) {}

    private HadamardProduct() {}

    private static List<Term> terms(MultiresTensor t, MultiresTensor s) {
        List<Term> terms = new ArrayList<>();
        for (int k = 0; k <= t.grid().depth(); k++) {
            int level = k;
            t.levels()
                    .get(k)
                    .ifPresent(own ->
                            Arithmetic.runningSum(s, level).ifPresent(sum -> terms.add(new Term(level, own, sum))));
            s.levels()
                    .get(k)
                    .ifPresent(own ->
                            Arithmetic.coarserSum(t, level).ifPresent(sum -> terms.add(new Term(level, own, sum))));
        }
        return terms;
    }

    static MultiresTensor exact(MultiresTensor t, MultiresTensor s) {
        List<Optional<BaseTensor>> levels =
                new ArrayList<>(MultiresTensor.zero(t.grid(), t.format()).levels());
        for (Term term : terms(t, s)) {
            levels.set(
                    term.level,
                    Arithmetic.sum(levels.get(term.level), Optional.of(term.factor.hadamard(term.runningSum))));
        }
        return MultiresTensor.of(t.grid(), t.format(), levels);
    }

    static Approximation<MultiresTensor> within(MultiresTensor t, MultiresTensor s, double relativeError) {
        List<Term> terms = terms(t, s);
        // The product's norm is not known yet. Start from that of operands whose magnitudes are unrelated, and lower
        // the guess until the result itself proves the bound.
        double guess = t.norm();
        for (long size : t.shape().sizes()) {
            guess /= Math.sqrt((double) size);
        }
        guess *= s.norm();
        for (int attempt = 0; ; attempt++) {
            double tolerance = attempt == ATTEMPTS ? 0 : relativeError * guess / 4;
            Approximation<MultiresTensor> product = truncated(t, terms, tolerance);
            double lowerBound = product.tensor().norm() - product.error();
            if (product.error() <= relativeError * lowerBound || tolerance == 0) {
                Approximation<MultiresTensor> rounded =
                        Rounding.within(product.tensor(), Math.max(0, relativeError * lowerBound - product.error()));
                return new Approximation<>(rounded.tensor(), product.error() + rounded.error());
            }
            guess = lowerBound > 0 ? lowerBound : guess / 1000;
        }
    }

    private static Approximation<MultiresTensor> truncated(MultiresTensor like, List<Term> terms, double tolerance) {
        Grid grid = like.grid();
        List<Optional<BaseTensor>> levels =
                new ArrayList<>(MultiresTensor.zero(grid, like.format()).levels());
        double error = 0;
        for (Term term : terms) {
            // Weighting one factor weights the product.
            Approximation<BaseTensor> product = term.factor
                    .mapModes(grid.weights(term.level, 0.5))
                    .hadamard(term.runningSum, Truncation.toTolerance(tolerance / terms.size()));
            error += product.error();
            levels.set(
                    term.level,
                    Arithmetic.sum(
                            levels.get(term.level),
                            Optional.of(Rounding.unweighted(grid, term.level, product.tensor()))));
        }
        return new Approximation<>(MultiresTensor.of(grid, like.format(), levels), error);
    }
}
