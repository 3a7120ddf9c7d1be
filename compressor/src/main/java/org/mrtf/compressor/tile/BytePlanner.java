package org.mrtf.compressor.tile;

import java.util.List;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.RankPlanner;
import org.mrtf.multires.Solver;

/** Plans for bytes by counting float32 numbers, until the quantised encoding takes its place. */
record BytePlanner(RankPlanner planner) {
    static BytePlanner of(List<BaseFormat> formats) {
        return new BytePlanner(RankPlanner.of(formats));
    }

    BytePlanner withSolver(Solver solver) {
        return new BytePlanner(planner.withSolver(solver));
    }

    BytePlanner withDepth(int depth) {
        return new BytePlanner(planner.withDepth(depth));
    }

    BytePlanner withBatch(int... batch) {
        return new BytePlanner(planner.withBatch(batch));
    }

    BytePlanner withProgress(Progress progress) {
        return new BytePlanner(planner.withProgress(progress));
    }

    BytePlanner withWholeNumbers() {
        return this;
    }

    BytePlan plan(DenseTensor values, double error) {
        return new BytePlan(planner, values);
    }

    QuantizedTensor withinBytes(DenseTensor values, long bytes) {
        return new QuantizedTensor(
                planner.withinNumbers(values, Math.max(1, bytes / 4)).tensor(), 0);
    }

    static QuantizedTensor quantize(MultiresTensor tensor, double error) {
        return new QuantizedTensor(tensor, 1e-6 * tensor.norm());
    }
}
