package org.mrtf.multires.rank;

import java.util.List;
import java.util.Optional;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Truncation;
import org.mrtf.multires.Grid;
import org.mrtf.multires.solve.DenseObjective;
import org.mrtf.multires.solve.Iterate;

/**
 * Plans the variant and the ranks for a dense tensor: first with levels, and then plain if that may win. Its results are
 * valid until it is closed.
 */
public final class DensePlan implements AutoCloseable {
    /** The work, in rough multiplications, after which growth is given up: a fixed part, and one for each entry. */
    private static final double GROWTH_WORK = 3.5e11;

    private static final double GROWTH_PER_ENTRY = 1e4;

    /** A growth that has come within this factor of the error may take as much again, which it would otherwise waste. */
    private static final double ALMOST_THERE = 1.15;

    /** Balancing gets a fixed amount of work, as much as the growth took, and some sweeps, up to a limit. */
    private static final double BALANCE_WORK = 0.65e11;

    private static final int BALANCE_SWEEPS = 80;
    private static final double MOST_BALANCE_WORK = 4e11;

    /** The work after which no further ranks or variants of the plain format are tried. */
    private static final double PLAIN_WORK = 4e11;

    /** The work for improving the plain format's result, which is nearly the best already. */
    private static final double POLISH_WORK = 3e10;

    /** Each other budget grows by this much for each entry of the tensor. */
    private static final double WORK_PER_ENTRY = 1e3;

    /** The relative error at which a pyramid's coarse levels show their picture. */
    private static final double PICTURE_ERROR = 0.03;

    private final DenseTensor target;
    private final List<BaseFormat> variants;
    private final Progress progress;
    private DenseObjective objective;

    /** A plan among variants, of which the most promising come first. */
    public DensePlan(DenseTensor target, Grid grid, List<BaseFormat> variants, Progress progress) {
        this.target = target;
        this.variants = variants;
        this.progress = progress;
        objective = new DenseObjective(target, grid);
    }

    /**
     * The best result. It falls short of the goal only if neither levels nor the plain format reach that.
     *
     * @param batchIsFree whether a batch size may still be lowered to 1
     * @param needsLevels whether the coarse levels must hold the coarse picture, even if the plain format is smaller
     */
    public Iterate best(Calibration calibration, boolean batchIsFree, boolean needsLevels) {
        RankGoal asked = calibration.goal();
        RankGrowth growth = LayoutComparison.winner(
                objective, variants, asked, GROWTH_WORK + GROWTH_PER_ENTRY * target.count(), progress.between(0, 0.3));
        if (batchIsFree) {
            growth = withoutIdleCoarsening(growth, asked);
        }
        WorkBudget work = growth.work();
        RankGoal almost = asked.loosened(ALMOST_THERE);
        Iterate grown = growth.grow(
                RankGrowth.USUAL_RATE,
                iterate -> iterate.numbers() < target.count()
                        && work.left() > (almost.isReachedBy(iterate) ? -work.spent() / 2 : 0));
        if (!asked.isReachedBy(grown) && !Double.isNaN(asked.tolerance())) {
            return calibration.finish(
                    needsLevels ? pyramid(grown.format(), asked.tolerance()) : orPlain(grown, asked, variants));
        }
        RankGoal goal = calibration.near(grown);
        Iterate levels = balance(
                grown,
                goal,
                Math.min(MOST_BALANCE_WORK, BALANCE_WORK + work.spent() + BALANCE_SWEEPS * WorkBudget.ofSweep(grown)),
                progress.between(0.3, 0.9));
        // A heuristic format reaches a tolerance only by trying rank after rank, which growth has just done.
        List<BaseFormat> candidates = variants.stream()
                .filter(variant -> variant.optimality() != BaseFormat.Optimality.HEURISTIC)
                .toList();
        return calibration.finish(needsLevels ? levels : orPlain(levels, goal, candidates));
    }

    /** The levels, unless one of some variants does better without any. */
    private Iterate orPlain(Iterate levels, RankGoal goal, List<BaseFormat> candidates) {
        double tolerance = Double.isNaN(goal.tolerance()) ? levels.error() : goal.tolerance();
        long limit = goal.accepts(levels) ? levels.numbers() : Long.MAX_VALUE;
        return plain(tolerance, limit, candidates, progress.between(0.9, 0.95))
                .map(plain -> balance(plain, goal, POLISH_WORK, progress.between(0.95, 1)))
                .filter(plain -> goal.prefers(plain, levels))
                .orElse(levels);
    }

    /** The best result without levels. It serves any tolerance, however small. */
    public Iterate plain(double tolerance) {
        return plain(tolerance, Long.MAX_VALUE, variants, progress).orElseThrow();
    }

    /** Each level in turn as the rounding of what the coarser ones leave. It serves any tolerance, however small. */
    public Iterate pyramid(BaseFormat format, double tolerance) {
        Iterate result = Iterate.empty(objective, format);
        for (int k = 0; k <= result.depth(); k++) {
            double allowed =
                    k < result.depth() ? Math.max(tolerance, PICTURE_ERROR * objective.norm()) : tolerance * (1 - 1e-6);
            result = result.with(k, objective.round(k, format, Truncation.toTolerance(allowed), result.others(k)));
        }
        return result;
    }

    private Optional<Iterate> plain(double tolerance, long limit, List<BaseFormat> candidates, Progress listener) {
        return new PlainSearch(
                        objective,
                        tolerance,
                        WorkBudget.of(perEntry(PLAIN_WORK)).reportingTo(listener))
                .fewerThan(limit, candidates);
    }

    /** Starts anew on the grid on which the modes that save little by being coarse have their full size. */
    private RankGrowth withoutIdleCoarsening(RankGrowth growth, RankGoal goal) {
        Iterate start = growth.current();
        Grid grid = Coarsening.whereItPays(start, goal.expectedNumbers(start));
        if (grid.equals(objective.grid())) {
            return growth;
        }
        objective.close();
        objective = new DenseObjective(target, grid);
        return new RankGrowth(Iterate.empty(objective, start.format()), goal, growth.work());
    }

    private Iterate balance(Iterate start, RankGoal goal, double work, Progress listener) {
        return new RankBalance(goal, WorkBudget.of(perEntry(work), start).reportingTo(listener)).balance(start);
    }

    private double perEntry(double work) {
        return work + WORK_PER_ENTRY * target.count();
    }

    @Override
    public void close() {
        objective.close();
    }
}
