package org.mrtf.format.cp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;
import org.mrtf.linalg.SymmetricEigen;
import org.mrtf.linalg.Unfolding;
import org.mrtf.linalg.internal.AlternatingRefiner;

/** Alternating least squares on the factors. A step updates each once and reads the dense target twice. */
final class CpAls extends AlternatingRefiner {
    private static final long SEED = 1;
    private static final int COLD_PASSES = 4;

    private final Shape shape;
    private final @Nullable DenseTensor target;
    private final int rank;
    private final List<Matrix> factors = new ArrayList<>();
    private final double[] weights;

    /** Starts from a tensor's most independent terms, or else from the target's HOSVD; what is missing is random. */
    CpAls(Shape shape, @Nullable DenseTensor target, int maxRank, @Nullable CpTensor start) {
        super(start == null ? COLD_PASSES : 0);
        this.shape = shape;
        this.target = target;
        rank = Math.min(maxRank, sufficientRank(shape));
        weights = new double[rank];
        CpTensor known = start != null && start.rank() > rank ? start.select(TermSelection.pivots(start, rank)) : start;
        for (int mode = 0; mode < shape.modes(); mode++) {
            Matrix guess = Matrix.random(shape.intSize(mode), rank, SEED + 31L * rank + mode);
            // The first factor is solved for before it is read.
            Matrix leading = known != null
                    ? known.factors().get(mode)
                    : target == null || mode == 0
                            ? null
                            : Subspace.leading(Unfolding.of(target, mode), rank, 0)
                                    .basis();
            if (leading != null) {
                guess.columnRange(0, leading.columns()).set(leading);
            }
            factors.add(KhatriRao.normalise(guess, new double[rank]));
        }
    }

    /** A rank that holds any tensor of the shape: a term for each fibre along the longest mode. */
    static int sufficientRank(Shape shape) {
        return (int) Math.min(
                Integer.MAX_VALUE,
                shape.count() / Arrays.stream(shape.sizes()).max().orElseThrow());
    }

    @Override
    protected Step pass(List<BaseTensor> subtracted) {
        int modes = factors.size();
        int split = KhatriRao.balancedSplit(shape);
        CpTensor terms = subtracted.stream()
                .map(CpTensor.class::cast)
                .reduce(CpTensor::add)
                .orElse(null);
        List<Matrix> grams = factors.stream().map(Matrix::gram).collect(Collectors.toCollection(ArrayList::new));
        List<Matrix> overlaps = new ArrayList<>();
        for (int mode = 0; terms != null && mode < modes; mode++) {
            overlaps.add(terms.factors().get(mode).transpose().times(factors.get(mode)));
        }
        double innerWithTarget = 0;
        Matrix partial = null;
        for (int mode = 0; mode < modes; mode++) {
            if (target != null && (mode == 0 || mode == split)) {
                Matrix unfolding = Matrix.of(target, split);
                partial = mode == 0
                        ? unfolding.times(KhatriRao.of(factors.subList(split, modes), rank))
                        : unfolding.transpose().times(KhatriRao.of(factors.subList(0, split), rank));
            }
            int first = mode < split ? 0 : split;
            Matrix ofTarget = partial == null
                    ? Matrix.zeros(shape.intSize(mode), rank)
                    : KhatriRao.contractAllBut(
                            partial, factors.subList(first, mode < split ? split : modes), mode - first);
            Matrix rightSide = ofTarget.copy();
            if (terms != null) {
                rightSide.addProduct(
                        -1,
                        terms.factors().get(mode).scaleColumns(terms.weights()),
                        KhatriRao.entrywise(overlaps, mode));
            }
            // Solving for the change leaves alone what singular equations cannot see.
            Matrix gram = KhatriRao.entrywise(grams, mode);
            Matrix solved = factors.get(mode).scaleColumns(weights);
            rightSide.addProduct(-1, solved, gram);
            solved = Matrix.of(
                    solved.toTensor(solved.rows(), rank)
                            .add(SymmetricEigen.solve(rightSide, gram).toTensor(solved.rows(), rank)),
                    1);
            innerWithTarget = solved.inner(ofTarget);
            Arrays.fill(weights, 1);
            factors.set(mode, revived(KhatriRao.normalise(solved, weights), weights, mode));
            grams.set(mode, factors.get(mode).gram());
            if (terms != null) {
                overlaps.set(mode, terms.factors().get(mode).transpose().times(factors.get(mode)));
            }
        }
        return new Step(new CpTensor(weights.clone(), factors), innerWithTarget);
    }

    /** A zero column would stay zero for good, so it gets a random direction, which its weight of 0 hides. */
    private static Matrix revived(Matrix factor, double[] weights, int mode) {
        for (int r = 0; r < weights.length; r++) {
            if (weights[r] < Double.MIN_NORMAL) {
                weights[r] = 0;
                factor.columnRange(r, r + 1)
                        .set(KhatriRao.normalise(
                                Matrix.random(factor.rows(), 1, SEED + 31L * r + mode), new double[1]));
            }
        }
        return factor;
    }
}
