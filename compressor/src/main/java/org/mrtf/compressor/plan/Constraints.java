package org.mrtf.compressor.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.multires.Grid;
import org.mrtf.multires.RankPlanner;
import org.mrtf.multires.Solver;

/**
 * What the user has fixed.
 *
 * @param formats those to choose from, the most likely first
 * @param depth negative if it is free
 * @param batch empty if it is free
 * @param solver for several levels, if one was named
 */
record Constraints(
        List<BaseFormat> formats,
        int depth,
        List<Integer> batch,
        @Nullable Solver solver) {

    List<BaseFormat> formatsFor(Shape shape) {
        List<BaseFormat> able =
                formats.stream().filter(format -> format.supports(shape)).toList();
        if (able.isEmpty()) {
            throw new MrtfException(
                    "format " + formats.get(0).id() + " cannot store shape " + shape + "; choose another format");
        }
        return able;
    }

    /** Whether batch sizes were given without a depth, which asks the planner to try levels. */
    boolean asksForLevels() {
        return depth < 0 && !batch.isEmpty();
    }

    /** The grid of the given depth, or else that of one level. */
    Grid givenGrid(Shape shape) {
        return depth <= 0 ? Grid.plain(shape) : Grid.of(shape, depth, batch.isEmpty() ? new int[] {2} : batchSizes());
    }

    RankPlanner rankPlanner(List<BaseFormat> able) {
        RankPlanner planner = RankPlanner.of(able);
        planner = solver == null ? planner : planner.withSolver(solver);
        planner = depth < 0 ? planner : planner.withDepth(depth);
        return batch.isEmpty() ? planner : planner.withBatch(batchSizes());
    }

    private int[] batchSizes() {
        return batch.stream().mapToInt(Integer::intValue).toArray();
    }
}
