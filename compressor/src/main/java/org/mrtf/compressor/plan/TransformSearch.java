package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.AxisTransform.Kind;
import org.mrtf.compressor.settings.SearchBounds;

/** Chooses a transform for each axis of a part, by coding samples under a few rounds of likely changes. */
final class TransformSearch {
    private static final int SHORTEST_WAVELET = 8;
    private static final int JPEG_BLOCK = CropSample.ALIGNMENT;

    /** The longest blocks that two axes can both have within the limit on bands, with room for their wavelets. */
    private static final int LONG_BLOCK = 32;

    /** Beyond this many long axes, only the last ones are tried one by one. */
    private static final int MAX_SEPARATED = 4;

    /** An axis is coupled to its pyramid if taking it out adds this share of the bytes. */
    private static final double COUPLING_LOSS = 0.03;

    /** Crops differ from the whole, so the whole's bias is taken as theirs to this power. */
    private static final double BIAS_POWER = 0.6;

    /** The same with three long axes or more, where much of a crop is edge, which overstates the bias. */
    private static final double VOLUME_BIAS_POWER = 0.4;

    /** Below this many bits per value, a part counts as sparse. */
    private static final double SPARSE_BITS = 0.06;

    /** Below this many bits per value, crops hold too few bytes to be trusted with an unusual choice. */
    private static final double CONFIRMED_BITS = 0.15;

    private final Part part;
    private final List<double[]> weights;
    private final Shape shape;
    private final SearchBounds bounds;
    private final CropSample sample;
    private final List<Integer> longAxes = new ArrayList<>();
    private final List<Integer> shortAxes = new ArrayList<>();
    private final Set<Integer> coupled = new HashSet<>();
    private List<AxisTransform> best;
    private int firstApart = -1;
    private double bytes;
    private double bias = 1;

    TransformSearch(Part part, List<double[]> weights, SearchBounds bounds) {
        this.part = part;
        this.bounds = bounds;
        this.weights = weights;
        this.shape = part.shape();
        this.sample = CropSample.of(part, weights, -1, bounds);
        for (int axis = 0; axis < shape.modes(); axis++) {
            if (part.roles().get(axis) != Part.RANK && shape.size(axis) > 1) {
                (shape.size(axis) >= SHORTEST_WAVELET ? longAxes : shortAxes).add(axis);
            }
        }
        best = Collections.nCopies(shape.modes(), AxisTransform.NONE);
        best = together(longAxes, Kind.CDF97);
        best = together(shortAxes, Kind.DCT);
    }

    CropSample sample() {
        return sample;
    }

    /** The best transforms so far; at first, one pyramid. */
    List<AxisTransform> transforms() {
        return best;
    }

    /**
     * About the step at which the whole part has an error. The better the transforms, the larger it is, so a few
     * groupings are looked at, which takes no coding.
     */
    double stepFor(double error, double near) {
        List<List<AxisTransform>> choices = new ArrayList<>(List.of(best));
        boolean quick = bounds.choices() == SearchBounds.Choices.GROUPINGS;
        for (int axis : longAxes.size() > 2 && !quick ? separableAxes() : List.<Integer>of()) {
            choices.add(apart(List.of(axis), Kind.HAAR));
        }
        double[] steps = new double[choices.size()];
        Parallel.forEach(steps.length, i -> {
            if (Coefficients.fit(shape, choices.get(i))) {
                Coefficients coefficients = sample.transform(choices.get(i));
                steps[i] = Bisection.solve(coefficients::estimateSquaredError, error * error * sample.share(), near);
            }
        });
        double found = Arrays.stream(steps).max().orElseThrow();
        // Crops may miss where the detail is, so a step far above the error of one value is capped.
        return sample.share() < 1 ? Math.min(found, 16 * near) : found;
    }

    /** The real squared error of the sample over its estimate, under the best transforms and at the step of the search. */
    double bias() {
        return bias;
    }

    private List<Integer> separableAxes() {
        return longAxes.subList(Math.max(0, longAxes.size() - MAX_SEPARATED), longAxes.size());
    }

    /** About the size of the whole part under the transforms that the search found. */
    double bytes() {
        return bytes;
    }

    /**
     * The axes that clearly belong in one pyramid, because detail is local along all of them at once. Neither a DCT nor a
     * learned basis along one of them will pay.
     */
    Set<Integer> coupledAxes() {
        return coupled;
    }

    /** The axes that stayed in one pyramid when another left it, as space does beside time or wavelength. */
    List<Integer> spatialAxes() {
        List<Integer> grouped = inMainPyramid();
        return grouped.size() > 1 && grouped.size() < longAxes.size() ? grouped : List.of();
    }

    List<AxisTransform> search(double step) {
        SampleTrials trials = new SampleTrials(shape, sample, step);
        if (bounds.choices() == SearchBounds.Choices.GROUPINGS) {
            separateOneAxis(trials);
        } else {
            changeEachAxis(trials, step);
        }
        bytes = trials.bytes(best);
        bias = Math.pow(
                trials.bias(best), sample.share() == 1 ? 1 : longAxes.size() > 2 ? VOLUME_BIAS_POWER : BIAS_POWER);
        if (8 * bytes < CONFIRMED_BITS * (double) shape.count()
                && sample.share() < 1
                && weights.stream().allMatch(axis -> axis.length == 0)) {
            confirmOnWhole(step);
        }
        return best;
    }

    /** The quickest search. Most of what any search gains comes from taking time or wavelength out of the pyramid. */
    private void separateOneAxis(SampleTrials trials) {
        if (longAxes.size() > 2) {
            List<AxisTransform> joint = best;
            List<List<AxisTransform>> changes = separableAxes().stream()
                    .map(axis -> apart(List.of(axis), Kind.CDF97))
                    .toList();
            best = trials.best(best, changes);
            if (!best.equals(joint)) {
                firstApart = separableAxes().get(changes.indexOf(best));
                best = trials.best(best, List.of(apart(List.of(firstApart), Kind.HAAR)));
            }
        }
        coupled.addAll(inMainPyramid());
    }

    private void changeEachAxis(SampleTrials trials, double step) {
        List<Integer> separableAxes = separableAxes();
        group(trials, separableAxes);
        // An axis that does not belong with the others, such as time, goes first: it changes what they see.
        List<Integer> grouped = inMainPyramid();
        List<Integer> order = new ArrayList<>(separableAxes);
        order.removeAll(grouped);
        for (int i = separableAxes.size() - 1; i >= 0; i--) {
            if (grouped.contains(separableAxes.get(i)) && !coupled.contains(separableAxes.get(i))) {
                order.add(separableAxes.get(i));
            }
        }
        for (int axis : order) {
            // The ends of a crop count against long filters, so the axis in question is kept whole if it can be.
            boolean widen = sample.side(axis) < shape.size(axis) && shape.size(axis) <= AxisTransform.MAX_DCT_LENGTH;
            SampleTrials own =
                    widen ? new SampleTrials(shape, CropSample.of(part, weights, axis, bounds), step) : trials;
            best = own.best(best, changesOf(axis));
        }
        best = trials.best(best, jointChanges());
    }

    /** Whether the bytes are so few that they belong to rare events, which crops may miss or overstate. */
    boolean isSparse() {
        return 8 * bytes < SPARSE_BITS * (double) shape.count();
    }

    /** An unusual choice must beat the usual ones on the whole part: one pyramid, with at most one axis apart. */
    private void confirmOnWhole(double step) {
        List<AxisTransform> joint = together(longAxes, Kind.CDF97);
        List<AxisTransform> usual = new ArrayList<>(joint);
        int steady = longAxes.size() > 2 ? CropSample.steadyAxis(part.values(), longAxes) : -1;
        int alone = steady >= 0 ? steady : firstApart;
        if (alone >= 0) {
            Kind kind = best.get(alone).kind();
            kind = kind == Kind.DCT || alone != firstApart ? Kind.HAAR : kind;
            usual.set(alone, apart(List.of(alone), kind).get(alone));
        }
        List<AxisTransform> found = best;
        boolean doubted = !usual.equals(found) || (alone >= 0 && steady < 0);
        if (doubted && Coefficients.fit(shape, usual)) {
            CropSample all = CropSample.whole(part.values(), longAxes, bounds);
            SampleTrials whole = new SampleTrials(shape, all, step);
            // One after the other, since each takes two copies of the part.
            whole.bytes(usual);
            best = whole.best(whole.best(usual, steady < 0 ? List.of(joint) : List.of()), List.of(found));
            bytes = whole.bytes(best);
            bias = all.values().count() == shape.count() ? whole.bias(best) : bias;
        }
    }

    /** Takes axes out of the main pyramid while that pays, and notes those for which it would cost much. */
    private void group(SampleTrials trials, List<Integer> separableAxes) {
        List<Integer> axes = new ArrayList<>(separableAxes);
        while (inMainPyramid().size() > 1 && !axes.isEmpty()) {
            List<List<AxisTransform>> changes = new ArrayList<>();
            for (int axis : axes) {
                changes.add(apart(inMainPyramid().size() == 2 ? inMainPyramid() : List.of(axis), Kind.CDF97));
            }
            List<AxisTransform> before = best;
            best = trials.best(best, changes);
            if (best.equals(before)) {
                for (int i = 0; i < axes.size() && sample.share() < 1; i++) {
                    if (trials.loss(changes.get(i), best) > COUPLING_LOSS) {
                        coupled.add(axes.get(i));
                    }
                }
                return;
            }
            if (firstApart < 0 && longAxes.size() > 2) {
                firstApart = axes.get(changes.indexOf(best));
            }
            axes.retainAll(inMainPyramid());
        }
    }

    private List<List<AxisTransform>> changesOf(int axis) {
        List<List<AxisTransform>> changes = new ArrayList<>();
        List<Integer> one = List.of(axis);
        List<Integer> grouped = inMainPyramid();
        boolean alone = !grouped.contains(axis) || grouped.size() == 1;
        if (!grouped.contains(axis) && grouped.size() > 1) {
            changes.add(together(one, Kind.CDF97));
        }
        if (alone || shape.size(axis) <= AxisTransform.MAX_DCT_LENGTH) {
            changes.add(apart(one, Kind.DCT));
        }
        if (alone || bounds.choices() == SearchBounds.Choices.ALL) {
            changes.add(apart(one, Kind.CDF97));
            changes.add(apart(one, Kind.HAAR));
            changes.add(apart(one, Kind.NONE));
        }
        return changes;
    }

    private List<List<AxisTransform>> jointChanges() {
        List<List<AxisTransform>> changes = new ArrayList<>();
        List<Integer> axes = inMainPyramid().size() > 1 ? inMainPyramid() : longAxes;
        changes.add(together(shortAxes, Kind.NONE));
        changes.add(together(axes, Kind.HAAR));
        if (axes.size() < longAxes.size() || bounds.choices() == SearchBounds.Choices.ALL) {
            changes.add(together(longAxes, Kind.NONE));
        }
        if (sample.share() == 1) {
            // Crops are too small to show what the deep levels are worth.
            changes.add(shallow(axes));
            changes.add(apart(axes, Kind.DCT));
        }
        if (axes.size() <= 2) {
            // A picture that was once a JPEG file is sparse under its 8 x 8 DCT, whose grid a crop may have shifted.
            changes.add(blocks(axes, JPEG_BLOCK, false));
            changes.add(blocks(axes, JPEG_BLOCK, true));
            changes.add(blocks(axes, LONG_BLOCK, false));
        }
        return changes;
    }

    private List<Integer> inMainPyramid() {
        List<Integer> axes = new ArrayList<>();
        for (int axis : longAxes) {
            if (best.get(axis).pyramid() == 0 && best.get(axis).kind() != Kind.NONE) {
                axes.add(axis);
            }
        }
        return axes;
    }

    private List<AxisTransform> together(List<Integer> axes, Kind kind) {
        return with(axes, kind, false);
    }

    private List<AxisTransform> apart(List<Integer> axes, Kind kind) {
        return with(axes, kind, longAxes.size() > 1);
    }

    private List<AxisTransform> with(List<Integer> axes, Kind kind, boolean apart) {
        List<AxisTransform> changed = new ArrayList<>(best);
        for (int axis : axes) {
            int size = shape.intSize(axis);
            int pyramid = apart ? axis + 1 : 0;
            changed.set(
                    axis,
                    switch (kind) {
                        case NONE -> AxisTransform.NONE;
                        case CDF97 -> AxisTransform.cdf97(AxisTransform.levelsDownTo(size, 4), pyramid);
                        case HAAR -> AxisTransform.haar(AxisTransform.levelsDownTo(size, 1), pyramid);
                        case DCT -> dct(axis, Math.min(size, AxisTransform.MAX_DCT_LENGTH), 0, pyramid);
                    });
        }
        return changed;
    }

    private AxisTransform dct(int axis, int length, int shift, int pyramid) {
        int pieces = (shape.intSize(axis) - 1) / length + 1;
        return AxisTransform.dct(length, shift, AxisTransform.levelsDownTo(pieces, 4), pyramid);
    }

    /** Two levels are enough for small things on a background that another axis has removed. */
    private List<AxisTransform> shallow(List<Integer> axes) {
        List<AxisTransform> changed = new ArrayList<>(best);
        for (int axis : axes) {
            AxisTransform own = best.get(axis);
            if (own.kind() == Kind.CDF97) {
                changed.set(axis, AxisTransform.cdf97(Math.min(2, own.levels()), own.pyramid()));
            }
        }
        return changed;
    }

    private List<AxisTransform> blocks(List<Integer> axes, int length, boolean shifted) {
        List<AxisTransform> changed = new ArrayList<>(best);
        for (int axis : axes) {
            if (sample.side(axis) < 2 * length) {
                return best;
            }
            changed.set(axis, dct(axis, length, shifted ? sample.blockPhase(axis) : 0, 0));
        }
        return changed;
    }
}
