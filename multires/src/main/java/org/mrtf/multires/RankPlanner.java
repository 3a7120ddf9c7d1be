package org.mrtf.multires;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;

/** Chooses format variant, depth, batch sizes and every rank, to store the fewest numbers. It is immutable. */
public final class RankPlanner {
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

    public RankPlanner withDepth(int fixed) {
        return new RankPlanner(formats, Grid.of(Shape.of(1), fixed, 1).depth(), batch, solver, progress);
    }

    /** This planner with the batch sizes fixed: one for all modes, or one for each. */
    public RankPlanner withBatch(int... fixed) {
        return new RankPlanner(formats, depth, fixed.clone(), solver, progress);
    }

    /** This planner with the solver that does the last sweeps, once the ranks are chosen. */
    public RankPlanner withSolver(Solver last) {
        return new RankPlanner(formats, depth, batch, last, progress);
    }

    public RankPlanner withProgress(Progress listener) {
        return new RankPlanner(formats, depth, batch, solver, listener);
    }

    /** The fewest numbers within an absolute error. One below floating-point noise is not reached: check the result's. */
    public Approximation<MultiresTensor> withinError(DenseTensor target, double tolerance) {
        return plan(target, new Goal.WithinError(tolerance));
    }

    /** The least error with at most the given count of numbers. */
    public Approximation<MultiresTensor> withinNumbers(DenseTensor target, long numbers) {
        return plan(target, new Goal.WithinNumbers(numbers));
    }

    /** The fewest numbers within an absolute error, without expanding the target if the planner has its format. */
    public Approximation<MultiresTensor> withinError(MultiresTensor target, double tolerance) {
        BaseFormat format =
                formats.stream().anyMatch(own -> own.id().equals(target.format().id()))
                        ? target.format()
                        : formats.get(0);
        Grid grid = Grid.of(
                target.shape(),
                depth < 0 ? target.grid().depth() : depth,
                batch.length > 0 ? batch : target.grid().batches());
        return Rounding.within(Alignment.bring(target, MultiresTensor.zero(grid, format)), tolerance);
    }

    private Approximation<MultiresTensor> plan(DenseTensor target, Goal goal) {
        BaseFormat format = formats.stream()
                .filter(f -> f.supports(target.shape()))
                .findFirst()
                .orElseThrow();
        Grid grid = Grid.of(target.shape(), depth < 0 ? 4 : depth, batch.length > 0 ? batch : new int[] {2});
        try (Objective objective = new DenseObjective(target, grid)) {
            return new RankGrowth(goal, 0.25, 3, progress)
                    .grow(Iterate.empty(objective, format), Long.MAX_VALUE)
                    .toResult();
        }
    }
}
