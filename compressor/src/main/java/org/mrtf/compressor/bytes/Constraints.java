package org.mrtf.compressor.bytes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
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

    boolean allowsLevels() {
        return depth != 0;
    }

    boolean asksForLevels() {
        return depth > 0 || (depth < 0 && !batch.isEmpty());
    }

    /** A tensor of the base format as the finest level of the wanted grid, under levels that are empty. */
    MultiresTensor place(BaseTensor finest) {
        if (depth <= 0) {
            return MultiresTensor.of(finest);
        }
        List<Optional<BaseTensor>> levels = new ArrayList<>(Collections.nCopies(depth, Optional.empty()));
        levels.add(Optional.of(finest));
        Grid grid = Grid.of(finest.shape(), depth, batch.isEmpty() ? new int[] {2} : batchSizes());
        return MultiresTensor.of(grid, finest.format(), levels);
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
