package org.mrtf.codec.quantized;

/**
 * The rows that were coded before the current one and predict it, called sources: the row above, the same row in two
 * earlier planes, and the rows at the same place in some earlier bands.
 */
final class Neighbours {
    static final int OWN_SOURCES = 3;
    static final int SOURCES = OWN_SOURCES + ScanOrder.REFERENCES;
    static final int SIGNED = 8;

    private static final int ABSENT = -1;

    final BandPiece piece;

    private final BandPiece[] sources = new BandPiece[SOURCES];
    private final long[] ratios = new long[SOURCES];
    private final int[] planes = new int[SOURCES];
    private final int[] rows = new int[SOURCES];
    private int up;
    private int upTwice;
    private int front;
    private int back;

    Neighbours(BandPiece piece, BandPiece[] references) {
        this.piece = piece;
        for (int i = 0; i < SOURCES; i++) {
            sources[i] = i < OWN_SOURCES ? piece : references[i - OWN_SOURCES];
            ratios[i] = ((long) sources[i].width << 32) / piece.width;
        }
    }

    void startPlane(int plane) {
        planes[0] = plane;
        planes[1] = ABSENT;
        planes[2] = ABSENT;
        int[] size = piece.box.size;
        int found = 1;
        for (int axis = size.length - 3, stride = 1; axis >= 0 && found < OWN_SOURCES; stride *= size[axis--]) {
            if (plane / stride % size[axis] > 0) {
                planes[found++] = plane - stride;
            }
        }
        if (found < OWN_SOURCES && plane % size[size.length - 3] > 1) {
            planes[2] = plane - 2;
        }
        for (int i = OWN_SOURCES; i < SOURCES; i++) {
            planes[i] = sources[i].planeUnder(piece.box, plane);
        }
    }

    void startRow(int y) {
        up = y > 0 ? piece.row(planes[0], y - 1) : ABSENT;
        upTwice = y > 1 ? up - piece.width : ABSENT;
        front = planes[1] == ABSENT ? ABSENT : piece.row(planes[1], y);
        back = planes[2] == ABSENT ? ABSENT : piece.row(planes[2], y);
        // At the edges of a piece a near row stands in, so that the weights need not change.
        rows[0] = up == ABSENT ? front : up;
        rows[1] = front == ABSENT && piece.planes > 1 ? up : front;
        rows[2] = back == ABSENT ? rows[1] : back;
        for (int i = OWN_SOURCES; i < SOURCES; i++) {
            rows[i] = sources[i] == BandPiece.EMPTY ? ABSENT : sources[i].row(planes[i], rowUnder(i, y));
        }
    }

    private int rowUnder(int source, int y) {
        return (int) ((long) y * sources[source].height / piece.height);
    }

    /** The cell of a source at a column; 0 if the source is absent. */
    int cell(int source, int x) {
        return rows[source] == ABSENT ? 0 : sources[source].cells[rows[source] + (int) ((x * ratios[source]) >> 32)];
    }

    /** Adds a source's weighted magnitudes and rings for the columns of a run. */
    void accumulate(int source, int from, int count, long ofMagnitude, long ofRing, long[] sums) {
        int row = rows[source];
        if (row == ABSENT) {
            return;
        }
        int[] cells = sources[source].cells;
        long ratio = ratios[source];
        long place = ((long) row << 32) + from * ratio;
        for (int i = 0; i < count; i++, place += ratio) {
            int cell = cells[(int) (place >> 32)];
            sums[i] += ofMagnitude * BandPiece.magnitude(cell) + ofRing * BandPiece.ring(cell);
        }
    }

    /** Writes the signed neighbours in other rows, after the two in this one. */
    void gatherSigned(int x, int[] signed) {
        signed[2] = value(up, x);
        signed[3] = value(upTwice, x);
        signed[4] = x > 0 ? value(up, x - 1) : 0;
        signed[5] = x + 1 < piece.width ? value(up, x + 1) : 0;
        signed[6] = value(front, x);
        signed[7] = value(back, x);
    }

    private int value(int row, int x) {
        return row == ABSENT ? 0 : BandPiece.value(piece.cells[row + x]);
    }

    /** The context of the flag of a group: which are coded to its left, above, in front and in the first reference. */
    int groupContext(int x, int y) {
        int group = (planes[0] * piece.down + y) * piece.across + x;
        BandPiece reference = sources[OWN_SOURCES];
        int under = (planes[OWN_SOURCES] * reference.down + (int) ((long) y * reference.down / piece.down))
                        * reference.across
                + (int) ((long) x * reference.across / piece.across);
        return (x > 0 && piece.groups[group - 1] ? 1 : 0)
                + (y > 0 && piece.groups[group - piece.across] ? 2 : 0)
                + (planes[1] != ABSENT && piece.groups[(planes[1] * piece.down + y) * piece.across + x] ? 4 : 0)
                + (reference.groups[under] ? 8 : 0);
    }
}
