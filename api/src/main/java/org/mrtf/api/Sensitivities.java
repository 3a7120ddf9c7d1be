package org.mrtf.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Finds the weights of any format's parts by experiment: it disturbs some entries and measures what the tensor does. */
final class Sensitivities {
    /** Small enough to act linearly, and large enough for a norm that is noise below 1e-8. */
    private static final double DISTURBANCE = 1e-3;

    /** Stands for the weight of entries that the format will not have changed. */
    private static final double RIGID = 1e100;

    private final BaseTensor tensor;
    private final BaseTensor negated;
    private final List<Part> parts;
    private final SplittableRandom random = new SplittableRandom(1);

    private Sensitivities(BaseTensor tensor) {
        this.tensor = tensor;
        this.negated = tensor.scale(-1);
        this.parts = tensor.parts();
    }

    static void quantize(BaseTensor tensor, Quantizer quantizer) {
        Sensitivities probe = new Sensitivities(tensor);
        for (int position = 0; position < probe.parts.size(); position++) {
            quantizer.defer(position, probe.parts.get(position), probe.weights(position));
        }
    }

    private List<double[]> weights(int position) {
        Part part = parts.get(position);
        List<double[]> weights = new ArrayList<>();
        double overall = part.shape().modes() == 0
                ? 1
                : measure(position, 0, 0, part.shape().intSize(0));
        for (int axis = 0; axis < part.shape().modes(); axis++) {
            int size = part.shape().intSize(axis);
            double[] own = new double[size];
            Arrays.fill(own, axis == 0 ? overall : 1);
            // Weights mostly fall along a rank, so ever longer groups of indices share one experiment.
            boolean varies = part.roles().get(axis) == Part.RANK && size > 1 && overall > 0;
            for (int from = 0, to = 1; varies && from < size; from = to, to = Math.min(size, to + 1 + to / 2)) {
                double relative = Math.max(DISTURBANCE * DISTURBANCE, measure(position, axis, from, to) / overall);
                Arrays.fill(own, from, to, own[from] * relative);
            }
            weights.add(own);
        }
        return weights;
    }

    /** The change of the tensor over that of the entries with some indices along an axis. */
    private double measure(int position, int axis, int from, int to) {
        Part part = parts.get(position);
        Shape shape = part.shape();
        double[] values = part.values().toArray();
        double norm = part.values().norm();
        int inner = (int) shape.count(axis + 1, shape.modes());
        double changed = (double) values.length / shape.intSize(axis) * (to - from);
        double total = DISTURBANCE * (norm > 0 ? norm : 1);
        double each = total / Math.sqrt(changed);
        for (int i = 0; i < values.length; i++) {
            int index = i / inner % shape.intSize(axis);
            if (index >= from && index < to) {
                values[i] += random.nextBoolean() ? each : -each;
            }
        }
        List<Part> disturbed = new ArrayList<>(parts);
        disturbed.set(position, part.withValues(DenseTensor.wrap(shape, values)));
        try {
            return tensor.format()
                            .fromParts(tensor.shape(), disturbed)
                            .add(negated)
                            .norm()
                    / total;
        } catch (IllegalArgumentException refused) {
            return RIGID;
        }
    }
}
