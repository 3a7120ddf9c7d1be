package org.mrtf.format.lowrank;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Subspace;

/** Matrices as the product of two thin factors, found by the truncated SVD. */
public final class LowRankFormat implements BaseFormat {
    static final LowRankFormat INSTANCE = new LowRankFormat();

    @Override
    public String id() {
        return "lowrank";
    }

    @Override
    public String description() {
        return "low-rank matrix (truncated SVD); two modes";
    }

    @Override
    public boolean supports(Shape shape) {
        return shape.modes() == 2;
    }

    @Override
    public Optimality optimality() {
        return Optimality.OPTIMAL;
    }

    @Override
    public boolean isClosed() {
        return true;
    }

    @Override
    public BaseTensor zero(Shape shape) {
        requireMatrix(shape);
        return new LowRankMatrix(Matrix.zeros(shape.intSize(0), 1), Matrix.zeros(shape.intSize(1), 1));
    }

    @Override
    public Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        requireMatrix(dense.shape());
        Matrix matrix = Matrix.of(dense, 1);
        Subspace columns = Subspace.leading(matrix, truncation.ranks().get(0), truncation.tolerance());
        return new Approximation<>(
                new LowRankMatrix(columns.basis(), matrix.transpose().times(columns.basis())), columns.discarded());
    }

    @Override
    public BaseTensor fromParts(Shape shape, List<Part> parts) {
        requireMatrix(shape);
        if (parts.size() != 2) {
            throw new IllegalArgumentException("a low-rank matrix has 2 parts, not " + parts.size());
        }
        Matrix left = Matrix.of(parts.get(0).require("left", shape, 0, Part.RANK), 1);
        Matrix right = Matrix.of(parts.get(1).require("right", shape, 1, Part.RANK), 1);
        if (left.columns() != right.columns()) {
            throw new IllegalArgumentException("the factors have ranks " + left.columns() + " and " + right.columns());
        }
        return new LowRankMatrix(left, right);
    }

    @Override
    public Optional<Refiner> refiner(
            Shape shape, @Nullable DenseTensor target, Ranks ranks, @Nullable BaseTensor start) {
        requireMatrix(shape);
        return Optional.of(new LowRankRefiner(shape, target, ranks.get(0), start));
    }

    private void requireMatrix(Shape shape) {
        if (!supports(shape)) {
            throw new IllegalArgumentException("a low-rank matrix has two modes, and shape " + shape + " has not");
        }
    }
}
