package org.mrtf.multires.rank;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.stream.Collectors;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.Progress;
import org.mrtf.multires.solve.Iterate;
import org.mrtf.multires.solve.Objective;

/**
 * Grows a few variants side by side on the whole tensor, since a sample distorts the sizes of the modes. Growth is cheap
 * while ranks are low, so those that fall behind on the way are dropped.
 */
final class LayoutComparison {
    /**
     * A point on the way to the goal.
     *
     * @param looseness its error over the goal's
     * @param margin the most numbers with which a variant goes on, over the leader's
     */
    private record Checkpoint(double looseness, double margin) {}

    private static final List<Checkpoint> CHECKPOINTS =
            List.of(new Checkpoint(1.8, 1.25), new Checkpoint(1.35, 1.1), new Checkpoint(1.1, 1));

    /** The share of the budget after which only the leader goes on. */
    private static final double COMPARING_SHARE = 0.2;

    private static final int FINALISTS = 3;

    private LayoutComparison() {}

    /** The growth of the best variant, which ends near the goal unless that takes too much of the budget. */
    static RankGrowth winner(
            Objective objective, List<BaseFormat> variants, RankGoal goal, double budget, Progress progress) {
        // Each variant reports the share of its own budget, so the listener hears the largest.
        DoubleAccumulator furthest = new DoubleAccumulator(Math::max, 0);
        Progress shared = fraction -> {
            furthest.accumulate(fraction);
            progress.update(furthest.get());
        };
        List<RankGrowth> running = finalists(variants).stream()
                .map(variant -> Iterate.empty(objective, variant))
                .map(empty ->
                        new RankGrowth(empty, goal, WorkBudget.of(budget, empty).reportingTo(shared)))
                .toList();
        for (Checkpoint checkpoint : CHECKPOINTS) {
            running = survivors(running, goal, checkpoint);
        }
        return running.get(0);
    }

    /** Grows each variant up to a checkpoint, and keeps those within its margin, the leader first. */
    private static List<RankGrowth> survivors(List<RankGrowth> running, RankGoal goal, Checkpoint checkpoint) {
        RankGoal near = goal.loosened(checkpoint.looseness);
        double best = Double.POSITIVE_INFINITY;
        for (RankGrowth growth : running) {
            double limit = checkpoint.margin * best;
            growth.grow(
                    RankGrowth.USUAL_RATE,
                    iterate -> !near.isReachedBy(iterate)
                            && !near.cannotBeat(iterate, limit)
                            && growth.work().share() < COMPARING_SHARE);
            best = Math.min(best, growth.score(near));
        }
        double limit = checkpoint.margin * best;
        return running.stream()
                .filter(growth -> growth.score(near) <= limit)
                .sorted(Comparator.comparingDouble(growth -> growth.score(near)))
                .toList();
    }

    /** The best few variants of each format, since a sample's short modes favour some formats. */
    static List<BaseFormat> finalists(List<BaseFormat> ranked) {
        return ranked.stream()
                .collect(Collectors.groupingBy(BaseFormat::id, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(own -> own.stream().limit(FINALISTS))
                .toList();
    }
}
