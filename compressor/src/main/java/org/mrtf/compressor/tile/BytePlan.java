package org.mrtf.compressor.tile;

import java.util.function.ToDoubleFunction;
import org.mrtf.api.DenseTensor;
import org.mrtf.multires.RankPlanner;

record BytePlan(RankPlanner planner, DenseTensor values) {
    QuantizedTensor within(double error) {
        return new QuantizedTensor(planner.withinError(values, error).tensor(), error);
    }

    QuantizedTensor within(double error, ToDoubleFunction<DenseTensor> measure) {
        return within(error);
    }
}
