package org.mrtf.compressor.tile;

import org.mrtf.api.DenseTensor;
import org.mrtf.compressor.bytes.BytePlanner;
import org.mrtf.compressor.bytes.QuantizedTensor;

/** Splits the work of a bound on every cell between a quantised tensor and its corrections. */
final class CorrectionBalance {
    private CorrectionBalance() {}

    static QuantizedTensor best(BytePlanner planner, DenseTensor values, double halfStep) {
        double aim = 0.5 * halfStep * Math.sqrt(values.count());
        return planner.plan(values, aim).within(aim);
    }
}
