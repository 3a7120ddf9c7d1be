package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.transform.AxisTransform;

/** Compares choices of transforms on one sample at one step, and codes each only once. */
final class SampleTrials {
    /** A sample may mislead, so a change must save this share of its bytes. */
    private static final double MARGIN = 0.01;

    /** A sample with less than this share of the part is too thin to judge a DCT longer than {@link #LONG_DCT}. */
    private static final double THIN = 0.1;

    private static final int LONG_DCT = 32;

    /** The further share of the bytes that such a DCT must save. */
    private static final double DCT_MARGIN = 0.05;

    private final Shape shape;
    private final CropSample sample;
    private final double step;
    private final Map<List<AxisTransform>, CropSample.Coded> outcomes = new HashMap<>();

    SampleTrials(Shape shape, CropSample sample, double step) {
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
        double least = outcome(current).cost()
                - (sample.share() < 1 ? MARGIN : 0) * outcome(current).bytes();
        for (List<AxisTransform> choice : choices) {
            double cost = outcome(choice).cost()
                    + longDctMargin(current, choice) * outcome(choice).bytes();
            if (cost < least) {
                best = choice;
                least = cost;
            }
        }
        return best;
    }

    /** A long DCT spreads every event along its axis, and a few thin crops may happen to hold none. */
    private double longDctMargin(List<AxisTransform> current, List<AxisTransform> choice) {
        for (int axis = 0; axis < choice.size() && sample.share() < THIN; axis++) {
            if (choice.get(axis).length() > Math.max(LONG_DCT, current.get(axis).length())) {
                return DCT_MARGIN;
            }
        }
        return 0;
    }

    /** How much more a change costs than another choice, as a share of that one's bytes; 0 if it was not tried. */
    double loss(List<AxisTransform> change, List<AxisTransform> other) {
        if (!outcomes.containsKey(sample.fitted(change))) {
            return 0;
        }
        return (outcome(change).cost() - outcome(other).cost())
                / Math.max(1, outcome(other).bytes());
    }

    /** About the size of the whole part. */
    double bytes(List<AxisTransform> choice) {
        code(List.of(choice));
        return outcome(choice).bytes() / sample.share();
    }

    /** The real squared error of a choice that was coded, over its estimate. */
    double bias(List<AxisTransform> choice) {
        return outcome(choice).bias();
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
        CropSample.Coded[] coded = new CropSample.Coded[fresh.size()];
        Parallel.forEach(coded.length, i -> coded[i] = sample.code(fresh.get(i), step));
        for (int i = 0; i < coded.length; i++) {
            outcomes.put(keys.get(i), coded[i]);
        }
    }

    private CropSample.Coded outcome(List<AxisTransform> choice) {
        return Objects.requireNonNull(outcomes.get(sample.fitted(choice)));
    }
}
