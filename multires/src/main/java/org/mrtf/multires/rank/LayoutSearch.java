package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    private static final double WORK_PER_TRIAL = 2.5e10;
    private static final double GROWTH_RATE = 0.7;

    private final DenseTensor sample;
    private final RankGoal goal;
    private final int depth;
    private final Map<LevelLayout, ScoredLayout> trials = new LinkedHashMap<>();

    public LayoutSearch(DenseTensor target, RankGoal whole, int depth) {
        sample = sample(target);
        goal = whole.forSample(sample.norm() / target.norm(), (double) sample.count() / target.count());
        this.depth = depth;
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

    /** The best layout of each variant, best first. */
    public List<ScoredLayout> search(
            List<BaseFormat> variants, List<Integer> batch, boolean batchIsFree, Progress progress) {
        tryAll(variants.stream().map(variant -> new LevelLayout(variant, batch)).toList());
        progress.report(0.3);
        if (batchIsFree && depth != 0) {
            for (int round = 0; round < 2; round++) {
                LevelLayout best = ranked().get(0).layout();
                tryAll(IntStream.range(0, batch.size())
                        .filter(mode -> best.batch().get(mode) > 1)
                        .limit(MAX_MODES_TRIED)
                        .mapToObj(mode -> best.withBatch(mode, 1))
                        .toList());
                progress.report(0.55 + 0.25 * round);
            }
            List<Integer> chosen = ranked().get(0).layout().batch();
            tryAll(ranked().stream()
                    .limit(3)
                    .map(trial -> new LevelLayout(trial.layout().format(), chosen))
                    .toList());
        }
        return ranked();
    }

    private List<ScoredLayout> ranked() {
        Set<BaseFormat> seen = new HashSet<>();
        return trials.values().stream()
                .sorted(Comparator.comparingDouble(ScoredLayout::score))
                .filter(trial -> seen.add(trial.layout().format()))
                .toList();
    }

    private void tryAll(List<LevelLayout> layouts) {
        List<LevelLayout> fresh =
                layouts.stream().filter(layout -> !trials.containsKey(layout)).toList();
        ScoredLayout[] results = new ScoredLayout[fresh.size()];
        Parallel.forEach(results.length, i -> results[i] = attempt(fresh.get(i)));
        Arrays.stream(results).forEach(trial -> trials.put(trial.layout(), trial));
    }

    private ScoredLayout attempt(LevelLayout layout) {
        try (Objective objective = new DenseObjective(sample, layout.grid(sample.shape(), depth))) {
            Iterate empty = Iterate.empty(objective, layout.format());
            WorkBudget work = WorkBudget.of(WORK_PER_TRIAL, empty);
            Iterate grown = new RankGrowth(goal, work)
                    .grow(empty, GROWTH_RATE, iterate -> work.left() > 0 && iterate.numbers() < sample.count());
            return new ScoredLayout(layout, goal.score(grown), grown.isMostlyCoarse());
        }
    }
}
