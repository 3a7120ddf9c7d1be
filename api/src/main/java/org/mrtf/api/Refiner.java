package org.mrtf.api;

import java.util.List;

/** Improves one level, step by step, while the other levels change. It belongs to one thread at a time. */
public interface Refiner extends AutoCloseable {
    /**
     * Moves the previous result towards the dense target minus the sum of some terms, as one pass of alternating least
     * squares does. The terms have the target's shape and the refiner's format.
     */
    Step refine(List<BaseTensor> subtracted);

    @Override
    default void close() {}

    /**
     * The result of a step.
     *
     * @param tensor the improved tensor
     * @param innerWithTarget its inner product with the dense target, from which solvers get the error
     */
    record Step(BaseTensor tensor, double innerWithTarget) {}
}
