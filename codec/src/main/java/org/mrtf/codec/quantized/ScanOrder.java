package org.mrtf.codec.quantized;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;

/** The order in which the coefficients of a part are coded. Axes here are in scan order, and there are at least 3. */
public final class ScanOrder {
    static final int REFERENCES = 3;
    static final int MAX_PIECES = 1 << 18;

    final List<BandBox> bands;
    final int[] strides;
    final int slabs;

    private final int slabAxis;
    private final int[][] references;

    /** @throws IllegalArgumentException if the order or the slabs do not fit the sizes */
    public ScanOrder(int[] sizes, Pyramids pyramids, int[] order, int slabAxis, int slabs) {
        int[] padded = padded(order, sizes.length);
        boolean cut = slabAxis != 0 || slabs > 1;
        if (cut && (slabAxis < 0 || slabAxis >= sizes.length || slabs > sizes[slabAxis])) {
            throw new IllegalArgumentException("the part cannot be cut into " + slabs + " slabs on axis " + slabAxis);
        }
        if ((long) slabs * pyramids.bandCount() > MAX_PIECES) {
            throw new IllegalArgumentException("slabs and bands make more than " + MAX_PIECES + " pieces");
        }
        int[] ownStrides = BandBox.strides(sizes);
        int scannedSlabAxis = 0;
        this.strides = new int[padded.length];
        for (int i = 0; i < padded.length; i++) {
            strides[i] = padded[i] < 0 ? 0 : ownStrides[padded[i]];
            scannedSlabAxis = padded[i] == slabAxis ? i : scannedSlabAxis;
        }
        this.slabAxis = scannedSlabAxis;
        this.slabs = slabs;
        this.bands = pyramids.bands(padded);
        this.references = new int[bands.size()][];
        for (int band = 0; band < references.length; band++) {
            references[band] = findReferences(band);
        }
    }

    /** An order of some axes, with -1 in front for each that is missing to three. */
    static int[] padded(int[] order, int axes) {
        int[] sorted = order.clone();
        Arrays.sort(sorted);
        if (!Arrays.equals(sorted, naturalOrder(axes))) {
            throw new IllegalArgumentException("the scan order is not an order of " + axes + " axes");
        }
        int[] padded = new int[Math.max(3, order.length)];
        Arrays.fill(padded, -1);
        System.arraycopy(order, 0, padded, padded.length - order.length, order.length);
        return padded;
    }

    static int[] naturalOrder(int axes) {
        int[] order = new int[axes];
        for (int axis = 0; axis < axes; axis++) {
            order[axis] = axis;
        }
        return order;
    }

    BandBox piece(int band, int slab) {
        return bands.get(band).slab(slabAxis, slab, slabs);
    }

    /** The earlier bands whose magnitudes predict those of this one. */
    int[] references(int band) {
        return references[band];
    }

    /** Which of the last three axes a band is high on, as a number below 8. */
    static int orientation(BandBox band) {
        int[] start = band.start;
        int last = start.length - 1;
        return Math.min(1, start[last]) + 2 * Math.min(1, start[last - 1]) + 4 * Math.min(1, start[last - 2]);
    }

    // The bands that touch this one's first corner are its parent and siblings, or the next lower frequencies.
    private int[] findReferences(int band) {
        BandBox box = bands.get(band);
        int last = box.start.length - 1;
        List<int[]> cells = new ArrayList<>();
        int[] corner = box.start.clone();
        for (int axis = last; axis >= 0; axis--) {
            if (box.start[axis] > 0) {
                int[] cell = box.start.clone();
                corner[axis] = --cell[axis];
                cells.add(cell);
            }
        }
        cells.add(corner);
        int[] across = box.start.clone();
        across[last - 1]--;
        across[last] += box.size[last];
        cells.add(across);
        List<Integer> found = new ArrayList<>();
        for (int i = 0; i < cells.size() && found.size() < REFERENCES; i++) {
            int other = band - 1;
            while (other >= 0 && !bands.get(other).contains(cells.get(i))) {
                other--;
            }
            if (other >= 0 && !found.contains(other)) {
                found.add(other);
            }
        }
        int[] numbers = new int[found.size()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = found.get(i);
        }
        return numbers;
    }
}
