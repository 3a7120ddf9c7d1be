package org.mrtf.compressor.bytes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.quantized.AxisTransform;
import org.mrtf.codec.quantized.Coefficients;

/** Compares choices of transforms on one sample at one step, and codes each only once. */
final class SampleTrials {
    /** A sample may mislead, so a change must save this share of its bytes. */
    private static final double MARGIN = 0.01;

    private final Shape shape;
    private final Sample sample;
    private final double step;
    private final Map<List<AxisTransform>, Coefficients.Outcome> outcomes = new HashMap<>();

    SampleTrials(Shape shape, Sample sample, double step) {
        this.shape = shape;
        this.sample = sample;
        this.step = step;
    }

    /** The cheapest of the changes that fit the whole part, or the current choice if none is clearly better. */
    List<AxisTransform> best(List<AxisTransform> current, List<List<AxisTransform>> changes) {
        List<List<AxisTransform>> choices = new ArrayList<>(List.of(current));
        for (List<AxisTransform> change : changes) {
            if (Coefficients.fit(shape, change)
                    && Coefficients.fit(sample.values().shape(), sample.fitted(change))) {
                choices.add(change);
            }
        }
        if (choices.size() == 1) {
            return current;
        }
        code(choices);
        List<AxisTransform> best = current;
        double least = outcome(current).cost(step)
                - (sample.share() < 1 ? MARGIN : 0) * outcome(current).part().bytes();
        for (List<AxisTransform> choice : choices) {
            if (outcome(choice).cost(step) < least) {
                best = choice;
                least = outcome(choice).cost(step);
            }
        }
        return best;
    }

    /** About the size of the whole part. */
    double bytes(List<AxisTransform> choice) {
        code(List.of(choice));
        return outcome(choice).part().bytes() / sample.share();
    }

    private void code(List<List<AxisTransform>> choices) {
        List<List<AxisTransform>> fresh = new ArrayList<>();
        List<List<AxisTransform>> keys = new ArrayList<>();
        for (List<AxisTransform> choice : choices) {
            List<AxisTransform> key = sample.fitted(choice);
            if (!outcomes.containsKey(key) && !keys.contains(key)) {
                fresh.add(choice);
                keys.add(key);
            }
        }
        Coefficients.Outcome[] coded = new Coefficients.Outcome[fresh.size()];
        Parallel.forEach(coded.length, i -> coded[i] = sample.code(fresh.get(i), step));
        for (int i = 0; i < coded.length; i++) {
            outcomes.put(keys.get(i), coded[i]);
        }
    }

    private Coefficients.Outcome outcome(List<AxisTransform> choice) {
        return Objects.requireNonNull(outcomes.get(sample.fitted(choice)));
    }
}
