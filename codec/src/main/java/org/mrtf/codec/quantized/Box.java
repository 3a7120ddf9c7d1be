package org.mrtf.codec.quantized;

/** A box of coefficients: a band, or the piece of one that lies in a slab. */
final class Box {
    final int[] start;
    final int[] size;

    Box(int[] start, int[] size) {
        this.start = start;
        this.size = size;
    }

    Box with(int axis, int first, int length) {
        Box changed = new Box(start.clone(), size.clone());
        changed.start[axis] = first;
        changed.size[axis] = length;
        return changed;
    }

    Box slab(int axis, int number, int slabs) {
        int from = (int) ((long) size[axis] * number / slabs);
        int to = (int) ((long) size[axis] * (number + 1) / slabs);
        return with(axis, start[axis] + from, to - from);
    }

    /** The box whose axis i is this one's axis {@code order[i]}, where -1 stands for a new axis of size 1. */
    Box permute(int[] order) {
        Box permuted = new Box(new int[order.length], new int[order.length]);
        for (int i = 0; i < order.length; i++) {
            permuted.start[i] = order[i] < 0 ? 0 : start[order[i]];
            permuted.size[i] = order[i] < 0 ? 1 : size[order[i]];
        }
        return permuted;
    }

    boolean contains(int[] cell) {
        for (int axis = 0; axis < cell.length; axis++) {
            if (cell[axis] < start[axis] || cell[axis] >= start[axis] + size[axis]) {
                return false;
            }
        }
        return true;
    }

    int count() {
        int count = 1;
        for (int length : size) {
            count *= length;
        }
        return count;
    }
}
