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
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.EncodedPart;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/**
 * A tensor whose parts are transformed, ready to be quantised. Its format has had some parts quantised at once, to fit
 * the others to them; those others are deferred, and can still take any step.
 */
final class TransformedTensor {
    final double step;

    private final Grid grid;
    private final BaseFormat format;
    private final List<SortedMap<Integer, TransformedPart>> levels = new ArrayList<>();
    private final List<TransformedPart> allParts = new ArrayList<>();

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
            allParts.addAll(quantizer.parts.values());
        }
    }

    /** The share of the numbers that are in deferred parts. */
    double deferredShare() {
        double deferred = 0;
        double all = 0;
        for (TransformedPart entry : allParts) {
            all += (double) entry.shape.count();
            deferred += entry.fixed ? 0 : (double) entry.shape.count();
        }
        return deferred == all ? 1 : deferred / all;
    }

    /** About the squared error at a step: with the parts that are quantised already as they are, or else quantised anew. */
    double estimateSquaredError(double other, boolean anew) {
        double sum = 0;
        for (TransformedPart entry : allParts) {
            double own = (entry.fixed && !anew ? step : other) / entry.weight;
            sum += entry.weight * entry.weight * entry.coefficients.estimateSquaredError(own);
        }
        return sum;
    }

    /** Quantises the deferred parts. Without a measure nothing is decoded, and the error is an estimate. */
    QuantizedTensor finish(
            double other, double truncationError, @Nullable Function<MultiresTensor, Measurement> measure) {
        double squaredError = truncationError * truncationError;
        List<List<EncodedPart>> encoded = new ArrayList<>();
        List<Optional<BaseTensor>> decoded = new ArrayList<>();
        for (int k = 0; k < levels.size(); k++) {
            List<EncodedPart> stored = new ArrayList<>();
            List<Part> read = new ArrayList<>();
            for (TransformedPart entry : levels.get(k).values()) {
                Coefficients.Outcome outcome = entry.quantize(other, measure != null);
                squaredError += entry.weight * entry.weight * outcome.squaredError();
                stored.add(EncodedPart.quantized(entry.name, entry.roles, entry.shape, outcome.part()));
                if (measure != null) {
                    read.add(new Part(entry.name, entry.roles, DenseTensor.wrap(entry.shape, entry.decoded)));
                }
            }
            encoded.add(stored);
            decoded.add(read.isEmpty() ? Optional.empty() : Optional.of(format.fromParts(grid.shape(k), read)));
        }
        Measurement error = measure == null
                ? Measurement.of(Math.sqrt(squaredError))
                : measure.apply(MultiresTensor.of(grid, format, decoded));
        return new QuantizedTensor(grid, format, encoded, error, null);
    }

    /** Drops the decoded values of the deferred parts, which the next trial would overwrite. */
    void releaseScratch() {
        for (TransformedPart entry : allParts) {
            entry.decoded = entry.fixed ? entry.decoded : new double[0];
        }
    }

    /** One part. It keeps its coefficients and not its values, which may be as large as the array. */
    private static final class TransformedPart {
        final String name;
        final List<Integer> roles;
        final Shape shape;
        final Coefficients coefficients;
        final double weight;
        boolean fixed;
        double[] decoded = new double[0];

        private Coefficients.@Nullable Outcome last;

        TransformedPart(Part part, Coefficients coefficients, double weight) {
            this.name = part.name();
            this.roles = part.roles();
            this.shape = part.shape();
            this.coefficients = coefficients;
            this.weight = weight;
        }

        Coefficients.Outcome quantize(double step, boolean decode) {
            if (fixed && last != null) {
                return last;
            }
            if (decode && decoded.length == 0) {
                decoded = new double[DenseTensor.countOf(shape)];
            } else if (decode) {
                Parallel.forRanges(decoded.length, 4 * Parallel.GRAIN, (from, to) -> Arrays.fill(decoded, from, to, 0));
            }
            last = coefficients.quantize(step / weight, decode ? decoded : new double[0]);
            return last;
        }
    }

    private final class LevelQuantizer implements Quantizer {
        final SortedMap<Integer, TransformedPart> parts = new TreeMap<>();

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
            TransformedPart entry = add(position, part, weights);
            entry.quantize(step, true);
            entry.fixed = true;
            return DenseTensor.wrap(entry.shape, entry.decoded);
        }

        @Override
        public void defer(int position, Part part, List<double[]> weights) {
            add(position, part, weights);
        }

        private TransformedPart add(int position, Part part, List<double[]> weights) {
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
            TransformedPart entry = new TransformedPart(part, transforms.transform(part, weights, step()), weight);
            parts.put(position, entry);
            return entry;
        }
    }
}
