package org.mrtf.multires;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Truncation;
import org.mrtf.multires.ext.ModeSpace;

/**
 * The entrywise product of T and S. With A_k and B_k their running sums, level k of the product is T_k * B_k + S_k *
 * ext(A_(k-1)). An error in a running sum would be multiplied by the other operand, so only products are truncated.
 * The product of two cosine levels has more cosines than they have, so it is formed on the next level.
 */
final class HadamardProduct {
    /** After this many guesses of the norm, the product is formed without truncation. */
    private static final int ATTEMPTS = 6;

    /** The share of a guessed norm that is counted on, so that a slight miss costs no second attempt. */
    private static final double CAUTION = 0.8;

    private record ProductTerm(int level, BaseTensor factor, BaseTensor runningSum) {
        double size() {
            return (double) factor.numbers() * (double) runningSum.numbers();
        }
    }

    private HadamardProduct() {}

    private static List<ProductTerm> terms(MultiresTensor t, MultiresTensor s) {
        List<ProductTerm> terms = new ArrayList<>();
        Grid grid = t.grid();
        for (int k = 0; k <= grid.depth(); k++) {
            int level = k;
            t.levels()
                    .get(k)
                    .ifPresent(own -> LinearOperations.runningSum(s, level)
                            .ifPresent(sum -> terms.add(term(grid, level, own, sum))));
            s.levels()
                    .get(k)
                    .ifPresent(own -> LinearOperations.coarserSum(t, level)
                            .ifPresent(sum -> terms.add(term(grid, level, own, sum))));
        }
        return terms;
    }

    /** The product of two tensors of one level, on the coarsest level that holds it exactly. */
    private static ProductTerm term(Grid grid, int level, BaseTensor factor, BaseTensor runningSum) {
        int home = level;
        while (ModeSpace.perMode(grid, level, grid, home, ModeSpace::productsLieIn)
                .contains(false)) {
            home++;
        }
        List<ModeMap> ext = grid.ext(level, home);
        return new ProductTerm(home, factor.mapModes(ext), runningSum.mapModes(ext));
    }

    static MultiresTensor exact(MultiresTensor t, MultiresTensor s) {
        List<Optional<BaseTensor>> levels =
                new ArrayList<>(MultiresTensor.zero(t.grid(), t.format()).levels());
        for (ProductTerm term : terms(t, s)) {
            levels.set(
                    term.level,
                    LinearOperations.sum(levels.get(term.level), Optional.of(term.factor.hadamard(term.runningSum))));
        }
        return MultiresTensor.of(t.grid(), t.format(), levels);
    }

    static Approximation<MultiresTensor> within(MultiresTensor t, MultiresTensor s, double relativeError) {
        List<ProductTerm> terms = terms(t, s);
        // The product's norm is not known yet. Start from that of operands whose magnitudes are unrelated, and lower
        // the guess until the result itself proves the bound.
        double guess = t.norm();
        for (long size : t.shape().sizes()) {
            guess /= Math.sqrt((double) size);
        }
        guess *= s.norm();
        for (int attempt = 0; ; attempt++) {
            double tolerance = attempt == ATTEMPTS ? 0 : relativeError * guess * CAUTION;
            Approximation<MultiresTensor> product = truncated(t, terms, tolerance);
            double lowerBound = product.tensor().norm() - product.error();
            double unspent = relativeError * lowerBound - product.error();
            if (unspent > 2 * product.error() && lowerBound > 2 * guess) {
                Approximation<MultiresTensor> rounded = RankTruncation.within(product.tensor(), unspent);
                return new Approximation<>(rounded.tensor(), product.error() + rounded.error());
            }
            if (unspent >= 0 || tolerance == 0) {
                return product;
            }
            guess = lowerBound > 0 ? lowerBound : guess / 1000;
        }
    }

    /** Levels share the tolerance by the numbers that their exact products take, and pass on what they do not use. */
    private static Approximation<MultiresTensor> truncated(
            MultiresTensor like, List<ProductTerm> terms, double tolerance) {
        Grid grid = like.grid();
        List<Optional<BaseTensor>> levels = new ArrayList<>();
        double sizeLeft = terms.stream().mapToDouble(ProductTerm::size).sum();
        double error = 0;
        for (int k = 0; k <= grid.depth(); k++) {
            int level = k;
            List<ProductTerm> own =
                    terms.stream().filter(term -> term.level == level).toList();
            if (own.isEmpty()) {
                levels.add(Optional.empty());
                continue;
            }
            double size = own.stream().mapToDouble(ProductTerm::size).sum();
            Approximation<BaseTensor> product =
                    level(grid, own, Math.max(0, tolerance - error) * Math.min(1, size / sizeLeft));
            levels.add(Optional.of(RankTruncation.unweighted(grid, k, product.tensor())));
            sizeLeft -= size;
            error += product.error();
        }
        return new Approximation<>(MultiresTensor.of(grid, like.format(), levels), error);
    }

    /** One level in weighted coordinates: the sum of its products, which together get a third of the tolerance. */
    private static Approximation<BaseTensor> level(Grid grid, List<ProductTerm> terms, double tolerance) {
        Truncation each = Truncation.toTolerance(terms.size() == 1 ? tolerance : tolerance / (3 * terms.size()));
        // Weighting one factor weights the product.
        List<Approximation<BaseTensor>> products = terms.stream()
                .map(term -> term.factor.mapModes(grid.weights(term.level, 0.5)).hadamard(term.runningSum, each))
                .toList();
        double error = products.stream().mapToDouble(Approximation::error).reduce(0, Double::sum);
        BaseTensor sum = products.get(0).tensor();
        for (int i = 1; i < products.size(); i++) {
            double share = Math.max(0, tolerance - error) / (products.size() - i);
            Approximation<BaseTensor> more = sum.add(products.get(i).tensor(), Truncation.toTolerance(share));
            sum = more.tensor();
            error += more.error();
        }
        return new Approximation<>(sum, error);
    }
}
