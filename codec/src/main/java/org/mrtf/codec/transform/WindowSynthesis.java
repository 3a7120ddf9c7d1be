package org.mrtf.codec.transform;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Undoes the transforms for one box of a part, from the few coefficients of each band that reach it. The caller fills
 * the {@link #inputs} and then asks for the {@link #values}, which are those of a whole synthesis, bit for bit.
 */
public final class WindowSynthesis {
    private final List<TransformStage> stages;
    private final List<BandInput> inputs = new ArrayList<>();
    private final Node root;

    /** The coefficients that are needed of one band. */
    public static final class BandInput {
        /** The first cell of the band. */
        public final int[] bandStart;

        /** Where the coefficients lie in the whole array. */
        public final BandBox box;

        /** Zeros, to be filled in row-major order. */
        public final double[] values;

        BandInput(int[] bandStart, BandBox box) {
            this.bandStart = bandStart;
            this.box = box;
            this.values = new double[box.count()];
        }
    }

    /** Some values of a box of coefficients that is a band, or is split further by a stage. */
    private final class Node {
        final BandBox wanted;
        final List<Node> children = new ArrayList<>();
        final @Nullable TransformStage stage;
        double[] coefficients = {};
        int supportStart;

        /** The wanted values count from the start of the box. */
        Node(int[] start, BandBox wanted, int firstStage) {
            int next = firstStage;
            while (next < stages.size() && !isInside(start, stages.get(next).extent)) {
                next++;
            }
            this.wanted = wanted;
            this.stage = next < stages.size() ? stages.get(next) : null;
            if (stage == null) {
                BandInput input = new BandInput(start, wanted.movedBy(start));
                inputs.add(input);
                coefficients = input.values;
                return;
            }
            int axis = stage.axis;
            int[] support = stage.support(wanted.start[axis], wanted.start[axis] + wanted.size[axis]);
            supportStart = support[0];
            int[] bandStart = start.clone();
            for (int band = 0; band < stage.bands(); band++) {
                int count = stage.bandSize(band, support[1] - support[0]);
                if (count > 0) {
                    children.add(new Node(
                            bandStart.clone(), wanted.with(axis, support[0] / stage.bands(), count), next + 1));
                }
                bandStart[axis] += stage.bandSize(band, stage.extent[axis]);
            }
        }

        double[] values() {
            if (stage == null) {
                return coefficients;
            }
            int axis = stage.axis;
            int length = 0;
            for (Node child : children) {
                length += child.wanted.size[axis];
            }
            BandBox support = wanted.with(axis, 0, length);
            double[] values = new double[support.count()];
            int filled = 0;
            for (Node child : children) {
                BandBox place = wanted.with(axis, filled, child.wanted.size[axis]);
                place.copyShared(child.values(), support, values);
                filled += place.size[axis];
            }
            support.start[axis] = stage.synthesize(values, support.size, supportStart);
            if (length == wanted.size[axis]) {
                return values;
            }
            double[] cropped = new double[wanted.count()];
            support.copyShared(values, wanted, cropped);
            return cropped;
        }
    }

    WindowSynthesis(List<TransformStage> stages, BandBox window) {
        this.stages = stages;
        this.root = new Node(new int[window.size.length], window, 0);
    }

    private static boolean isInside(int[] cell, int[] extent) {
        for (int axis = 0; axis < cell.length; axis++) {
            if (cell[axis] >= extent[axis]) {
                return false;
            }
        }
        return true;
    }

    public List<BandInput> inputs() {
        return inputs;
    }

    /** The values of the box, in row-major order. */
    public double[] values() {
        return root.values();
    }
}
