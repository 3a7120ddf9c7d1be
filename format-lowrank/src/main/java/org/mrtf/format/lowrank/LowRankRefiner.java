package org.mrtf.format.lowrank;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.internal.AlternatingRefiner;

/**
 * Alternating least squares on the two factors. A step updates both but reads the dense target once: it starts with the
 * factor that the last step ended on, whose product with the target is still valid.
 */
final class LowRankRefiner extends AlternatingRefiner {
    private static final long SEED = 1;

    private final Shape shape;
    private final @Nullable Matrix target;
    private int basisMode;
    private Matrix basis;
    private Matrix projected;

    LowRankRefiner(Shape shape, @Nullable DenseTensor dense, int maxRank, @Nullable BaseTensor start) {
        super(start == null ? 1 : 0);
        this.shape = shape;
        this.target = dense == null ? null : Matrix.of(dense, 1);
        int rank = Math.min(maxRank, Math.min(shape.intSize(0), shape.intSize(1)));
        Matrix guess = Matrix.random(shape.intSize(0), rank, SEED + rank);
        if (start != null) {
            Matrix known = ((LowRankMatrix)
                            (start.ranks().max() > rank
                                    ? start.round(Truncation.toRanks(Ranks.of(rank)))
                                            .tensor()
                                    : start))
                    .left();
            guess.columnRange(0, known.columns()).set(known);
        }
        basis = Qr.basis(guess);
        projected = projectTarget();
    }

    @Override
    protected Step pass(List<BaseTensor> subtracted) {
        basis = Qr.basis(solve(subtracted));
        basisMode = 1 - basisMode;
        projected = projectTarget();
        Matrix solved = solve(subtracted);
        return new Step(
                basisMode == 0 ? new LowRankMatrix(basis, solved) : new LowRankMatrix(solved, basis),
                projected.inner(solved));
    }

    private Matrix projectTarget() {
        if (target == null) {
            return Matrix.zeros(shape.intSize(1 - basisMode), basis.columns());
        }
        return (basisMode == 0 ? target.transpose() : target).times(basis);
    }

    /** The best other factor for the present basis. */
    private Matrix solve(List<BaseTensor> subtracted) {
        return minusTerms(projected, subtracted.size(), i -> {
            LowRankMatrix term = (LowRankMatrix) subtracted.get(i);
            return Factor.tensorOf(
                    term.factor(1 - basisMode).times(term.factor(basisMode).overlap(basis)));
        });
    }
}
