package org.mrtf.multires;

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

/**
 * Grows ranks from nothing, always where more rank removes the most error per number stored, with sweeps between. Since
 * rank only arrives where the residual asks for it once the other levels have adapted, no level can swallow rank that
 * another would use better.
 */
final class RankGrowth {
    /** The share by which a rank grows in one step, far from the goal. */
    static final double USUAL_RATE = 0.5;

    /** A step is taken if it pays at least this share of what the best one pays. */
    private static final double COMPETITIVE = 0.5;

    private static final int MAX_STAGES = 200;
    private static final int SWEEPS = 2;

    /** Gains are differences of squares, and below this share of the target's they are noise. */
    private static final double NOISE = 1e-14;

    private final Goal goal;
    private final Effort effort;

    /** What each step of each level paid when it was last tried. Payoffs mostly fall, so a poor one is left untried. */
    private final Map<List<Integer>, Double> lastPayoffs = new HashMap<>();

    RankGrowth(Goal goal, Effort effort) {
        this.goal = goal;
        this.effort = effort;
    }

    /** Grows each rank by a share at a time until the goal is reached, nothing helps, or the condition ends it. */
    Iterate grow(Iterate start, double rate, Predicate<Iterate> goOn) {
        Iterate current = start;
        for (int stage = 0; stage < MAX_STAGES && !goal.isReachedBy(current) && goOn.test(current); stage++) {
            List<Margins.Step> steps = steps(current, goal.isNear(current) ? rate / 2 : rate);
            if (steps.isEmpty()) {
                break;
            }
            Iterate grown =
                    effort.sweep(current, take(current, steps), goal.isNear(current) ? 2 * SWEEPS : SWEEPS, 1e-4);
            if (goal.isOvershotBy(grown)
                    || (grown.error() >= current.error() && grown.numbers() <= current.numbers())) {
                break;
            }
            current = grown;
        }
        return current;
    }

    private List<Ranks> take(Iterate current, List<Margins.Step> steps) {
        List<Ranks> ranks = new ArrayList<>(current.ranks());
        double squares = 0;
        long numbers = 0;
        for (Margins.Step step : steps) {
            double needed = goal.shareNeeded(current, squares, numbers, step);
            if (step.payoff() < COMPETITIVE * steps.get(0).payoff() || needed <= 0) {
                break;
            }
            ranks.set(step.level(), Margins.moved(ranks.get(step.level()), step.bonds(), needed));
            squares += step.squares();
            numbers += step.numbers();
        }
        return ranks;
    }

    /** The steps that help, best first. */
    private List<Margins.Step> steps(Iterate current, double rate) {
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
        ToDoubleFunction<List<Integer>> hope = key -> lastPayoffs.getOrDefault(key, Double.POSITIVE_INFINITY);
        Map<Integer, Margins> margins = new HashMap<>();
        List<Margins.Step> steps = new ArrayList<>();
        double best = 0;
        for (List<Integer> key : candidates.keySet().stream()
                .sorted(Comparator.comparingDouble(hope).reversed())
                .toList()) {
            if (hope.applyAsDouble(key) < COMPETITIVE * best) {
                // Growth elsewhere can make a step pay again, so its record fades.
                lastPayoffs.put(key, Math.max(1.1 * hope.applyAsDouble(key), 0.2 * best));
                continue;
            }
            Margins.Step step = margins.computeIfAbsent(key.get(0), k -> new Margins(current, k, effort))
                    .more(Objects.requireNonNull(candidates.get(key)));
            lastPayoffs.put(key, step.payoff());
            if (step.squares()
                    > NOISE * current.objective().norm() * current.objective().norm()) {
                steps.add(step);
                best = Math.max(best, step.payoff());
            }
        }
        steps.sort(Comparator.comparingDouble(Margins.Step::payoff).reversed());
        return steps;
    }

    /** Each bond alone, and all at once where bonds may be holding each other back. */
    private static List<int[]> increments(Ranks ranks, double rate) {
        List<int[]> increments = new ArrayList<>(Margins.increments(ranks, rate));
        if (ranks.size() > 2 || (ranks.size() == 2 && ranks.max() < 4)) {
            increments.add(IntStream.range(0, ranks.size())
                    .map(bond ->
                            increments.stream().mapToInt(one -> one[bond]).max().orElseThrow())
                    .toArray());
        }
        return increments;
    }
}
