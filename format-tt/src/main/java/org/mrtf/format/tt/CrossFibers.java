package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;

/**
 * The entries that a cross is fitted to. For each mode they are the fibers along it, one for each pair of a left index
 * (of the modes before) and a right index (of those after). A fiber is evaluated once and kept.
 */
final class CrossFibers {
    private final CountedFunction function;
    private final int modes;
    private final NestedIndices left;
    private final NestedIndices right;

    /** By mode, left position and right position. */
    private final List<List<List<double[]>>> fibers = new ArrayList<>();

    CrossFibers(CountedFunction function) {
        this.function = function;
        modes = function.shape().modes();
        left = new NestedIndices(modes, false);
        right = new NestedIndices(modes, true);
        for (int mode = 0; mode < modes; mode++) {
            fibers.add(new ArrayList<>());
        }
    }

    /** The sets at the end where a sweep starts. */
    NestedIndices indices(boolean reversed) {
        return reversed ? right : left;
    }

    /** Makes the fibers of every mode pass through an entry, and tells whether that is new. */
    boolean addPivot(int[] index) {
        boolean leftGrew = left.add(index);
        return right.add(index) || leftGrew;
    }

    /** The fibers along a mode, by their positions in the set behind a sweep and in the set ahead of it. */
    double[][][] along(int mode, boolean reversed) throws CountedFunction.LimitReached {
        int lefts = left.set(mode).size();
        int rights = right.set(modes - 1 - mode).size();
        evaluateMissing(mode, lefts, rights);
        double[][][] block = reversed ? new double[rights][lefts][] : new double[lefts][rights][];
        for (int a = 0; a < lefts; a++) {
            for (int b = 0; b < rights; b++) {
                block[reversed ? b : a][reversed ? a : b] =
                        fibers.get(mode).get(a).get(b);
            }
        }
        return block;
    }

    private void evaluateMissing(int mode, int lefts, int rights) throws CountedFunction.LimitReached {
        List<List<double[]>> known = fibers.get(mode);
        while (known.size() < lefts) {
            known.add(new ArrayList<>());
        }
        List<int[]> missing = new ArrayList<>();
        for (int a = 0; a < lefts; a++) {
            for (int b = known.get(a).size(); b < rights; b++) {
                missing.add(new int[] {a, b});
            }
        }
        int size = function.shape().intSize(mode);
        function.requireRoomFor((long) missing.size() * size);
        if ((long) lefts * rights * size > DenseTensor.MAX_COUNT) {
            throw new MrtfException("the core of mode " + mode + " would need " + lefts + " x " + size + " x " + rights
                    + " entries, too many for one tensor; allow a larger error, or split the mode into several");
        }
        double[] values = function.evaluate(missing.size() * size, entry -> {
            int[] pair = missing.get(entry / size);
            int[] index = new int[modes];
            left.fill(mode, pair[0], index);
            right.fill(modes - 1 - mode, pair[1], index);
            index[mode] = entry % size;
            return index;
        });
        for (int i = 0; i < missing.size(); i++) {
            known.get(missing.get(i)[0]).add(Arrays.copyOfRange(values, i * size, (i + 1) * size));
        }
    }
}
