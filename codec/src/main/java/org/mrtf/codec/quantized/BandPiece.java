package org.mrtf.codec.quantized;

import org.mrtf.codec.transform.BandBox;

/**
 * What has been coded of one band in one slab. A cell holds a clamped value's sign in bit 31, its magnitude from bit
 * 16, and below that its ring: the sum of the magnitudes of its four neighbours in the plane.
 */
final class BandPiece {
    static final int MAX_MAGNITUDE = (1 << 14) - 1;

    /** Stands for a band that is absent or all zero. */
    static final BandPiece EMPTY = new BandPiece(new BandBox(new int[3], new int[] {1, 1, 1}));

    final BandBox box;
    final int width;
    final int height;
    final int planes;
    final int[] cells;

    /** Which groups are coded, with so many across and down each plane. */
    final boolean[] groups;

    final int across;
    final int down;

    BandPiece(BandBox box) {
        this.box = box;
        this.width = box.size[box.size.length - 1];
        this.height = box.size[box.size.length - 2];
        this.planes = box.count() / width / height;
        this.cells = new int[box.count()];
        this.across = (width - 1) / SlabCoder.GROUP_WIDTH + 1;
        this.down = (height - 1) / SlabCoder.GROUP_HEIGHT + 1;
        this.groups = new boolean[planes * down * across];
    }

    static int magnitude(int cell) {
        return cell >> 16 & MAX_MAGNITUDE;
    }

    static int ring(int cell) {
        return cell & 0xFFFF;
    }

    static int value(int cell) {
        return (magnitude(cell) ^ (cell >> 31)) - (cell >> 31);
    }

    int row(int plane, int y) {
        return (plane * height + y) * width;
    }

    void set(int plane, int y, int x, int value) {
        int at = row(plane, y) + x;
        int magnitude = Math.abs(value);
        cells[at] += (value & Integer.MIN_VALUE) | magnitude << 16;
        if (x > 0) {
            cells[at - 1] += magnitude;
        }
        if (x + 1 < width) {
            cells[at + 1] += magnitude;
        }
        if (y > 0) {
            cells[at - width] += magnitude;
        }
        if (y + 1 < height) {
            cells[at + width] += magnitude;
        }
    }

    /** The plane of this piece that lies where a plane of another does. */
    int planeUnder(BandBox other, int plane) {
        int under = 0;
        int stride = 1;
        int rest = plane;
        for (int axis = box.size.length - 3; axis >= 0; axis--) {
            under += (int) ((long) (rest % other.size[axis]) * box.size[axis] / other.size[axis]) * stride;
            rest /= other.size[axis];
            stride *= box.size[axis];
        }
        return under;
    }
}
