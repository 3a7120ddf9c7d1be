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

    /**
     * A step is taken if its gain per number is at least this share of the best step's. It is over a half, so
     * that a matrix's level does not take what the next coarser one holds for half the numbers.
     */
    private static final double COMPETITIVE = 0.55;

    /** A stage is meagre if the numbers rise by less than this share of the rate. It costs as much as any other. */
    private static final double MEAGRE = 0.2;

    /** The levels that grew in a meagre stage grow this many times as fast in the next. */
    private static final double HURRY = 3;

    private static final int MAX_STAGES = 200;
    private static final int SWEEPS = 2;

    /** Gains are differences of squares, and below this share of the target's they are noise. */
    private static final double NOISE = 1e-14;

    private final RankGoal goal;
    private final WorkBudget work;

    /** The gain per number of each step when it was last tried. Gains mostly fall, so a poor step is not tried again soon. */
    private final Map<List<Integer>, Double> lastGains = new HashMap<>();

    private Iterate current;
    private List<Integer> hurried = List.of();
    private double steepness = RankGoal.STEEPNESS;

    /** What the last stage removed over what its steps promised, which the sweeps add to. */
    private double realized = 1;

    public RankGrowth(Iterate start, RankGoal goal, WorkBudget work) {
        this.current = start;
        this.goal = goal;
        this.work = work;
    }

    Iterate current() {
        return current;
    }

    WorkBudget work() {
        return work;
    }

    /** The {@link RankGoal#score} that this growth has, or would have, just at a goal. */
    double score(RankGoal near) {
        return near.score(current, steepness);
    }

    /** Grows each rank by a share at a time until the goal is reached, nothing helps, or the condition ends it. */
    public Iterate grow(double rate, Predicate<Iterate> goOn) {
        for (int stage = 0; stage < MAX_STAGES && !goal.isReachedBy(current) && goOn.test(current); stage++) {
            boolean near = goal.isNear(current);
            double share = near ? rate / 2 : rate;
            Iterate before = current;
            List<RankStep> steps = steps(share);
            if (steps.isEmpty() || !take(steps, near ? 2 * SWEEPS : SWEEPS)) {
                break;
            }
            boolean meagre = (double) current.numbers() < (1 + MEAGRE * share) * (double) before.numbers();
            hurried = IntStream.rangeClosed(0, current.depth())
                    .filter(k -> meagre
                            && !current.ranks().get(k).equals(before.ranks().get(k)))
                    .boxed()
                    .toList();
        }
        return current;
    }

    /** Takes the best steps, as far as the goal needs them, and tells whether that helped. */
    private boolean take(List<RankStep> steps, int sweeps) {
        List<Ranks> ranks = new ArrayList<>(current.ranks());
        double squares = 0;
        long numbers = 0;
        for (RankStep step : steps) {
            double needed = goal.shareNeeded(current, realized * squares, numbers, step.times(realized));
            if (step.gainPerNumber() < COMPETITIVE * steps.get(0).gainPerNumber() || needed <= 0) {
                break;
            }
            ranks.set(step.level(), RankStep.moved(ranks.get(step.level()), step.bonds(), needed));
            squares += needed * step.squares();
            numbers += (long) Math.ceil(needed * (double) step.numbers());
        }
        Iterate grown = work.sweep(current, ranks, sweeps, 1e-4);
        if (goal.isOvershotBy(grown) || (grown.error() >= current.error() && grown.numbers() <= current.numbers())) {
            return false;
        }
        double removed = (current.error() - grown.error()) * (current.error() + grown.error());
        realized = Math.max(1, Math.min(2, removed / squares));
        double power = Math.log((double) grown.numbers() / (double) current.numbers())
                / Math.log(current.error() / grown.error());
        steepness = Double.isFinite(power) ? Math.max(1, Math.min(2 * RankGoal.STEEPNESS, power)) : steepness;
        current = grown;
        return true;
    }

    /** The steps that help, best first. */
    private List<RankStep> steps(double rate) {
        Map<List<Integer>, int[]> candidates = new LinkedHashMap<>();
        for (int k = 0; k <= current.depth(); k++) {
            for (int[] increment : increments(current.ranks().get(k), hurried.contains(k) ? HURRY * rate : rate)) {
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
