package org.example.ring;

import static org.example.ring.Cores.left;
import static org.example.ring.Cores.size;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;

/**
 * Builds a ring by one truncated SVD for each mode. The rank of the first is split between the two bonds of core 0,
 * and the ring's index then travels along to the last core. The losses are orthogonal, so their squares add up.
 */
final class RingSvd {
    /** Brings mode k into the columns of a matrix whose columns stand for the modes from k on. */
    private interface Source {
        Matrix expose(int k, Matrix rest);
    }

    private final Shape shape;
    private final Source source;
    private final Truncation truncation;

    private RingSvd(Shape shape, Source source, Truncation truncation) {
        this.shape = shape;
        this.source = source;
        this.truncation = truncation;
    }

    static Fit of(DenseTensor dense, Truncation truncation) {
        return new RingSvd(dense.shape(), (k, rest) -> rest, truncation).best(Matrix.of(dense, 1));
    }

    /** From a train as {@link Trains#unroll} gives it, without expanding it. */
    static Fit of(Shape shape, List<DenseTensor> train, Truncation truncation) {
        Source source = (k, rest) -> rest.times(Matrix.of(train.get(k), 1));
        return new RingSvd(shape, source, truncation).best(Matrix.of(train.get(0), 2));
    }

    /** Tries ring rank 1 and the highest that is allowed and of use. */
    private Fit best(Matrix unfolding) {
        int bonds = shape.modes() - 1;
        if (bonds == 0) {
            return new Fit(new Ring(List.of(unfolding.copy().toTensor(1, shape.size(0), 1))), 0);
        }
        int maxRank = (int) Math.min((long) cap(bonds) * cap(0), unfolding.rows());
        Subspace first = Subspace.leading(unfolding, maxRank, Fit.share(truncation.tolerance(), 0, bonds));
        Matrix rest = first.basis().transpose().times(unfolding);
        Fit train = sweep(first, rest, 1);
        int ringRank = Math.min(cap(bonds), rest.rows());
        return ringRank == 1
                ? train
                : train.orBetter(sweep(first, rest, ringRank), truncation.tolerance(), unfolding.norm());
    }

    private Fit sweep(Subspace first, Matrix coefficients, int ringRank) {
        int found = coefficients.rows();
        int rank = Math.min(cap(0), (found + ringRank - 1) / ringRank);
        int slots = ringRank * rank;
        double error = first.discarded();
        if (slots < found) {
            error = Math.hypot(error, coefficients.rowRange(slots, found).norm());
        }
        List<DenseTensor> cores = new ArrayList<>();
        Matrix basis = withRows(first.basis().transpose(), slots);
        cores.add(basis.toTensor(ringRank, rank, shape.size(0)).permute(0, 2, 1));
        // The rest has the axes (bond, ring index, later modes).
        DenseTensor rest = withRows(coefficients, slots)
                .toTensor(ringRank, rank, coefficients.columns())
                .permute(1, 0, 2);
        int last = shape.modes() - 1;
        for (int k = 1; k < last; k++) {
            Matrix unfolding = unfold(k, rest);
            Subspace kept = Subspace.leading(unfolding, cap(k), Fit.share(truncation.tolerance(), error, last - k));
            error = Math.hypot(error, kept.discarded());
            int next = kept.basis().columns();
            cores.add(kept.basis().toTensor(left(rest), shape.size(k), next));
            rest = kept.basis().transpose().times(unfolding).toTensor(next, ringRank, unfolding.columns() / ringRank);
        }
        cores.add(unfold(last, rest).toTensor(left(rest), shape.size(last), ringRank));
        return new Fit(new Ring(cores), error);
    }

    /** The rest with (bond, mode k) in the rows and (ring index, later modes) in the columns. */
    private Matrix unfold(int k, DenseTensor rest) {
        Matrix exposed = source.expose(k, Matrix.of(rest, 2));
        long length = shape.size(k);
        DenseTensor split = exposed.toTensor(left(rest), size(rest), length, exposed.columns() / length);
        return Matrix.of(split.permute(0, 2, 1, 3), 2);
    }

    /** Cuts rows off, or adds rows of zeros. */
    private static Matrix withRows(Matrix matrix, int rows) {
        int kept = Math.min(rows, matrix.rows());
        Matrix result = Matrix.zeros(rows, matrix.columns());
        result.rowRange(0, kept).set(matrix.rowRange(0, kept));
        return result;
    }

    private int cap(int bond) {
        return truncation.ranks().get(bond);
    }
}
