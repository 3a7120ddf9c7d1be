package org.mrtf.multires.rank;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.multires.solve.DenseObjective;
import org.mrtf.multires.solve.Iterate;
import org.mrtf.multires.solve.Objective;

/** Tries layouts on a sample of the array: each variant, then other batch sizes for the best, a mode at a time. */
public final class LayoutSearch {
    private static final int SAMPLE_VALUES = 1 << 18;
    private static final int SHORTEST_SAMPLED_MODE = 32;
    private static final int RUN_UNIT = 16;
    private static final int MAX_MODES_TRIED = 6;
    private static final int ROUNDS = 2;

    /** Layouts are tried this many at a time, so that the later ones can give up early. */
    private static final int AT_ONCE = 2;

    /** Scores scatter by about a tenth, so another batch size must beat this share of the score. */
    private static final double CLEARLY_BETTER = 0.85;

    /** A sample with less than this share of the entries can miss what matters most, such as the motion in a video. */
    private static final double SMALL_SAMPLE = 0.1;

    private static final double CLEARLY_BETTER_IF_SMALL = 0.6;

    private static final double WORK_PER_TRIAL = 2.5e10;

    /** Trials end at this many times the error, which halves their work and seldom changes their order. */
    private static final double LOOSENESS = 1.25;

    private static final double GROWTH_RATE = 0.7;

    private final DenseTensor sample;
    private final RankGoal goal;
    private final int depth;
    private final double clearlyBetter;
    private final Map<LevelLayout, Double> scores = new LinkedHashMap<>();

    public LayoutSearch(DenseTensor target, RankGoal whole, int depth) {
        sample = sample(target);
        goal = whole.forSample(sample.norm() / target.norm(), (double) sample.count() / target.count())
                .loosened(LOOSENESS);
        this.depth = depth;
        clearlyBetter = sample.count() < SMALL_SAMPLE * target.count() ? CLEARLY_BETTER_IF_SMALL : CLEARLY_BETTER;
    }

    /** A few evenly spread runs of each mode, since neighbours must stay neighbours for levels to show their worth. */
    private static DenseTensor sample(DenseTensor target) {
        Shape shape = target.shape();
        DenseTensor sample = target;
        int[] shortestFirst = IntStream.range(0, shape.modes())
                .boxed()
                .sorted(Comparator.comparingLong(shape::size))
                .mapToInt(mode -> mode)
                .toArray();
        for (int i = 0; i < shortestFirst.length; i++) {
            int size = shape.intSize(shortestFirst[i]);
            double share = Math.pow((double) SAMPLE_VALUES / sample.count(), 1.0 / (shape.modes() - i));
            int units = (int) Math.round(Math.max(SHORTEST_SAMPLED_MODE, share * size) / RUN_UNIT);
            if (units * RUN_UNIT < 0.8 * size) {
                int runs = units >= 16 ? 4 : units >= 4 ? 2 : 1;
                int run = units / runs * RUN_UNIT;
                int stride = size / runs;
                sample = sample.mapAxis(
                        shortestFirst[i],
                        ModeMap.select(
                                size,
                                IntStream.range(0, runs * run)
                                        .map(at -> at / run * stride + (stride - run) / 2 + at % run)
                                        .toArray()));
            }
        }
        return sample;
    }

    /** Every variant with the batch sizes that did best, the most promising first. */
    public List<LevelLayout> search(
            List<BaseFormat> variants, LevelLayout first, boolean batchIsFree, Progress progress) {
        tryAll(variants.stream().map(first::withFormat).toList());
        List<BaseFormat> ranked = variants.stream()
                .sorted(Comparator.comparingDouble(variant -> score(first.withFormat(variant))))
                .toList();
        LevelLayout best = first.withFormat(ranked.get(0));
        for (int round = 0; round < ROUNDS && batchIsFree && depth != 0; round++) {
            progress.report((round + 1.0) / (ROUNDS + 1));
            best = withOneModeLeftAlone(best);
        }
        return ranked.stream().map(best::withFormat).toList();
    }

    /** The layout with batch size 1 in the mode where that helps most, if it clearly helps anywhere. */
    private LevelLayout withOneModeLeftAlone(LevelLayout layout) {
        List<LevelLayout> changed = IntStream.range(0, layout.batch().size())
                .filter(mode -> layout.batch().get(mode) > 1)
                .limit(MAX_MODES_TRIED)
                .mapToObj(mode -> layout.withBatch(mode, 1))
                .toList();
        tryAll(changed);
        return changed.stream()
                .filter(other -> score(other) < clearlyBetter * score(layout))
                .min(Comparator.comparingDouble(this::score))
                .orElse(layout);
    }

    private double score(LevelLayout layout) {
        return Objects.requireNonNull(scores.get(layout));
    }

    private void tryAll(List<LevelLayout> layouts) {
        List<LevelLayout> fresh =
                layouts.stream().filter(layout -> !scores.containsKey(layout)).toList();
        for (int from = 0; from < fresh.size(); from += AT_ONCE) {
            List<LevelLayout> wave = fresh.subList(from, Math.min(fresh.size(), from + AT_ONCE));
            double limit = scores.values().stream().min(Double::compare).orElse(Double.POSITIVE_INFINITY);
            double[] results = new double[wave.size()];
            Parallel.forEach(results.length, i -> results[i] = attempt(wave.get(i), limit));
            IntStream.range(0, results.length).forEach(i -> scores.put(wave.get(i), results[i]));
        }
    }

    /** The score of a layout, which is extrapolated once it is certain to be worse than the limit. */
    private double attempt(LevelLayout layout, double limit) {
        try (Objective objective = new DenseObjective(sample, layout.grid(sample.shape(), depth))) {
            Iterate empty = Iterate.empty(objective, layout.format());
            WorkBudget work = WorkBudget.of(WORK_PER_TRIAL, empty);
            RankGrowth growth = new RankGrowth(empty, goal, work);
            growth.grow(
                    GROWTH_RATE,
                    iterate ->
                            work.left() > 0 && iterate.numbers() < sample.count() && !goal.cannotBeat(iterate, limit));
            return growth.score(goal);
        }
    }
}
