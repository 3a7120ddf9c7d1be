package org.mrtf.codec.blocks;

/**
 * A box of an array of doubles that is coded as a whole: the part of one band that lies in a block. It is a stack of
 * planes of rows, whose axes are in scan order.
 */
public final class Piece {
    final double[] values;
    final int width;
    final int height;
    final int planes;
    final int rowStride;
    final int columnStride;
    final int orientation;
    final int[] references;

    private final int offset;
    private final int[] sizes;
    private final int[] strides;

    /**
     * @param sizes at least two
     * @param orientation which of the last three axes the band is high on, as a number below 8
     * @param references the positions in the stream of up to two earlier pieces whose magnitudes predict this one's
     */
    public Piece(double[] values, int offset, int[] sizes, int[] strides, int orientation, int[] references) {
        int last = sizes.length - 1;
        int count = 1;
        for (int axis = 0; axis < last - 1; axis++) {
            count *= sizes[axis];
        }
        this.values = values;
        this.offset = offset;
        this.sizes = sizes;
        this.strides = strides;
        this.orientation = orientation;
        this.references = references;
        this.width = sizes[last];
        this.height = sizes[last - 1];
        this.planes = count;
        this.columnStride = strides[last];
        this.rowStride = strides[last - 1];
    }

    boolean isEmpty() {
        return planes == 0 || height == 0 || width == 0;
    }

    /** Where a plane starts among the values. */
    int planeOffset(int plane) {
        int at = offset;
        for (int axis = sizes.length - 3, rest = plane; axis >= 0; rest /= sizes[axis--]) {
            at += rest % sizes[axis] * strides[axis];
        }
        return at;
    }
}
