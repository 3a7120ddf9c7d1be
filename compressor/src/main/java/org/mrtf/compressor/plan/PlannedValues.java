package org.mrtf.compressor.plan;

import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;

/** The values that a plan is made for, and the array that holds them if the plan may overwrite it. */
public final class PlannedValues {
    final DenseTensor tensor;

    /** Empty if the values must be kept. */
    final double[] disposable;

    private PlannedValues(DenseTensor tensor, double[] disposable) {
        this.tensor = tensor;
        this.disposable = disposable;
    }

    public static PlannedValues kept(DenseTensor values) {
        return new PlannedValues(values, new double[0]);
    }

    /** Values that the caller will not read once a plan is made. */
    public static PlannedValues disposable(Shape shape, double[] values) {
        return new PlannedValues(DenseTensor.wrap(shape, values), values);
    }

    public DenseTensor tensor() {
        return tensor;
    }
}
