package org.mrtf.codec.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The transforms of all the axes of a part: the splits that they make, and the bands that those leave. */
public final class Pyramids {
    public static final int MAX_BANDS = 4096;

    private final int[] sizes;
    private final List<AxisTransform> transforms;
    private final List<TransformStage> splits = new ArrayList<>();
    private List<BandBox> bands;

    /** @throws IllegalArgumentException if the transforms do not fit the sizes */
    public Pyramids(int[] sizes, List<AxisTransform> transforms) {
        this.sizes = sizes;
        this.transforms = transforms;
        if (transforms.size() != sizes.length) {
            throw new IllegalArgumentException(transforms.size() + " transforms do not fit " + sizes.length + " axes");
        }
        for (int axis = 0; axis < sizes.length; axis++) {
            if (!transforms.get(axis).fits(sizes[axis])) {
                throw new IllegalArgumentException(
                        "transform " + transforms.get(axis) + " does not fit an axis of size " + sizes[axis]);
            }
        }
        bands = List.of(new BandBox(new int[sizes.length], sizes));
        Set<Integer> seen = new HashSet<>();
        for (AxisTransform transform : transforms) {
            if (seen.add(transform.pyramid())) {
                addPyramid(transform.pyramid());
            }
        }
    }

    private void addPyramid(int pyramid) {
        int[] low = sizes.clone();
        List<BandBox> lowBands = bands;
        bands = new ArrayList<>();
        for (int stage = 0; !lowBands.isEmpty(); stage++) {
            int[] extent = low.clone();
            List<BandBox> pieces = lowBands;
            int before = splits.size();
            for (int axis = 0; axis < sizes.length; axis++) {
                AxisTransform transform = transforms.get(axis);
                if (transform.pyramid() == pyramid && stage < transform.stages()) {
                    TransformStage split = new TransformStage(extent, axis, transform, stage);
                    splits.add(split);
                    pieces = cut(pieces, axis, split.bands());
                    low[axis] = (low[axis] - 1) / split.bands() + 1;
                }
            }
            // Cutting keeps the pieces of a band together, with the lowest first.
            int each = pieces.size() / lowBands.size();
            lowBands = new ArrayList<>();
            for (int i = 0; i < pieces.size(); i++) {
                (i % each == 0 && splits.size() > before ? lowBands : bands).add(pieces.get(i));
            }
        }
    }

    private List<BandBox> cut(List<BandBox> boxes, int axis, int ways) {
        if (bands.size() + boxes.size() * ways > MAX_BANDS) {
            throw new IllegalArgumentException("the transforms make more than " + MAX_BANDS + " bands");
        }
        List<BandBox> pieces = new ArrayList<>();
        for (BandBox box : boxes) {
            int first = 0;
            for (int band = 0; band < ways; band++) {
                int length = (box.size[axis] - band + ways - 1) / ways;
                pieces.add(box.with(axis, first, length));
                first += length;
            }
        }
        return pieces;
    }

    /** The bands with their axes in scan order, sorted by their first cells. */
    public List<BandBox> bands(int[] order) {
        List<BandBox> sorted = new ArrayList<>();
        for (BandBox band : bands) {
            sorted.add(band.permute(order));
        }
        sorted.sort((a, b) -> Arrays.compare(a.start, b.start));
        return sorted;
    }

    public int bandCount() {
        return bands.size();
    }

    public void forward(double[] values) {
        for (TransformStage split : splits) {
            split.apply(values, sizes, true);
        }
    }

    public void inverse(double[] values) {
        for (int i = splits.size() - 1; i >= 0; i--) {
            splits.get(i).apply(values, sizes, false);
        }
    }

    /** Prepares to undo the transforms for one box alone. */
    public WindowSynthesis window(BandBox box) {
        return new WindowSynthesis(splits, box);
    }
}
