package org.mrtf.compressor.bytes;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.quantized.AxisTransform;
import org.mrtf.codec.quantized.Coefficients;

/** Chooses a transform for each axis of a part, by coding a sample under a few rounds of likely changes. */
final class TransformSearch {
    private static final int SHORTEST_WAVELET = 8;
    private static final int BLOCK = Sample.ALIGNMENT;

    /** Beyond this many long axes, only the last ones are tried one by one. */
    private static final int MAX_SINGLED_OUT = 4;

    /** A DCT of whole axes takes time in proportion to their length, so only small parts may have one. */
    private static final int WHOLE_DCT_VALUES = 1 << 19;

    /** The borders of crops count against the 9/7 wavelet, so a change must save this share of the bytes. */
    private static final double MARGIN = 0.01;

    private final Shape shape;
    private final Sample sample;
    private final List<Integer> longAxes = new ArrayList<>();
    private final List<Integer> shortAxes = new ArrayList<>();
    private final Set<List<AxisTransform>> tried = new HashSet<>();
    private List<AxisTransform> best;
    private double step;
    private double bestCost = Double.POSITIVE_INFINITY;
    private double bestBytes;

    TransformSearch(Part part, List<double[]> weights) {
        this.shape = part.shape();
        this.sample = Sample.of(part, weights, budget(shape.count()), -1);
        for (int axis = 0; axis < shape.modes(); axis++) {
            if (part.roles().get(axis) != Part.RANK && shape.size(axis) > 1) {
                (shape.size(axis) >= SHORTEST_WAVELET ? longAxes : shortAxes).add(axis);
            }
        }
        best = Collections.nCopies(shape.modes(), AxisTransform.NONE);
        best = with(with(best, longAxes, AxisTransform.Kind.CDF97, false), shortAxes, AxisTransform.Kind.DCT, false);
    }

    /** All of a small array, and of a large one little enough that the search takes less time than the encoding. */
    static long budget(long count) {
        return count <= 3 << 17 ? count : Math.max(count <= 1 << 22 ? 1 << 18 : 1 << 17, count / 48);
    }

    Sample sample() {
        return sample;
    }

    /** The best transforms so far; at first, one pyramid. */
    List<AxisTransform> transforms() {
        return best;
    }

    /** About the size of the whole part under the best transforms. */
    double bytes() {
        return bestBytes / sample.share();
    }

    List<AxisTransform> search(double atStep) {
        step = atStep;
        List<AxisTransform> pyramid = best;
        List<Integer> singled = longAxes.subList(Math.max(0, longAxes.size() - MAX_SINGLED_OUT), longAxes.size());
        List<List<AxisTransform>> round = new ArrayList<>(List.of(pyramid));
        if (longAxes.size() > 2) {
            singled.forEach(axis -> round.add(with(pyramid, List.of(axis), AxisTransform.Kind.CDF97, true)));
        }
        round.add(with(pyramid, longAxes, AxisTransform.Kind.CDF97, longAxes.size() > 1));
        round.add(with(pyramid, longAxes, AxisTransform.Kind.NONE, false));
        compare(round);

        // An axis that does not belong with the others, such as time, often wants a shorter filter or none.
        List<Integer> together = inMainPyramid();
        for (int axis : singled) {
            boolean apart = !together.contains(axis) || together.size() == 1;
            if (apart || (longAxes.size() > 1 && shape.count() <= 1 << 22)) {
                round.add(with(best, List.of(axis), AxisTransform.Kind.HAAR, true));
                round.add(with(best, List.of(axis), AxisTransform.Kind.NONE, true));
            }
        }
        round.add(with(best, shortAxes, AxisTransform.Kind.NONE, false));
        compare(round);

        together = inMainPyramid().size() > 1 ? inMainPyramid() : longAxes;
        round.add(with(best, together, AxisTransform.Kind.HAAR, false));
        round.add(shallow(together));
        if (shape.count() <= WHOLE_DCT_VALUES) {
            round.add(with(best, together, AxisTransform.Kind.DCT, false));
        }
        if (together.size() <= 2) {
            round.add(blocks(together, false));
            round.add(blocks(together, true));
        }
        compare(round);
        return best;
    }

    private void compare(List<List<AxisTransform>> round) {
        List<List<AxisTransform>> fresh = new ArrayList<>();
        for (List<AxisTransform> transforms : round) {
            if (Coefficients.fit(shape, transforms) && tried.add(sample.fitted(transforms))) {
                fresh.add(transforms);
            }
        }
        round.clear();
        Coefficients.Outcome[] outcomes = new Coefficients.Outcome[fresh.size()];
        Parallel.forEach(
                outcomes.length,
                i -> outcomes[i] = sample.transform(fresh.get(i)).quantize(step));
        for (int i = 0; i < outcomes.length; i++) {
            if (outcomes[i].cost(step) < bestCost - (sample.share() < 1 ? MARGIN * bestBytes : 0)) {
                best = fresh.get(i);
                bestCost = outcomes[i].cost(step);
                bestBytes = outcomes[i].part().bytes();
            }
        }
    }

    private List<Integer> inMainPyramid() {
        List<Integer> axes = new ArrayList<>();
        for (int axis : longAxes) {
            if (best.get(axis).pyramid() == 0 && best.get(axis).kind() != AxisTransform.Kind.NONE) {
                axes.add(axis);
            }
        }
        return axes;
    }

    private List<AxisTransform> with(
            List<AxisTransform> before, List<Integer> axes, AxisTransform.Kind kind, boolean apart) {
        List<AxisTransform> changed = new ArrayList<>(before);
        for (int axis : axes) {
            int size = shape.intSize(axis);
            int pyramid = apart && longAxes.size() > 1 ? axis + 1 : 0;
            changed.set(
                    axis,
                    switch (kind) {
                        case NONE -> AxisTransform.NONE;
                        case CDF97 -> AxisTransform.cdf97(AxisTransform.levelsDownTo(size, 4), pyramid);
                        case HAAR -> AxisTransform.haar(AxisTransform.levelsDownTo(size, 1), pyramid);
                        case DCT ->
                            size > AxisTransform.MAX_DCT_LENGTH ? before.get(axis) : AxisTransform.dct(size, 0, 0, 0);
                    });
        }
        return changed;
    }

    /** Two levels are enough for small things on a background that another axis has removed. */
    private List<AxisTransform> shallow(List<Integer> axes) {
        List<AxisTransform> changed = new ArrayList<>(best);
        for (int axis : axes) {
            AxisTransform own = best.get(axis);
            if (own.kind() == AxisTransform.Kind.CDF97 && sample.share() == 1) {
                changed.set(axis, AxisTransform.cdf97(Math.min(2, own.levels()), own.pyramid()));
            }
        }
        return changed;
    }

    /** Pictures that were once JPEG files are very sparse under the DCT of the same blocks, wherever a crop left them. */
    private List<AxisTransform> blocks(List<Integer> axes, boolean shifted) {
        List<AxisTransform> changed = new ArrayList<>(best);
        for (int axis : axes) {
            if (sample.side(axis) < 2 * BLOCK) {
                return best;
            }
            int levels = AxisTransform.levelsDownTo((shape.intSize(axis) - 1) / BLOCK + 1, 4);
            changed.set(axis, AxisTransform.dct(BLOCK, shifted ? blockPhase(axis) : 0, levels, 0));
        }
        return changed;
    }

    /** The phase at which neighbours differ most, as they do across the edges of blocks. */
    private int blockPhase(int axis) {
        Shape crops = sample.values().shape();
        int stride = (int) crops.count(axis + 2, crops.modes());
        int side = sample.side(axis);
        DoubleBuffer values = sample.values().values();
        double[] jumps = new double[BLOCK];
        for (int line = 0; line < values.capacity(); line += side * stride) {
            for (int index = 1; index <= (side - 1) / BLOCK * BLOCK; index++) {
                for (int at = line + index * stride, end = at + stride; at < end; at++) {
                    jumps[index % BLOCK] += Math.sqrt(Math.abs(values.get(at) - values.get(at - stride)));
                }
            }
        }
        int phase = 0;
        for (int other = 1; other < BLOCK; other++) {
            phase = jumps[other] > jumps[phase] ? other : phase;
        }
        return phase;
    }
}
