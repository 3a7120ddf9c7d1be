package org.mrtf.format.lowrank;

import java.util.List;
import java.util.Objects;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.internal.OperandChecks;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Subspace;

/** The matrix {@code left right^T}. */
record LowRankMatrix(Factor first, Factor second) implements BaseTensor {
    LowRankMatrix(Matrix left, Matrix right) {
        this(new Factor(left), new Factor(right));
    }

    Matrix left() {
        return first.values();
    }

    Matrix right() {
        return second.values();
    }

    Factor factor(int mode) {
        return Objects.checkIndex(mode, 2) == 0 ? first : second;
    }

    @Override
    public BaseFormat format() {
        return LowRankFormat.INSTANCE;
    }

    @Override
    public Shape shape() {
        return Shape.of(first.size(), second.size());
    }

    @Override
    public Ranks ranks() {
        return Ranks.of(first.rank());
    }

    @Override
    public List<Part> parts() {
        return List.of(
                Part.of("left", Factor.tensorOf(left()), 0, Part.RANK),
                Part.of("right", Factor.tensorOf(right()), 1, Part.RANK));
    }

    @Override
    public void quantize(Quantizer quantizer) {
        LowRankQuantization.quantize(this, quantizer);
    }

    @Override
    public DenseTensor toDense() {
        return Factor.tensorOf(left().times(right().transpose()));
    }

    @Override
    public BaseTensor add(BaseTensor other) {
        LowRankMatrix that = OperandChecks.matching(this, other, LowRankMatrix.class);
        return new LowRankMatrix(left().beside(that.left()), right().beside(that.right()));
    }

    @Override
    public BaseTensor scale(double factor) {
        return new LowRankMatrix(left(), right().scale(factor));
    }

    @Override
    public BaseTensor hadamard(BaseTensor other) {
        LowRankMatrix that = OperandChecks.matching(this, other, LowRankMatrix.class);
        return new LowRankMatrix(left().rowKronecker(that.left()), right().rowKronecker(that.right()));
    }

    @Override
    public Approximation<BaseTensor> hadamard(BaseTensor other, Truncation truncation) {
        LowRankMatrix that = OperandChecks.matching(this, other, LowRankMatrix.class);
        // Past this point the exact product's factors are larger than the matrix itself.
        if ((long) left().columns() * that.left().columns() > Math.min(left().rows(), right().rows())) {
            return format().approximate(toDense().hadamard(that.toDense()), truncation);
        }
        return hadamard(that).round(truncation);
    }

    @Override
    public double inner(BaseTensor other) {
        LowRankMatrix that = OperandChecks.matching(this, other, LowRankMatrix.class);
        return first.overlap(that.left()).inner(second.overlap(that.right()));
    }

    @Override
    public double norm() {
        return left().times(Qr.triangle(right()).transpose()).norm();
    }

    @Override
    public BaseTensor mapMode(int mode, ModeMap map) {
        Factor mapped = factor(mode).map(map);
        return mode == 0 ? new LowRankMatrix(mapped, second) : new LowRankMatrix(first, mapped);
    }

    @Override
    public Approximation<BaseTensor> round(Truncation truncation) {
        Subspace columns = Subspace.leading(
                left().times(Qr.triangle(right()).transpose()),
                truncation.ranks().get(0),
                truncation.tolerance());
        return new Approximation<>(
                new LowRankMatrix(
                        columns.basis(), right().times(left().transpose().times(columns.basis()))),
                columns.discarded());
    }
}
