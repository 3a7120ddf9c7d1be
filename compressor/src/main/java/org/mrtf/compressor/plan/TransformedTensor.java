package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.api.Shape;
import org.mrtf.codec.EncodedPart;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** A tensor after its format has handed over its parts at one step. The deferred ones can still take any step. */
final class TransformedTensor {
    final double step;

    private final Grid grid;
    private final BaseFormat format;
    private final List<SortedMap<Integer, Slot>> levels = new ArrayList<>();
    private final List<Slot> slots = new ArrayList<>();

    TransformedTensor(MultiresTensor tensor, double step, ChosenTransforms transforms) {
        this.step = step;
        this.grid = tensor.grid();
        this.format = tensor.format();
        for (int k = 0; k <= grid.depth(); k++) {
            // Each value of a level stands for a whole cell of the finest.
            double weight = 1;
            for (int mode = 0; mode < grid.shape().modes(); mode++) {
                weight *= Math.sqrt((double) grid.shape().size(mode)
                        / (double) grid.shape(k).size(mode));
            }
            LevelQuantizer quantizer = new LevelQuantizer(weight, transforms);
            tensor.levels().get(k).ifPresent(level -> level.quantize(quantizer));
            levels.add(quantizer.parts);
            slots.addAll(quantizer.parts.values());
        }
    }

    /** The share of the numbers that are in deferred parts. */
    double deferredShare() {
        double deferred = 0;
        double all = 0;
        for (Slot slot : slots) {
            all += (double) slot.shape.count();
            deferred += slot.settled ? 0 : (double) slot.shape.count();
        }
        return deferred == all ? 1 : deferred / all;
    }

    /** About the squared error at a step: of this draft, or else of a new one. */
    double estimateSquaredError(double other, boolean anew) {
        double sum = 0;
        for (Slot slot : slots) {
            double own = (slot.settled && !anew ? step : other) / slot.weight;
            sum += slot.weight * slot.weight * slot.coefficients.estimateSquaredError(own);
        }
        return sum;
    }

    /** Quantises the deferred parts. Without a measure nothing is decoded, and the error is an estimate. */
    QuantizedTensor finish(double other, double lost, @Nullable Function<MultiresTensor, Measurement> measure) {
        double squaredError = lost * lost;
        List<List<EncodedPart>> encoded = new ArrayList<>();
        List<Optional<BaseTensor>> decoded = new ArrayList<>();
        for (int k = 0; k < levels.size(); k++) {
            List<EncodedPart> stored = new ArrayList<>();
            List<Part> read = new ArrayList<>();
            for (Slot slot : levels.get(k).values()) {
                Coefficients.Outcome outcome = slot.quantize(other, measure != null);
                squaredError += slot.weight * slot.weight * outcome.squaredError();
                stored.add(EncodedPart.quantized(slot.name, slot.roles, slot.shape, outcome.part()));
                if (measure != null) {
                    read.add(new Part(slot.name, slot.roles, DenseTensor.wrap(slot.shape, slot.decoded)));
                }
            }
            encoded.add(stored);
            decoded.add(read.isEmpty() ? Optional.empty() : Optional.of(format.fromParts(grid.shape(k), read)));
        }
        Measurement error = measure == null
                ? Measurement.of(Math.sqrt(squaredError))
                : measure.apply(MultiresTensor.of(grid, format, decoded));
        return new QuantizedTensor(grid, format, encoded, error);
    }

    /** Drops the decoded values of the deferred parts, which the next trial would overwrite. */
    void releaseScratch() {
        for (Slot slot : slots) {
            slot.decoded = slot.settled ? slot.decoded : new double[0];
        }
    }

    /** One part. It keeps its coefficients and not its values, which may be as large as the array. */
    private static final class Slot {
        final String name;
        final List<Integer> roles;
        final Shape shape;
        final Coefficients coefficients;
        final double weight;
        boolean settled;
        double[] decoded = new double[0];

        private Coefficients.@Nullable Outcome last;

        Slot(Part part, Coefficients coefficients, double weight) {
            this.name = part.name();
            this.roles = part.roles();
            this.shape = part.shape();
            this.coefficients = coefficients;
            this.weight = weight;
        }

        Coefficients.Outcome quantize(double step, boolean decode) {
            if (settled && last != null) {
                return last;
            }
            if (decode && decoded.length == 0) {
                decoded = new double[DenseTensor.countOf(shape)];
            }
            last = decode ? coefficients.quantize(step / weight, decoded) : coefficients.quantize(step / weight);
            return last;
        }
    }

    private final class LevelQuantizer implements Quantizer {
        final SortedMap<Integer, Slot> parts = new TreeMap<>();

        private final double weight;
        private final ChosenTransforms transforms;

        LevelQuantizer(double weight, ChosenTransforms transforms) {
            this.weight = weight;
            this.transforms = transforms;
        }

        @Override
        public double step() {
            return step / weight;
        }

        @Override
        public DenseTensor quantize(int position, Part part, List<double[]> weights) {
            Slot slot = add(position, part, weights);
            slot.quantize(step, true);
            slot.settled = true;
            return DenseTensor.wrap(slot.shape, slot.decoded);
        }

        @Override
        public void defer(int position, Part part, List<double[]> weights) {
            add(position, part, weights);
        }

        private Slot add(int position, Part part, List<double[]> weights) {
            boolean fits = weights.size() == part.shape().modes() && !parts.containsKey(position);
            for (int axis = 0; fits && axis < weights.size(); axis++) {
                double[] own = weights.get(axis);
                fits = (own.length == 0 || own.length == part.shape().size(axis))
                        && Arrays.stream(own).allMatch(value -> value >= 0 && Double.isFinite(value));
            }
            if (!fits) {
                throw new IllegalArgumentException("format " + format.id() + " handed over part " + part.name()
                        + " twice, or with weights that do not fit it");
            }
            Slot slot = new Slot(
                    part, Coefficients.of(part.values(), transforms.of(part, weights, step()), weights), weight);
            parts.put(position, slot);
            return slot;
        }
    }
}
