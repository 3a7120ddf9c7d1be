package org.mrtf.codec.transform;

import java.util.Arrays;

/** A box of coefficients: a band, or the piece of one that lies in a slab. */
public final class BandBox {
    public final int[] start;
    public final int[] size;

    public BandBox(int[] start, int[] size) {
        this.start = start;
        this.size = size;
    }

    /** The box at the corner of an array. */
    public static BandBox of(int[] size) {
        return new BandBox(new int[size.length], size);
    }

    /** The distance between neighbours along each axis of a row-major array. */
    public static int[] strides(int[] sizes) {
        int[] strides = new int[sizes.length];
        int stride = 1;
        for (int axis = sizes.length - 1; axis >= 0; axis--) {
            strides[axis] = stride;
            stride *= sizes[axis];
        }
        return strides;
    }

    BandBox with(int axis, int first, int length) {
        BandBox changed = new BandBox(start.clone(), size.clone());
        changed.start[axis] = first;
        changed.size[axis] = length;
        return changed;
    }

    public BandBox slab(int axis, int number, int slabs) {
        int from = (int) ((long) size[axis] * number / slabs);
        int to = (int) ((long) size[axis] * (number + 1) / slabs);
        return with(axis, start[axis] + from, to - from);
    }

    /** The box whose axis i is this one's axis {@code order[i]}, where -1 stands for a new axis of size 1. */
    BandBox permute(int[] order) {
        BandBox permuted = new BandBox(new int[order.length], new int[order.length]);
        for (int i = 0; i < order.length; i++) {
            permuted.start[i] = order[i] < 0 ? 0 : start[order[i]];
            permuted.size[i] = order[i] < 0 ? 1 : size[order[i]];
        }
        return permuted;
    }

    public boolean contains(int[] cell) {
        for (int axis = 0; axis < cell.length; axis++) {
            if (cell[axis] < start[axis] || cell[axis] >= start[axis] + size[axis]) {
                return false;
            }
        }
        return true;
    }

    public int count() {
        int count = 1;
        for (int length : size) {
            count *= length;
        }
        return count;
    }

    BandBox movedBy(int[] offset) {
        int[] moved = start.clone();
        Arrays.setAll(moved, axis -> start[axis] + offset[axis]);
        return new BandBox(moved, size);
    }

    /** Copies the cells that this box shares with another, from the row-major values of the one to those of the other. */
    public void copyShared(double[] values, BandBox other, double[] otherValues) {
        int[] shared = new int[size.length];
        int[] strides = strides(size);
        int[] otherStrides = strides(other.size);
        int from = 0;
        int to = 0;
        for (int axis = 0; axis < size.length; axis++) {
            int first = Math.max(start[axis], other.start[axis]);
            shared[axis] = Math.min(start[axis] + size[axis], other.start[axis] + other.size[axis]) - first;
            if (shared[axis] <= 0) {
                return;
            }
            from += (first - start[axis]) * strides[axis];
            to += (first - other.start[axis]) * otherStrides[axis];
        }
        // The last axes make one run as far as both boxes are whole along them.
        int outer = size.length;
        int run = 1;
        while (outer > 0 && strides[outer - 1] == run && otherStrides[outer - 1] == run) {
            run *= shared[--outer];
        }
        int[] index = new int[outer];
        for (int axis = 0; axis >= 0; ) {
            System.arraycopy(values, from, otherValues, to, run);
            for (axis = outer - 1; axis >= 0; axis--) {
                from += strides[axis];
                to += otherStrides[axis];
                if (++index[axis] < shared[axis]) {
                    break;
                }
                from -= shared[axis] * strides[axis];
                to -= shared[axis] * otherStrides[axis];
                index[axis] = 0;
            }
        }
    }
}
