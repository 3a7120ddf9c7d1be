package org.mrtf.codec.blocks;

/**
 * What has been coded of a piece, for choosing the contexts of later symbols. A cell's <em>activity</em> is four times
 * its magnitude plus the magnitudes of its four neighbours in the plane.
 */
final class PieceActivity {
    /** Larger magnitudes count as this, so that activities fit an int. */
    static final int MAX_MAGNITUDE = 1 << 22;

    private static final int[] NO_CELLS = {};

    static final PieceActivity EMPTY =
            new PieceActivity(new Piece(new double[1], 0, new int[] {1, 1}, new int[2], 0, NO_CELLS));

    final int width;
    final int height;
    final int planes;

    /** Whether each group is coded, as 0 or 1, with so many across and down each plane. */
    final byte[] groups;

    final int across;
    final int down;

    /**
     * Each cell's activity times 4, plus the last two bits of its sign. A spare cell between rows and a spare row
     * between planes take what falls outside. Most pieces of a sparse array stay without cells.
     */
    int[] cells = NO_CELLS;

    PieceActivity(Piece piece) {
        this.width = piece.width;
        this.height = piece.height;
        this.planes = piece.planes;
        this.across = (width - 1) / ContextCoder.GROUP_WIDTH + 1;
        this.down = (height - 1) / ContextCoder.GROUP_HEIGHT + 1;
        this.groups = new byte[planes * down * across];
    }

    boolean hasCells() {
        return cells.length > 0;
    }

    void allocateCells() {
        cells = new int[row(planes, 0)];
    }

    /** Where a row starts among the cells. */
    int row(int plane, int y) {
        return (plane * (height + 1) + y + 1) * (width + 1);
    }

    /** Where the row starts that lies at the same place as a row of another piece. */
    int rowUnder(PieceActivity other, int plane, int y) {
        return row(scaled(plane, planes, other.planes), scaled(y, height, other.height));
    }

    /** Where the flags start that lie at the same place as a stripe of another piece. */
    int stripeUnder(PieceActivity other, int plane, int stripe) {
        return (scaled(plane, planes, other.planes) * down + scaled(stripe, down, other.down)) * across;
    }

    /** This width over another, times 2^32. */
    long ratioTo(int otherWidth) {
        return ((long) width << 32) / otherWidth;
    }

    static int scaled(int index, int size, int otherSize) {
        return size == otherSize ? index : (int) ((long) index * size / otherSize);
    }

    /** Records a value that is not 0. */
    static void record(int[] cells, int at, int rowLength, int magnitude, int sign) {
        int share = 4 * magnitude;
        cells[at] += 4 * share + (sign & 3);
        cells[at - 1] += share;
        cells[at + 1] += share;
        cells[at - rowLength] += share;
        cells[at + rowLength] += share;
    }
}
