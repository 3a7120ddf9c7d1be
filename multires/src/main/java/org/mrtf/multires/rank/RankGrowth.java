package org.mrtf.multires.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Ranks;
import org.mrtf.multires.solve.Iterate;

/**
 * Grows ranks from nothing, always where more rank removes the most error per number stored, with sweeps between. Since
 * rank only arrives where the residual asks for it once the other levels have adapted, no level takes rank that
 * another would use better.
 */
public final class RankGrowth {
    /** The share by which a rank grows in one step, far from the goal. */
    public static final double USUAL_RATE = 0.5;

    /** A step is taken if its gain per number is at least this share of the best step's. */
    private static final double COMPETITIVE = 0.5;

    private static final int MAX_STAGES = 200;
    private static final int SWEEPS = 2;

    /** Gains are differences of squares, and below this share of the target's they are noise. */
    private static final double NOISE = 1e-14;

    private final RankGoal goal;
    private final WorkBudget work;

    /** The gain per number of each step when it was last tried. Gains mostly fall, so a poor step is not tried again soon. */
    private final Map<List<Integer>, Double> lastGains = new HashMap<>();

    public RankGrowth(RankGoal goal, WorkBudget work) {
        this.goal = goal;
        this.work = work;
    }

    /** Grows each rank by a share at a time until the goal is reached, nothing helps, or the condition ends it. */
    public Iterate grow(Iterate start, double rate, Predicate<Iterate> goOn) {
        Iterate current = start;
        for (int stage = 0; stage < MAX_STAGES && !goal.isReachedBy(current) && goOn.test(current); stage++) {
            List<RankStep> steps = steps(current, goal.isNear(current) ? rate / 2 : rate);
            if (steps.isEmpty()) {
                break;
            }
            Iterate grown = work.sweep(current, take(current, steps), goal.isNear(current) ? 2 * SWEEPS : SWEEPS, 1e-4);
            if (goal.isOvershotBy(grown)
                    || (grown.error() >= current.error() && grown.numbers() <= current.numbers())) {
                break;
            }
            current = grown;
        }
        return current;
    }

    private List<Ranks> take(Iterate current, List<RankStep> steps) {
        List<Ranks> ranks = new ArrayList<>(current.ranks());
        double squares = 0;
        long numbers = 0;
        for (RankStep step : steps) {
            double needed = goal.shareNeeded(current, squares, numbers, step);
            if (step.gainPerNumber() < COMPETITIVE * steps.get(0).gainPerNumber() || needed <= 0) {
                break;
            }
            ranks.set(step.level(), RankStep.moved(ranks.get(step.level()), step.bonds(), needed));
            squares += step.squares();
            numbers += step.numbers();
        }
        return ranks;
    }

    /** The steps that help, best first. */
    private List<RankStep> steps(Iterate current, double rate) {
        Map<List<Integer>, int[]> candidates = new LinkedHashMap<>();
        for (int k = 0; k <= current.depth(); k++) {
            for (int[] increment : increments(current.ranks().get(k), rate)) {
                candidates.put(
                        List.of(
                                k,
                                Arrays.hashCode(Arrays.stream(increment)
                                        .map(Integer::signum)
                                        .toArray())),
                        increment);
            }
        }
        ToDoubleFunction<List<Integer>> expectedGain = key -> lastGains.getOrDefault(key, Double.POSITIVE_INFINITY);
        Map<Integer, MarginalGains> margins = new HashMap<>();
        List<RankStep> steps = new ArrayList<>();
        double best = 0;
        for (List<Integer> key : candidates.keySet().stream()
                .sorted(Comparator.comparingDouble(expectedGain).reversed())
                .toList()) {
            if (expectedGain.applyAsDouble(key) < COMPETITIVE * best) {
                // Growth elsewhere can raise the gain of a step, so its estimate rises until it is tried again.
                lastGains.put(key, Math.max(1.1 * expectedGain.applyAsDouble(key), 0.2 * best));
                continue;
            }
            RankStep step = margins.computeIfAbsent(key.get(0), k -> new MarginalGains(current, k, work))
                    .more(Objects.requireNonNull(candidates.get(key)));
            lastGains.put(key, step.gainPerNumber());
            if (step.squares()
                    > NOISE * current.objective().norm() * current.objective().norm()) {
                steps.add(step);
                best = Math.max(best, step.gainPerNumber());
            }
        }
        steps.sort(Comparator.comparingDouble(RankStep::gainPerNumber).reversed());
        return steps;
    }

    /** Each bond alone, and all at once where bonds may be holding each other back. */
    private static List<int[]> increments(Ranks ranks, double rate) {
        List<int[]> increments = new ArrayList<>(MarginalGains.increments(ranks, rate));
        if (ranks.size() > 2 || (ranks.size() == 2 && ranks.max() < 4)) {
            increments.add(IntStream.range(0, ranks.size())
                    .map(bond ->
                            increments.stream().mapToInt(one -> one[bond]).max().orElseThrow())
                    .toArray());
        }
        return increments;
    }
}
