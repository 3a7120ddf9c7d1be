package org.mrtf.codec.transform;

/** A box of coefficients: a band, or the piece of one that lies in a slab. */
public final class BandBox {
    public final int[] start;
    public final int[] size;

    public BandBox(int[] start, int[] size) {
        this.start = start;
        this.size = size;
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
}
