package org.mrtf.multires;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.multires.rank.Calibration;
import org.mrtf.multires.rank.DensePlan;
import org.mrtf.multires.rank.LayoutSearch;
import org.mrtf.multires.rank.LevelLayout;
import org.mrtf.multires.rank.RankBalance;
import org.mrtf.multires.rank.RankGoal;
import org.mrtf.multires.rank.RankGrowth;
import org.mrtf.multires.rank.WorkBudget;
import org.mrtf.multires.solve.CompressedObjective;
import org.mrtf.multires.solve.Iterate;

/**
 * Chooses a format's variant, the depth, the batch sizes, the kinds of ext if asked, and every rank, to store the fewest
 * numbers. It is immutable.
 *
 * <p>Batch sizes are compared on a sample, and the most promising variants on the whole tensor. The winner's ranks are
 * grown and then balanced, and the plain format competes last. Work is counted, so the same input gives the same plan.
 */
public final class RankPlanner {
    /** The work for a compressed target, in rough multiplications. */
    private static final double COMPRESSED_WORK = 1.9e11;

    /** Growth judges by differences of squares, so below this relative error only the plain format is tried. */
    private static final double FINEST_GROWTH = 1e-6;

    private final List<BaseFormat> formats;
    private final int depth;
    private final int[] batch;
    private final ExtKind[] ext;
    private final @Nullable Solver solver;
    private final Progress progress;

    private RankPlanner(
            List<BaseFormat> formats,
            int depth,
            int[] batch,
            ExtKind[] ext,
            @Nullable Solver solver,
            Progress progress) {
        this.formats = formats;
        this.depth = depth;
        this.batch = batch;
        this.ext = ext;
        this.solver = solver;
        this.progress = progress;
    }

    /** A planner that chooses among some formats and all their variants. */
    public static RankPlanner of(List<BaseFormat> formats) {
        if (formats.isEmpty()) {
            throw new IllegalArgumentException("a planner needs at least one format");
        }
        return new RankPlanner(List.copyOf(formats), -1, new int[0], new ExtKind[0], null, Progress.NONE);
    }

    /** This planner with the depth fixed. At a depth above 0 it uses the levels even where the plain format is smaller. */
    public RankPlanner withDepth(int fixed) {
        return new RankPlanner(formats, Grid.of(Shape.of(1), fixed, 1).depth(), batch, ext, solver, progress);
    }

    /** This planner with the batch sizes fixed: one for all modes, or one for each. */
    public RankPlanner withBatch(int... fixed) {
        return new RankPlanner(formats, depth, fixed.clone(), ext, solver, progress);
    }

    /**
     * This planner with one kind of ext for all modes, or one for each. It chooses the kind itself for a mode that has
     * {@link ExtKind#AUTO}. The default is {@link ExtKind#BLOCK}, except that a target with levels keeps its own.
     */
    public RankPlanner withExt(ExtKind... kinds) {
        return new RankPlanner(formats, depth, batch, kinds.clone(), solver, progress);
    }

    /** This planner with a solver that goes on from the planned tensor, at its ranks. A worse result is not kept. */
    public RankPlanner withSolver(Solver last) {
        return new RankPlanner(formats, depth, batch, ext, last, progress);
    }

    /** This planner with a listener, which hears how much of the work is done and may cancel. */
    public RankPlanner withProgress(Progress listener) {
        return new RankPlanner(formats, depth, batch, ext, solver, listener);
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
        Grid grid = gridFor(target, format);
        MultiresTensor aligned = Alignment.bring(target, MultiresTensor.zero(grid, format));
        Approximation<MultiresTensor> rounded = RankTruncation.within(aligned, tolerance);
        double norm = aligned.norm();
        if (!(tolerance > FINEST_GROWTH * norm && tolerance < norm)) {
            return trimmed(rounded);
        }
        RankGoal goal = new RankGoal.WithinError(tolerance / norm);
        Iterate empty = Iterate.empty(new CompressedObjective(aligned.scale(1 / norm)), format);
        WorkBudget work = WorkBudget.of(COMPRESSED_WORK, empty);
        long limit = rounded.tensor().numbers();
        Iterate grown = new RankGrowth(empty, goal, work)
                .grow(RankGrowth.USUAL_RATE, iterate -> work.left() > 0 && iterate.numbers() < limit);
        Iterate result = goal.isReachedBy(grown) ? solved(new RankBalance(goal, work).balance(grown)) : grown;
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

    private Grid gridFor(MultiresTensor target, BaseFormat format) {
        Grid own = target.grid();
        Grid grid = own.depth() > 0 && batch.length == 0
                ? Grid.of(own.shape(), depth < 0 ? own.depth() : depth, own.batches())
                : blocks(own.shape(), format).grid(own.shape(), depth);
        return grid.withExtFor(target, ext.length > 0 ? ext : own.extKinds().toArray(ExtKind[]::new));
    }

    /** The layout that the search starts from, with blocks in every mode. */
    private LevelLayout blocks(Shape shape, BaseFormat format) {
        int[] sizes = batch.length > 0
                ? Grid.of(shape, 0, batch).batches()
                : IntStream.range(0, shape.modes())
                        .map(mode -> shape.size(mode) > 1 ? 2 : 1)
                        .toArray();
        return new LevelLayout(format, Arrays.stream(sizes).boxed().toList(), List.of(ExtKind.BLOCK));
    }

    private Approximation<MultiresTensor> plan(
            DenseTensor target, RankGoal goal, @Nullable ToDoubleFunction<MultiresTensor> measure) {
        Shape shape = target.shape();
        List<BaseFormat> variants = variants(shape);
        double norm = target.norm();
        LevelLayout blocks = blocks(shape, variants.get(0));
        Grid deepest = ext.length == 0
                ? blocks.grid(shape, depth)
                : blocks.grid(shape, depth).withExtFor(target, ext);
        if (norm == 0 || goal.tolerance() >= norm) {
            return trimmed(new Approximation<>(MultiresTensor.zero(deepest, blocks.format()), norm));
        }
        if (goal.tolerance() < FINEST_GROWTH * norm) {
            try (DensePlan plan = new DensePlan(target, depth < 0 ? Grid.plain(shape) : deepest, variants, progress)) {
                return (depth > 0 ? plan.pyramid(blocks.format(), goal.tolerance()) : plan.plain(goal.tolerance()))
                        .toResult();
            }
        }
        LevelLayout first = new LevelLayout(blocks.format(), blocks.batch(), deepest.extKinds());
        List<LevelLayout> ranked = new LayoutSearch(target, goal, depth)
                .search(variants, first, batch.length == 0, progress.between(0, 0.15));
        try (DensePlan plan = new DensePlan(
                target,
                ranked.get(0).grid(shape, depth),
                ranked.stream().map(LevelLayout::format).toList(),
                progress.between(0.15, 1))) {
            Iterate best = plan.best(new Calibration(goal, measure), batch.length == 0, depth > 0);
            return trimmed(solved(best).toResult());
        }
    }

    private Iterate solved(Iterate balanced) {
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
