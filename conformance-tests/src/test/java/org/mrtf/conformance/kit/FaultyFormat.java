package org.mrtf.conformance.kit;

import java.util.Arrays;
import java.util.List;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/** A tensor train behind only the required methods of the SPI, with one fault or none. */
record FaultyFormat(Fault fault) implements BaseFormat {
    enum Fault {
        NONE,
        AVE_SUMS,
        RAGGED_CELL,
        IGNORES_TOLERANCE
    }

    private static final BaseFormat TT = BaseFormats.installed().get("tt");

    @Override
    public String id() {
        return "faulty";
    }

    @Override
    public BaseTensor zero(Shape shape) {
        return wrap(TT.zero(shape));
    }

    @Override
    public Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation) {
        return wrap(TT.approximate(dense, truncation));
    }

    @Override
    public BaseTensor fromParts(Shape shape, List<Part> parts) {
        return wrap(TT.fromParts(shape, parts));
    }

    BaseTensor wrap(BaseTensor train) {
        return new Tensor(this, train);
    }

    private Approximation<BaseTensor> wrap(Approximation<BaseTensor> result) {
        return new Approximation<>(wrap(result.tensor()), result.error());
    }

    /** Spoils the maps that look like ave: those that shorten a mode, with rows that are means. */
    private ModeMap spoil(ModeMap map) {
        int inputs = map.inputSize();
        DenseTensor matrix = DenseTensor.generate(Shape.of(inputs, inputs), at -> at[0] == at[1] ? 1 : 0)
                .mapAxis(0, map);
        double sum = Arrays.stream(matrix.toArray()).sum();
        if (map.outputSize() >= inputs || Math.abs(sum - map.outputSize()) > 1e-12) {
            return map;
        }
        return ModeMap.of(DenseTensor.generate(matrix.shape(), at -> {
            double weight = matrix.get(at);
            if (weight == 0) {
                return weight;
            }
            return fault == Fault.AVE_SUMS ? 1 : matrix.get(0, 0);
        }));
    }

    private record Tensor(FaultyFormat format, BaseTensor train) implements BaseTensor {
        @Override
        public Shape shape() {
            return train.shape();
        }

        @Override
        public Ranks ranks() {
            return train.ranks();
        }

        @Override
        public List<Part> parts() {
            return train.parts();
        }

        @Override
        public DenseTensor toDense() {
            return train.toDense();
        }

        @Override
        public BaseTensor add(BaseTensor other) {
            return format.wrap(train.add(((Tensor) other).train));
        }

        @Override
        public BaseTensor scale(double factor) {
            return format.wrap(train.scale(factor));
        }

        @Override
        public BaseTensor hadamard(BaseTensor other) {
            return format.wrap(train.hadamard(((Tensor) other).train));
        }

        @Override
        public double inner(BaseTensor other) {
            return train.inner(((Tensor) other).train);
        }

        @Override
        public BaseTensor mapMode(int mode, ModeMap map) {
            boolean spoilt = format.fault == Fault.AVE_SUMS || format.fault == Fault.RAGGED_CELL;
            return format.wrap(train.mapMode(mode, spoilt ? format.spoil(map) : map));
        }

        @Override
        public Approximation<BaseTensor> round(Truncation truncation) {
            return format.wrap(train.round(
                    format.fault == Fault.IGNORES_TOLERANCE
                            ? new Truncation(truncation.ranks(), 0.5 * train.norm())
                            : truncation));
        }
    }
}
