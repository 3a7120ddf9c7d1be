package org.mrtf.multires;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.multires.rank.LayoutComparison;
import org.mrtf.multires.rank.LayoutSearch;
import org.mrtf.multires.rank.LevelLayout;
import org.mrtf.multires.rank.RankBalance;
import org.mrtf.multires.rank.RankGoal;
import org.mrtf.multires.rank.RankGrowth;
import org.mrtf.multires.rank.ScoredLayout;
import org.mrtf.multires.rank.WorkBudget;
import org.mrtf.multires.solve.CompressedObjective;
import org.mrtf.multires.solve.Iterate;

/**
 * Chooses a format's variant, the depth, the batch sizes and every rank, to store the fewest numbers. It is immutable.
 *
 * <p>Layouts are compared on a sample. The best few are grown on the whole tensor, beside the plain format where levels
 * did not clearly pay, and the winner's ranks are then balanced. Work is counted, so the same input gives the same plan.
 */
public final class RankPlanner {
    /** The work for a whole plan, in rough multiplications: a fixed part, and a part for each entry. */
    private static final double WORK = 7.5e11;

    private static final double WORK_PER_ENTRY = 4e3;
    private static final int FINALISTS = 3;
    private static final int FINAL_ROUNDS = 9;
    private static final int FINAL_SWEEPS = 80;

    /** Growth judges by differences of squares, so below this relative error only the plain format is tried. */
    private static final double FINEST_GROWTH = 1e-6;

    /** A measure that differs more from the error is not in proportion to it. */
    private static final double MAX_CALIBRATION = 0.1;

    private final List<BaseFormat> formats;
    private final int depth;
    private final int[] batch;
    private final @Nullable Solver solver;
    private final Progress progress;

    private RankPlanner(List<BaseFormat> formats, int depth, int[] batch, @Nullable Solver solver, Progress progress) {
        this.formats = formats;
        this.depth = depth;
        this.batch = batch;
        this.solver = solver;
        this.progress = progress;
    }

    /** A planner that chooses among some formats and all their variants. */
    public static RankPlanner of(List<BaseFormat> formats) {
        if (formats.isEmpty()) {
            throw new IllegalArgumentException("a planner needs at least one format");
        }
        return new RankPlanner(List.copyOf(formats), -1, new int[0], null, Progress.NONE);
    }

    /** This planner with the depth fixed. */
    public RankPlanner withDepth(int fixed) {
        return new RankPlanner(formats, Grid.of(Shape.of(1), fixed, 1).depth(), batch, solver, progress);
    }

    /** This planner with the batch sizes fixed: one for all modes, or one for each. */
    public RankPlanner withBatch(int... fixed) {
        return new RankPlanner(formats, depth, fixed.clone(), solver, progress);
    }

    /** This planner with a solver that goes on from the planned tensor, at its ranks. A worse result is not kept. */
    public RankPlanner withSolver(Solver last) {
        return new RankPlanner(formats, depth, batch, last, progress);
    }

    /** This planner with a listener, which hears how much of the work is done and may cancel. */
    public RankPlanner withProgress(Progress listener) {
        return new RankPlanner(formats, depth, batch, solver, listener);
    }

    /** The fewest numbers within an absolute error. One below floating-point noise is not reached: check the result's. */
    public Approximation<MultiresTensor> withinError(DenseTensor target, double tolerance) {
        return plan(target, new RankGoal.WithinError(tolerance), null);
    }

    /**
     * The fewest numbers that pass the caller's own measure, such as the error once values are rounded and clamped.
     * The planner asks for it a few times, near the end. Check the result, which can still fall short.
     *
     * @param tolerance the absolute error at which the measure is expected to be 1
     * @param measure the share of the caller's allowance that a tensor uses
     */
    public Approximation<MultiresTensor> withinError(
            DenseTensor target, double tolerance, ToDoubleFunction<MultiresTensor> measure) {
        return plan(target, new RankGoal.WithinError(tolerance), measure);
    }

    /** The fewest numbers within an absolute error, without expanding the target if the planner has its format. */
    public Approximation<MultiresTensor> withinError(MultiresTensor target, double tolerance) {
        BaseFormat format =
                formats.stream().anyMatch(own -> own.id().equals(target.format().id()))
                        ? target.format()
                        : variants(target.shape()).get(0);
        Grid own = target.grid();
        Grid grid = own.depth() > 0 && batch.length == 0
                ? Grid.of(own.shape(), depth < 0 ? own.depth() : depth, own.batches())
                : new LevelLayout(format, batchFor(own.shape())).grid(own.shape(), depth);
        MultiresTensor aligned = Alignment.bring(target, MultiresTensor.zero(grid, format));
        Approximation<MultiresTensor> rounded = RankTruncation.within(aligned, tolerance);
        double norm = aligned.norm();
        if (!(tolerance > FINEST_GROWTH * norm && tolerance < norm)) {
            return trimmed(rounded);
        }
        RankGoal goal = new RankGoal.WithinError(tolerance / norm);
        Iterate empty = Iterate.empty(new CompressedObjective(aligned.scale(1 / norm)), format);
        WorkBudget work = WorkBudget.of(WORK / 4, empty);
        long limit = rounded.tensor().numbers();
        Iterate grown = new RankGrowth(goal, work)
                .grow(empty, RankGrowth.USUAL_RATE, iterate -> work.left() > 0 && iterate.numbers() < limit);
        Iterate result = goal.isReachedBy(grown) ? finish(grown, goal, work) : grown;
        return trimmed(
                goal.accepts(result) && result.numbers() < limit
                        ? new Approximation<>(result.toTensor().scale(norm), result.error() * norm)
                        : rounded);
    }

    /** The least error with at most the given count of numbers. */
    public Approximation<MultiresTensor> withinNumbers(DenseTensor target, long numbers) {
        return plan(target, new RankGoal.WithinNumbers(numbers), null);
    }

    private List<BaseFormat> variants(Shape shape) {
        List<BaseFormat> variants = formats.stream()
                .filter(format -> format.supports(shape))
                .flatMap(format -> format.variants(shape).stream())
                .toList();
        if (variants.isEmpty()) {
            Solver.requireSupport(formats.get(0), shape);
        }
        return variants;
    }

    private List<Integer> batchFor(Shape shape) {
        int[] sizes = batch.length > 0
                ? Grid.of(shape, 0, batch).batches()
                : IntStream.range(0, shape.modes())
                        .map(mode -> shape.size(mode) > 1 ? 2 : 1)
                        .toArray();
        return Arrays.stream(sizes).boxed().toList();
    }

    private Approximation<MultiresTensor> plan(
            DenseTensor target, RankGoal goal, @Nullable ToDoubleFunction<MultiresTensor> measure) {
        Shape shape = target.shape();
        List<BaseFormat> variants = variants(shape);
        double norm = target.norm();
        LevelLayout first = new LevelLayout(variants.get(0), batchFor(shape));
        if (norm == 0 || goal.tolerance() >= norm) {
            return trimmed(new Approximation<>(MultiresTensor.zero(first.grid(shape, depth), first.format()), norm));
        }
        boolean growable = !(goal.tolerance() < FINEST_GROWTH * norm);
        List<ScoredLayout> trials = growable
                ? new LayoutSearch(target, goal, depth)
                        .search(variants, first.batch(), batch.length == 0, progress.between(0, 0.2))
                : List.of(new ScoredLayout(first, 0, false));
        LayoutComparison comparison = new LayoutComparison(
                target, goal, depth, WORK + WORK_PER_ENTRY * target.count(), progress.between(0.2, 1));
        try (comparison) {
            for (ScoredLayout trial : finalists(trials)) {
                boolean close =
                        trial.score() <= LayoutComparison.CLOSE * trials.get(0).score();
                comparison.enter(trial, growable, (close || !comparison.levelsPay()) && comparison.hasRoom());
            }
            Iterate winner = comparison.winner();
            if (!growable) {
                return trimmed(winner.toResult());
            }
            Iterate finished =
                    finish(winner, measure == null ? goal : calibrated(goal, winner, measure), comparison.work());
            for (int attempt = 0;
                    measure != null && attempt < 2 && measure.applyAsDouble(finished.toTensor()) > 1;
                    attempt++) {
                finished =
                        new RankBalance(calibrated(goal, finished, measure), comparison.work(), 0, 0).balance(finished);
            }
            return trimmed(finished.toResult());
        }
    }

    /** The best few layouts of each format, taking turns, since a sample's small sides favour some formats. */
    static List<ScoredLayout> finalists(List<ScoredLayout> ranked) {
        Collection<List<ScoredLayout>> byFormat = ranked.stream()
                .collect(Collectors.groupingBy(
                        trial -> trial.layout().format().id(), LinkedHashMap::new, Collectors.toList()))
                .values();
        return IntStream.range(0, FINALISTS)
                .boxed()
                .flatMap(place ->
                        byFormat.stream().filter(own -> place < own.size()).map(own -> own.get(place)))
                .toList();
    }

    /** The goal at which a measure would be just under 1, if it keeps its present proportion to the error. */
    private static RankGoal calibrated(RankGoal goal, Iterate near, ToDoubleFunction<MultiresTensor> measure) {
        double ratio = near.error() / measure.applyAsDouble(near.toTensor()) / goal.tolerance();
        return Math.abs(ratio - 1) < MAX_CALIBRATION
                ? new RankGoal.WithinError(goal.tolerance() * ratio * (1 - 5e-5))
                : goal;
    }

    private Iterate finish(Iterate start, RankGoal goal, WorkBudget work) {
        Iterate balanced = new RankBalance(goal, work, FINAL_ROUNDS, FINAL_SWEEPS).balance(start);
        Iterate solved = solver == null ? balanced : solver.solve(balanced, balanced.ranks());
        progress.report(1);
        return solved.error() < balanced.error() && solved.numbers() <= balanced.numbers() ? solved : balanced;
    }

    /** Drops empty coarse levels, unless the depth was given. */
    private Approximation<MultiresTensor> trimmed(Approximation<MultiresTensor> result) {
        MultiresTensor tensor = result.tensor();
        Grid grid = tensor.grid();
        int first = 0;
        while (depth < 0 && first < grid.depth() && tensor.levels().get(first).isEmpty()) {
            first++;
        }
        return new Approximation<>(
                MultiresTensor.of(
                        grid.resized(grid.shape(), grid.depth() - first, grid.batches()),
                        tensor.format(),
                        tensor.levels().subList(first, grid.depth() + 1)),
                result.error());
    }
}
