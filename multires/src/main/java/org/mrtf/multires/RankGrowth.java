package org.mrtf.multires;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;

/**
 * Grows ranks from nothing, always where one more rank removes the most error per number stored, with sweeps between.
 * Since ranks only arrive where the residual asks for them once the other levels have adapted, no level can swallow rank
 * that another would use better.
 */
final class RankGrowth {
    /** A step is taken if it pays at least this share of what the best one pays. */
    private static final double COMPETITIVE = 0.7;

    private static final int MAX_STAGES = 200;

    /** One more piece of rank on one level; {@code gain} is the squared error that it removes. */
    private record Step(int level, int[] added, double gain, long cost) {
        double payoff() {
            return gain / (double) Math.max(1, cost);
        }
    }

    private final Goal goal;
    private final double rate;
    private final int sweepsPerStage;
    private final Progress progress;

    /** @param rate the share by which a rank grows in one step; smaller is slower and better */
    RankGrowth(Goal goal, double rate, int sweepsPerStage, Progress progress) {
        this.goal = goal;
        this.rate = rate;
        this.sweepsPerStage = sweepsPerStage;
        this.progress = progress;
    }

    /** Grows until the goal is met, nothing helps, or there are more numbers than the limit. */
    Iterate grow(Iterate start, long maxNumbers) {
        Iterate current = start;
        for (int stage = 0;
                stage < MAX_STAGES && !goal.isReachedBy(current) && current.numbers() <= maxNumbers;
                stage++) {
            List<Step> steps = steps(current);
            if (steps.isEmpty()) {
                break;
            }
            try (Sweeps sweeps = Sweeps.overAll(current, take(current, steps), true)) {
                current = sweeps.run(sweepsPerStage, 1e-4, Progress.NONE);
            }
            if (Boolean.getBoolean("trace"))
                System.err.println(current.ranks() + " " + current.numbers() + " "
                        + current.error() / current.objective().norm());
            progress.report(goal.share(current));
        }
        return current;
    }

    private List<Ranks> take(Iterate current, List<Step> steps) {
        List<Ranks> ranks = new ArrayList<>(current.ranks());
        double best = steps.get(0).payoff();
        double gain = 0;
        long cost = 0;
        for (Step step : steps) {
            double needed = goal.shareNeeded(current, gain, cost, step.gain, step.cost);
            if (step.payoff() < COMPETITIVE * best || needed <= 0) {
                break;
            }
            Ranks own = ranks.get(step.level);
            ranks.set(
                    step.level,
                    Ranks.of(IntStream.range(0, step.added.length)
                            .map(bond -> own.get(bond) + (int) Math.ceil(step.added[bond] * needed))
                            .toArray()));
            gain += step.gain;
            cost += step.cost;
        }
        return ranks;
    }

    /** The steps that help, best first. */
    private List<Step> steps(Iterate current) {
        List<Step> steps = new ArrayList<>();
        for (int k = 0; k <= current.depth(); k++) {
            List<BaseTensor> others = current.others(k);
            BaseTensor own = current.tensor(k);
            if (own == null) {
                Refiner.Step first = trial(current, k, Ranks.of(1), others);
                steps.add(new Step(
                        k,
                        new int[] {1},
                        explained(first, others),
                        first.tensor().numbers()));
                continue;
            }
            Ranks ranks = own.ranks();
            double base = explained(trial(current, k, ranks, others), others);
            for (int[] added : increments(ranks)) {
                Refiner.Step grown = trial(
                        current,
                        k,
                        Ranks.of(IntStream.range(0, added.length)
                                .map(bond -> ranks.get(bond) + added[bond])
                                .toArray()),
                        others);
                if (grown.tensor().numbers() > own.numbers()) {
                    steps.add(new Step(
                            k,
                            added,
                            explained(grown, others) - base,
                            grown.tensor().numbers() - own.numbers()));
                }
            }
        }
        double noise = 1e-13 * current.objective().norm() * current.objective().norm();
        return steps.stream()
                .filter(step -> step.gain > noise)
                .sorted(Comparator.comparingDouble(Step::payoff).reversed())
                .toList();
    }

    /** Each bond alone, and all at once where single bonds are too many or, being small, hold each other back. */
    private List<int[]> increments(Ranks ranks) {
        int[] all = Arrays.stream(ranks.toArray())
                .map(rank -> (int) Math.max(1, Math.round(rate * rank)))
                .toArray();
        List<int[]> increments = new ArrayList<>();
        int groups = Math.min(all.length, 4);
        for (int group = 0; group < groups; group++) {
            int chosen = group;
            increments.add(IntStream.range(0, all.length)
                    .map(bond -> bond * groups / all.length == chosen ? all[bond] : 0)
                    .toArray());
        }
        if (all.length > 2 || (all.length == 2 && ranks.max() < 4)) {
            increments.add(all);
        }
        return increments;
    }

    private static Refiner.Step trial(Iterate current, int level, Ranks ranks, List<BaseTensor> others) {
        try (Refiner refiner = Sweeps.refiner(current, level, ranks, true)) {
            refiner.refine(others);
            return refiner.refine(others);
        }
    }

    /** How much a level lowers the squared error, the others being as they are. */
    private static double explained(Refiner.Step step, List<BaseTensor> others) {
        BaseTensor tensor = step.tensor();
        return 2
                        * (step.innerWithTarget()
                                - others.stream().mapToDouble(tensor::inner).sum())
                - tensor.inner(tensor);
    }
}
