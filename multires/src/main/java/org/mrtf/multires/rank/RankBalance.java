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
    private static final int SWEEPS_WORTH_A_ROUND = 32;

    /** Few, since sweeps lose their momentum with each change of ranks, and long runs gain more than finer choices. */
    private static final int ROUNDS = 7;

    private static final int MIN_SWEEPS = 4;
    private static final int SETTLING_SWEEPS = 12;
    private static final int MAX_SWEEPS = 100;
    private static final int TRIMS = 4;

    /** A round's sweeps lower the error by more than was predicted; that excess falls to this share each round. */
    private static final double BONUS_DECAY = 0.6;

    /** The share of what a dropped rank held that is still lost once the other levels have adapted. */
    private static final double LASTING_LOSS = 0.6;

    /** Rounds go on while each lowers the error as much as this share of more numbers would. */
    private static final double WORTH_GOING_ON = 0.008;

    private static final int MAX_SHRINKS = 20;

    /** Sweeps go on while each removes this share of the error. */
    private static final double MIN_GAIN = 2e-5;

    private final RankGoal goal;
    private final WorkBudget work;

    public RankBalance(RankGoal goal, WorkBudget work) {
        this.goal = goal;
        this.work = work;
    }

    /** The best iterate that meets the goal, or the last one if none does. */
    public Iterate balance(Iterate start) {
        Iterate current = work.left() > 0 ? work.sweep(start, start.ranks(), SETTLING_SWEEPS, MIN_GAIN) : start;
        Iterate best = better(better(null, start), current);
        double trust = WIDEST_TRUST;
        double bonus = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double affordable = work.left() / WorkBudget.ofSweep(current);
            int roundsLeft = (int) Math.min(ROUNDS - round, Math.ceil(affordable / SWEEPS_WORTH_A_ROUND));
            if (roundsLeft < 1) {
                break;
            }
            trust = Math.min(trust, NARROWEST_TRUST * Math.pow(2.2, roundsLeft));
            RankGainModel.Allocation allocation =
                    new RankGainModel(current, trust, work).allocate(goal, roundsLeft > 1 ? bonus : bonus / 2);
            double probing = affordable - work.left() / WorkBudget.ofSweep(current);
            double share = Math.min(MAX_SWEEPS, affordable / roundsLeft - probing);
            // The first rounds move the ranks far, so their sweeps need not converge.
            int sweeps = (int) Math.max(MIN_SWEEPS, round < 2 ? share / 2 : share);
            Iterate next = work.sweep(current, allocation.ranks(), sweeps, MIN_GAIN);
            best = better(best, next);
            bonus = Math.max(0, BONUS_DECAY * (bonus + allocation.squares() - next.error() * next.error()));
            double saved = allocation.loss(current) - allocation.loss(next);
            boolean helped = saved > 0;
            boolean settled = next.ranks().equals(current.ranks())
                    ? next.error() > (1 - 20 * MIN_GAIN) * current.error()
                    : !helped && trust <= NARROWEST_TRUST;
            current = helped || trust <= NARROWEST_TRUST ? next : current;
            trust = helped ? trust : Math.max(NARROWEST_TRUST, trust / 3);
            boolean slight =
                    helped && round >= 2 && saved < WORTH_GOING_ON * allocation.price() * (double) next.numbers();
            if (settled || slight) {
                break;
            }
        }
        current = onto(current, best == null);
        best = better(best, current);
        return best == null ? current : trim(best);
    }

    /** Grows an iterate that falls short of the goal, and if asked shrinks one that has gone past it. */
    private Iterate onto(Iterate start, boolean shrinks) {
        Iterate current = goal.accepts(start)
                ? start
                : new RankGrowth(start, goal, work)
                        .grow(
                                2 * NARROWEST_TRUST,
                                iterate -> work.left() > -WorkBudget.ofSweep(iterate) * 2 * SWEEPS_WORTH_A_ROUND);
        for (int attempt = 0;
                shrinks && !goal.accepts(current) && goal.isReachedBy(current) && current.numbers() > 0;
                attempt++) {
            List<Ranks> ranks = attempt < MAX_SHRINKS
                    ? new RankGainModel(current, WIDEST_TRUST, work)
                            .allocate(goal, 0)
                            .ranks()
                    : lowered(current);
            current = work.sweep(current, ranks, MIN_SWEEPS, MIN_GAIN);
        }
        return current;
    }

    /** Spends the error that the last sweeps have freed, on the ranks that do least for their numbers. */
    private Iterate trim(Iterate start) {
        Iterate best = start;
        for (int round = 0; round < TRIMS; round++) {
            List<Ranks> ranks = withoutSpareRanks(best);
            Iterate next = ranks.equals(best.ranks()) ? best : work.sweep(best, ranks, MIN_SWEEPS, MIN_GAIN);
            if (!goal.prefers(next, best)) {
                break;
            }
            best = next;
        }
        return best;
    }

    private List<Ranks> withoutSpareRanks(Iterate iterate) {
        double slack = 1 - iterate.error() / goal.tolerance();
        double rate = slack > NARROWEST_TRUST / 2 ? Math.min(slack, 2 * NARROWEST_TRUST) : NARROWEST_TRUST / 2;
        List<RankStep> steps = new ArrayList<>();
        for (LevelValue level : iterate.present()) {
            MarginalGains margins = new MarginalGains(iterate, level.number(), work);
            MarginalGains.increments(level.tensor().ranks(), rate)
                    .forEach(increment -> steps.add(margins.less(increment).times(LASTING_LOSS)));
        }
        steps.sort(Comparator.comparingDouble(RankStep::gainPerNumber));
        List<Ranks> ranks = new ArrayList<>(iterate.ranks());
        double squares = iterate.error() * iterate.error();
        for (RankStep step : steps) {
            if (!goal.wants(Math.sqrt(squares + step.squares()), iterate.numbers() - step.numbers(), step.numbers())) {
                ranks.set(step.level(), RankStep.moved(ranks.get(step.level()), step.bonds(), -1));
                squares += step.squares();
            }
        }
        return ranks;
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
