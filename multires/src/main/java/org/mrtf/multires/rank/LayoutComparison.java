package org.mrtf.multires.rank;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Truncation;
import org.mrtf.multires.solve.DenseObjective;
import org.mrtf.multires.solve.Iterate;

/** The finalists on the whole tensor. Only the leader keeps its averages in memory. */
public final class LayoutComparison implements AutoCloseable {
    /** A layout stays in the running while it needs at most this many times the numbers of the best. */
    public static final double CLOSE = 1.35;

    private final DenseTensor target;
    private final RankGoal goal;
    private final int depth;
    private final double budget;
    private final Progress progress;
    private @Nullable WorkBudget work;
    private @Nullable Iterate leader;
    private long fewestPlain;

    public LayoutComparison(DenseTensor target, RankGoal goal, int depth, double budget, Progress progress) {
        this.target = target;
        this.goal = goal;
        this.depth = depth;
        this.budget = budget;
        this.progress = progress;
    }

    public boolean hasRoom() {
        return work == null || work.share() < 0.35;
    }

    public boolean levelsPay() {
        return leader != null && leader.isMostlyCoarse();
    }

    public WorkBudget work() {
        return Objects.requireNonNull(work);
    }

    public Iterate winner() {
        return Objects.requireNonNull(leader);
    }

    /**
     * Tries a layout: plain wherever that is cheap, since a sample can flatter levels, and with levels if asked.
     *
     * @param growable whether the goal is coarse enough for ranks to be judged by inner products
     */
    public void enter(ScoredLayout trial, boolean growable, boolean withLevels) {
        BaseFormat format = trial.layout().format();
        boolean hasPlain = !Double.isNaN(goal.tolerance());
        boolean triesPlain = hasPlain && (!growable || format.optimality() != BaseFormat.Optimality.HEURISTIC);
        // Another mode order seldom halves the plain format's numbers where levels are that far ahead.
        triesPlain &= leader == null || leader.numbers() > fewestPlain / 2 || fewestPlain == 0;
        if (!triesPlain && !withLevels) {
            return;
        }
        Iterate empty = Iterate.empty(
                new DenseObjective(target, trial.layout().grid(target.shape(), growable ? depth : Math.max(depth, 0))),
                format);
        if (work == null) {
            work = WorkBudget.of(budget, empty).reportingTo(progress);
        }
        Iterate plain = triesPlain ? plain(empty) : null;
        if (plain != null && (fewestPlain == 0 || plain.numbers() < fewestPlain)) {
            fewestPlain = plain.numbers();
        }
        Iterate own = plain;
        if (own == null || (growable && withLevels && (leader == null || levelsPay() || trial.levelsPay()))) {
            own = grow(empty, plain, trial.levelsPay());
            if (plain == null && hasPlain && leader == null && !goal.isReachedBy(own)) {
                plain = plain(empty);
            }
            own = plain == null || isBetter(own, plain) ? own : plain;
        }
        if (growable && goal.isReachedBy(own) && WorkBudget.ofSweep(own) * 1000 < work.left()) {
            own = new RankBalance(goal, work, 4, 8).balance(own);
        }
        Iterate loser = own;
        if (leader == null || isBetter(own, leader)) {
            loser = leader;
            leader = own;
        }
        if (loser != null) {
            loser.objective().close();
        }
    }

    private Iterate grow(Iterate empty, @Nullable Iterate plain, boolean promising) {
        double limit = Double.isNaN(goal.tolerance())
                ? Double.POSITIVE_INFINITY
                : CLOSE
                        * Math.min(
                                plain == null ? target.count() : (double) plain.numbers(),
                                leader == null ? Double.POSITIVE_INFINITY : (double) leader.numbers());
        // Without a plain result to fall back on, growth may overdraw.
        double reserve = work().left() * (plain == null ? -1 : promising ? 0.3 : 0.5);
        return new RankGrowth(goal, work())
                .grow(
                        empty,
                        RankGrowth.USUAL_RATE,
                        iterate -> work().left() > reserve && (double) iterate.numbers() < limit);
    }

    private boolean isBetter(Iterate iterate, Iterate other) {
        return goal.isReachedBy(iterate) == goal.isReachedBy(other)
                ? goal.score(iterate) < goal.score(other)
                : goal.isReachedBy(iterate);
    }

    private Iterate plain(Iterate empty) {
        return empty.with(
                empty.depth(),
                empty.objective()
                        .round(
                                empty.depth(),
                                empty.format(),
                                Truncation.toTolerance(goal.tolerance() * (1 - 1e-6)),
                                List.of()));
    }

    @Override
    public void close() {
        if (leader != null) {
            leader.objective().close();
        }
    }
}
