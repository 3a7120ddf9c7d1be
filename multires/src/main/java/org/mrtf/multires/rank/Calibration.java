package org.mrtf.multires.rank;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.solve.Iterate;

/**
 * Moves a goal to where a caller's own measure is met, such as the error once values are rounded to whole numbers.
 *
 * @param measure the share of the caller's allowance that a tensor uses, or null if the goal is all that counts
 */
public record Calibration(RankGoal goal, @Nullable ToDoubleFunction<MultiresTensor> measure) {
    /** A measure that differs more from the error is not in proportion to it. */
    private static final double MAX_DIFFERENCE = 0.1;

    /** A result that leaves less than this share of the allowance unused is not worth moving. */
    private static final double CLOSE_ENOUGH = 0.005;

    /** The work for moving a finished result, in rough multiplications. */
    private static final double WORK = 5e9;

    private static final int ATTEMPTS = 3;

    /** The goal at which the measure would be just under 1, if it keeps the proportion to the error that it has here. */
    RankGoal near(Iterate iterate) {
        return measure == null ? goal : proportional(iterate, measure.applyAsDouble(iterate.toTensor()));
    }

    private RankGoal proportional(Iterate iterate, double used) {
        double ratio = iterate.error() / used / goal.tolerance();
        return Math.abs(ratio - 1) < MAX_DIFFERENCE
                ? new RankGoal.WithinError(goal.tolerance() * ratio * (1 - 5e-5))
                : goal;
    }

    /** Adjusts the ranks of a finished result until the measure accepts it, a few times at most. */
    Iterate finish(Iterate result) {
        Iterate current = result;
        for (int attempt = 0; measure != null && attempt < ATTEMPTS; attempt++) {
            double used = measure.applyAsDouble(current.toTensor());
            if (used <= 1 && (attempt > 0 || used > 1 - CLOSE_ENOUGH)) {
                break;
            }
            current = new RankBalance(proportional(current, used), WorkBudget.of(WORK, current)).balance(current);
        }
        return current;
    }
}
