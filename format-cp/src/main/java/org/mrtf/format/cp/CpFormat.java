package org.mrtf.format.cp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;

/** Sums of weighted outer products, found by alternating least squares from an HOSVD start. */
public final class CpFormat implements BaseFormat {
    static final CpFormat INSTANCE = new CpFormat();

    @Override
    public String id() {
        return "cp";
    }

    @Override
    public String description() {
        return "canonical polyadic (CP-ALS); any number of modes";
    }

    @Override
    public BaseTensor zero(Shape shape) {
        return new CpTensor(
                new double[1],
                IntStream.range(0, shape.modes())
                        .mapToObj(mode -> Matrix.zeros(shape.intSize(mode), 1))
                        .toList());
    }

    @Override
    public Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        return CpTruncation.approximate(dense, truncation);
    }

    @Override
    public BaseTensor fromParts(Shape shape, List<Part> parts) {
        if (shape.modes() == 0 || parts.size() != shape.modes() + 1) {
            throw new IllegalArgumentException("a CP tensor of " + shape.modes()
                    + " modes has weights and a factor for each, not " + parts.size() + " parts");
        }
        double[] weights = parts.get(0).require("weights", shape, Part.RANK).toArray();
        List<Matrix> factors = new ArrayList<>();
        for (int mode = 0; mode < shape.modes(); mode++) {
            Matrix factor = Matrix.of(parts.get(mode + 1).require("factor_" + mode, shape, mode, Part.RANK), 1);
            if (factor.columns() != weights.length) {
                throw new IllegalArgumentException("factor_" + mode + " has rank " + factor.columns()
                        + ", but there are " + weights.length + " weights");
            }
            factors.add(factor);
        }
        return new CpTensor(weights, factors);
    }

    @Override
    public Optional<Refiner> refiner(
            Shape shape, @Nullable DenseTensor target, Ranks ranks, @Nullable BaseTensor start) {
        return Optional.of(new CpAls(shape, target, ranks.get(0), (CpTensor) start));
    }
}
