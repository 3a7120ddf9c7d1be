package org.example.ring;

import java.util.List;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/** The service that MRTF loads: it makes {@link Ring}s from nothing, from dense tensors and from files. */
public final class RingFormat implements BaseFormat {
    @Override
    public String id() {
        return "tensor-ring";
    }

    @Override
    public String description() {
        return "Tensor ring: a tensor train closed by a trace";
    }

    @Override
    public boolean supports(Shape shape) {
        return shape.modes() > 0;
    }

    @Override
    public Optimality optimality() {
        return Optimality.HEURISTIC;
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    @Override
    public BaseTensor zero(Shape shape) {
        return Ring.of(shape.modes(), k -> DenseTensor.zeros(Shape.of(1, shape.size(k), 1)));
    }

    @Override
    public Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        Fit fit = RingSvd.of(dense, truncation);
        if (fit.error() > truncation.tolerance()) {
            fit = fit.orBetter(RingAls.improve(fit, dense), truncation.tolerance(), dense.norm());
        }
        return fit.toApproximation();
    }

    @Override
    public BaseTensor fromParts(Shape shape, List<Part> parts) {
        if (!supports(shape) || parts.size() != shape.modes()) {
            throw new IllegalArgumentException(
                    "a ring of shape " + shape + " has one core for each mode, not " + parts.size());
        }
        return Ring.of(shape.modes(), k -> parts.get(k).require(Ring.partName(k), shape, Part.RANK, k, Part.RANK));
    }
}
