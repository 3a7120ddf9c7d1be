package org.mrtf.format.cp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;

/**
 * Splits a dense tensor into orthogonal rank-one terms by nested SVDs (Batselier, Liu and Wong's TTr1SVD). It takes more
 * terms than alternating least squares, but reaches any tolerance.
 */
final class OrthogonalTerms {
    /** A term's vector for one mode, and those for the modes before it. */
    private record RankOneTerm(
            double weight, Matrix vector, @Nullable RankOneTerm before) {}

    private OrthogonalTerms() {}

    static Approximation<CpTensor> within(DenseTensor dense, double tolerance) {
        // With the longest mode last there are the fewest terms.
        Shape shape = dense.shape();
        int[] order = IntStream.range(0, shape.modes())
                .boxed()
                .sorted(Comparator.comparingLong(shape::size))
                .mapToInt(mode -> mode)
                .toArray();
        List<RankOneTerm> terms = new ArrayList<>();
        split(Matrix.of(dense.permute(order), 0), shape.permute(order), 0, null, terms);
        terms.sort(Comparator.comparingDouble(term -> -term.weight));
        int rank = terms.size();
        double lost = 0;
        while (rank > 1 && Math.hypot(lost, terms.get(rank - 1).weight) <= tolerance) {
            lost = Math.hypot(lost, terms.get(--rank).weight);
        }
        Matrix[] factors = new Matrix[order.length];
        for (int mode = 0; mode < factors.length; mode++) {
            factors[mode] = Matrix.zeros(shape.intSize(mode), rank);
        }
        for (int r = 0; r < rank; r++) {
            int depth = order.length;
            for (RankOneTerm term = terms.get(r); term != null; term = term.before) {
                factors[order[--depth]].columnRange(r, r + 1).set(term.vector);
            }
        }
        double[] ones = new double[rank];
        Arrays.fill(ones, 1);
        return new Approximation<>(new CpTensor(ones, List.of(factors)).normalised(), lost);
    }

    private static void split(
            Matrix row, Shape shape, int mode, @Nullable RankOneTerm before, List<RankOneTerm> terms) {
        if (mode == shape.modes() - 1) {
            terms.add(new RankOneTerm(row.norm(), row.transpose(), before));
            return;
        }
        Matrix unfolding = row.reshape(shape.intSize(mode), row.columns() / shape.intSize(mode));
        Matrix basis = Subspace.leading(unfolding, Integer.MAX_VALUE, 0).basis();
        Matrix rest = basis.transpose().times(unfolding);
        for (int r = 0; r < basis.columns(); r++) {
            split(
                    rest.rowRange(r, r + 1),
                    shape,
                    mode + 1,
                    new RankOneTerm(0, basis.columnRange(r, r + 1), before),
                    terms);
        }
    }
}
