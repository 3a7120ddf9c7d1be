package org.mrtf.format.cp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.linalg.Matrix;

/** The column-by-column products that CP is made of. */
final class KhatriRao {
    private KhatriRao() {}

    /** Column r is the outer product of column r of every factor, in row-major order; with no factor it is 1. */
    static Matrix of(List<Matrix> factors, int rank) {
        double[] product = new double[rank];
        Arrays.fill(product, 1);
        for (Matrix factor : factors) {
            double[] next = factor.toArray();
            double[] longer = new double[DenseTensor.countOf(Shape.of(product.length, factor.rows()))];
            for (int i = 0, at = 0; i < product.length; i += rank) {
                for (int j = 0; j < next.length; j += rank, at += rank) {
                    for (int r = 0; r < rank; r++) {
                        longer[at + r] = product[i + r] * next[j + r];
                    }
                }
            }
            product = longer;
        }
        return Matrix.wrap(product, product.length / rank, rank);
    }

    /** Contracts column r of a matrix, whose rows run over the factors' modes, with column r of all factors but one. */
    static Matrix contractAllBut(Matrix partial, List<Matrix> factors, int kept) {
        int rank = partial.columns();
        double[] before = of(factors.subList(0, kept), rank).toArray();
        double[] after = of(factors.subList(kept + 1, factors.size()), rank).toArray();
        double[] values = partial.toArray();
        double[] result = new double[factors.get(kept).rows() * rank];
        for (int i = 0, at = 0; i < before.length; i += rank) {
            for (int j = 0; j < result.length; j += rank) {
                for (int k = 0; k < after.length; k += rank, at += rank) {
                    for (int r = 0; r < rank; r++) {
                        result[j + r] += values[at + r] * before[i + r] * after[k + r];
                    }
                }
            }
        }
        return Matrix.wrap(result, result.length / rank, rank);
    }

    /** The entrywise product of all the matrices but the skipped one. */
    static Matrix entrywise(List<Matrix> matrices, int skipped) {
        double[] product = new double[matrices.get(0).rows() * matrices.get(0).columns()];
        Arrays.fill(product, 1);
        for (int m = 0; m < matrices.size(); m++) {
            if (m != skipped) {
                double[] values = matrices.get(m).toArray();
                for (int i = 0; i < product.length; i++) {
                    product[i] *= values[i];
                }
            }
        }
        return Matrix.wrap(product, matrices.get(0).rows(), matrices.get(0).columns());
    }

    /** The factor with unit columns; their norms are multiplied into the weights. */
    static Matrix normalise(Matrix factor, double[] weights) {
        Matrix columns = factor.transpose().copy();
        double[] inverses = new double[weights.length];
        for (int r = 0; r < weights.length; r++) {
            double norm = columns.rowRange(r, r + 1).norm();
            weights[r] *= norm;
            inverses[r] = norm < Double.MIN_NORMAL ? 0 : 1 / norm;
        }
        return factor.scaleColumns(inverses);
    }

    /** The number of leading modes that makes the squarest unfolding. */
    static int balancedSplit(Shape shape) {
        return IntStream.rangeClosed(1, shape.modes())
                .boxed()
                .min(Comparator.comparingLong(
                        split -> Math.max(shape.count(0, split), shape.count(split, shape.modes()))))
                .orElseThrow();
    }
}
