package org.mrtf.multires.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Ranks;
import org.mrtf.multires.solve.Iterate;
import org.mrtf.multires.solve.LevelValue;

/**
 * Moves rank between levels and bonds until each gains about the same per number, and meets the goal exactly. Each round trusts a
 * {@link RankGainModel} over a range of ranks; the range shrinks as the budget runs out, and after a round that did harm.
 */
public final class RankBalance {
    /** The share by which a rank may change in one round: at first, and at the end. */
    private static final double WIDEST_TRUST = 0.35;

    private static final double NARROWEST_TRUST = 0.02;
    private static final int SWEEPS_WORTH_A_ROUND = 24;
    private static final int MIN_SWEEPS = 4;
    private static final int MAX_SHRINKS = 20;

    /** Sweeps go on while each removes this share of the error. */
    private static final double MIN_GAIN = 2e-5;

    private final RankGoal goal;
    private final WorkBudget work;
    private final int maxRounds;
    private final int maxSweeps;

    public RankBalance(RankGoal goal, WorkBudget work, int maxRounds, int maxSweeps) {
        this.goal = goal;
        this.work = work;
        this.maxRounds = maxRounds;
        this.maxSweeps = maxSweeps;
    }

    /** The best iterate that meets the goal, or the last one if none does. */
    public Iterate balance(Iterate start) {
        Iterate current = work.left() > 0 ? work.sweep(start, start.ranks(), 2 * MIN_SWEEPS, MIN_GAIN) : start;
        Iterate best = better(better(null, start), current);
        double trust = WIDEST_TRUST;
        for (int round = 0; round < maxRounds; round++) {
            double affordable = work.left() / WorkBudget.ofSweep(current);
            int roundsLeft = (int) Math.min(maxRounds - round, Math.ceil(affordable / SWEEPS_WORTH_A_ROUND));
            if (roundsLeft < 1) {
                break;
            }
            trust = Math.min(trust, NARROWEST_TRUST * Math.pow(2.2, roundsLeft));
            RankGainModel.Allocation allocation = new RankGainModel(current, trust, work).allocate(goal);
            int sweeps = (int) Math.max(
                    MIN_SWEEPS, Math.min(maxSweeps, affordable / (round < 2 ? 2 * roundsLeft : roundsLeft) - 6));
            Iterate next = work.sweep(current, allocation.ranks(), sweeps, MIN_GAIN);
            best = better(best, next);
            boolean helped = allocation.loss(next) < allocation.loss(current);
            boolean settled = next.ranks().equals(current.ranks())
                    ? next.error() > (1 - 20 * MIN_GAIN) * current.error()
                    : !helped && trust <= NARROWEST_TRUST;
            current = helped || trust <= NARROWEST_TRUST ? next : current;
            trust = helped ? trust : Math.max(NARROWEST_TRUST, trust / 3);
            if (settled) {
                break;
            }
        }
        if (!goal.accepts(current)) {
            current = new RankGrowth(goal, work)
                    .grow(
                            current,
                            2 * NARROWEST_TRUST,
                            iterate -> work.left() > -WorkBudget.ofSweep(iterate) * 2 * SWEEPS_WORTH_A_ROUND);
        }
        for (int attempt = 0;
                best == null && !goal.accepts(current) && goal.isReachedBy(current) && attempt < MAX_SHRINKS;
                attempt++) {
            current = work.sweep(
                    current,
                    new RankGainModel(current, WIDEST_TRUST, work)
                            .allocate(goal)
                            .ranks(),
                    MIN_SWEEPS,
                    MIN_GAIN);
        }
        while (best == null && !goal.accepts(current) && goal.isReachedBy(current) && current.numbers() > 0) {
            current = work.sweep(current, lowered(current), MIN_SWEEPS, MIN_GAIN);
        }
        best = better(best, current);
        return best == null ? current : best;
    }

    /** The ranks with the largest level's highest one lowered, which always makes progress, as the model may not. */
    private static List<Ranks> lowered(Iterate iterate) {
        LevelValue largest = Collections.max(
                iterate.present(),
                Comparator.comparingLong(level -> level.tensor().numbers()));
        Ranks own = largest.tensor().ranks();
        List<Ranks> ranks = new ArrayList<>(iterate.ranks());
        ranks.set(
                largest.number(),
                Ranks.of(Arrays.stream(own.toArray())
                        .map(rank -> Math.min(rank, own.max() - 1))
                        .toArray()));
        return ranks;
    }

    private @Nullable Iterate better(@Nullable Iterate best, Iterate other) {
        return goal.accepts(other) && (best == null || goal.cost(other) <= goal.cost(best)) ? other : best;
    }
}
