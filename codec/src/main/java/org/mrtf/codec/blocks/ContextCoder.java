package org.mrtf.codec.blocks;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The walk through the pieces of a stream, which writer and reader share. A plane is cut into groups of 4 by 16 cells.
 * For each stripe of groups come the flags that say which are coded, and then the coded cells, row by row.
 */
abstract class ContextCoder {
    static final int GROUP_HEIGHT = 4;
    static final int GROUP_WIDTH = 16;

    /** The most cells that are handed to {@link #codeRun} at once. */
    static final int RUN = 256;

    /** Frequencies add up to 2 to this power. */
    static final int BITS = 15;

    static final int WEIGHTS = 6;
    static final int MAX_WEIGHT = 1 << 12;

    /** Keeps the logarithm of an expected magnitude within the classes. */
    private static final int LEAST_EXPECTED = 16;

    /** The weights of the two features that change from cell to cell. */
    final long leftWeight;

    final long trendWeight;

    /**
     * For each cell of a run, its expected magnitude without those two features, in units of 2^-12; and 3 times the
     * sign above it plus the sign in front of it.
     */
    final long[] expectations = new long[RUN];

    final int[] signPatterns = new int[RUN];

    /** The magnitude and the sign of the cell to the left, and 16 times a running mean of the magnitudes. */
    int left;

    int leftSign;
    int trend;

    private final long constant;
    private final long upWeight;
    private final long frontWeight;
    private final long referenceWeight;

    // Where the current row starts among the cells of its context, and the four rows that predict it in theirs.
    private int row;
    private int up;
    private int front;
    private PieceActivity one = PieceActivity.EMPTY;
    private PieceActivity two = PieceActivity.EMPTY;
    private int oneRow;
    private int twoRow;

    ContextCoder(List<Integer> weights) {
        this.constant = LEAST_EXPECTED + (long) weights.get(0);
        this.leftWeight = weights.get(1);
        this.trendWeight = weights.get(2);
        this.upWeight = weights.get(3);
        this.frontWeight = weights.get(4);
        this.referenceWeight = weights.get(5);
    }

    /** Codes the flag of a piece, and returns whether its groups follow. */
    abstract boolean codePieceFlag();

    /** Called after the groups of a piece; {@code any} tells whether one was coded. */
    void endPiece(boolean any) {}

    /** Codes the flag of the group at a position among the values, and returns it as 0 or 1. */
    abstract int codeGroupFlag(int context, Piece piece, int corner, int height, int width);

    /** Codes some cells of a row, which start at {@code position} among the values and {@code cell} in the context. */
    abstract void codeRun(Piece piece, int position, PieceActivity context, int cell, int count);

    final void codeStream(List<Piece> pieces) {

        @Nullable PieceActivity[] contexts = new PieceActivity[pieces.size()];
        for (int i = 0; i < contexts.length; i++) {
            Piece piece = pieces.get(i);
            if (!piece.isEmpty() && codePieceFlag()) {
                PieceActivity own = new PieceActivity(piece);
                int[] references = piece.references;
                codeGroups(
                        piece,
                        own,
                        references.length > 0 ? contexts[references[0]] : null,
                        references.length > 1 ? contexts[references[1]] : null);
                endPiece(own.hasCells());
                contexts[i] = own.hasCells() ? own : null;
            }
        }
    }

    private void codeGroups(
            Piece piece, PieceActivity own, @Nullable PieceActivity first, @Nullable PieceActivity second) {
        for (int plane = 0; plane < own.planes; plane++) {
            int offset = piece.planeOffset(plane);
            for (int stripe = 0; stripe < own.down; stripe++) {
                int top = stripe * GROUP_HEIGHT;
                if (codeFlags(piece, offset + top * piece.rowStride, own, plane, stripe, first, second)) {
                    if (!own.hasCells()) {
                        own.allocateCells();
                    }
                    for (int y = top; y < Math.min(own.height, top + GROUP_HEIGHT); y++) {
                        codeRow(piece, offset + y * piece.rowStride, own, plane, y, first, second);
                    }
                }
            }
        }
    }

    /** Codes the flags of a stripe, and returns whether any is set. */
    private boolean codeFlags(
            Piece piece,
            int position,
            PieceActivity own,
            int plane,
            int stripe,
            @Nullable PieceActivity first,
            @Nullable PieceActivity second) {
        byte[] flags = own.groups;
        int across = own.across;
        int start = (plane * own.down + stripe) * across;
        int height = Math.min(GROUP_HEIGHT, own.height - stripe * GROUP_HEIGHT);
        int underFirst = first == null ? 0 : first.stripeUnder(own, plane, stripe);
        int underSecond = second == null ? 0 : second.stripeUnder(own, plane, stripe);
        int any = 0;
        for (int i = 0, flag = 0; i < across; i++) {
            int context = flag
                    + (stripe > 0 ? 2 * flags[start + i - across] : 0)
                    + (plane > 0 ? 4 * flags[start + i - own.down * across] : 0)
                    + (first == null ? 0 : 8 * first.groups[underFirst + PieceActivity.scaled(i, first.across, across)])
                    + (second == null
                            ? 0
                            : 8 * second.groups[underSecond + PieceActivity.scaled(i, second.across, across)]);
            int x = i * GROUP_WIDTH;
            flag = codeGroupFlag(
                    Symbols.GROUP_FLAGS + 2 * context,
                    piece,
                    position + x * piece.columnStride,
                    height,
                    Math.min(GROUP_WIDTH, own.width - x));
            flags[start + i] = (byte) flag;
            any |= flag;
        }
        return any != 0;
    }

    private void codeRow(
            Piece piece,
            int position,
            PieceActivity own,
            int plane,
            int y,
            @Nullable PieceActivity first,
            @Nullable PieceActivity second) {
        // A row that is not there gives way to another; the row before the first is a spare one, which is still zero.
        row = own.row(plane, y);
        up = y > 0 || plane == 0 ? own.row(plane, y - 1) : own.row(plane - 1, y);
        front = plane > 0 ? own.row(plane - 1, y) : up;
        one = first == null ? own : first;
        two = second == null ? own : second;
        oneRow = first == null ? up : first.rowUnder(own, plane, y);
        twoRow = second == null ? front : second.rowUnder(own, plane, y);

        int flags = (plane * own.down + y / GROUP_HEIGHT) * own.across;
        left = own.cells[up] >> 5;
        leftSign = 0;
        trend = 2 * (own.cells[up] >> 2);
        for (int x = 0; x < own.width; ) {
            int end = x;
            while (end < own.width && end - x < RUN && own.groups[flags + end / GROUP_WIDTH] != 0) {
                end += GROUP_WIDTH;
            }
            if (end == x) {
                left = 0;
                leftSign = 0;
                trend = 0;
                x += GROUP_WIDTH;
            } else {
                int count = Math.min(end, own.width) - x;
                expectFromNeighbours(own.cells, up + x, front + x, count, y > 0 ? 3 : 0, plane > 0 ? 1 : 0);
                expectFromReference(one, oneRow, x, count, own.width);
                expectFromReference(two, twoRow, x, count, own.width);
                codeRun(piece, position + x * piece.columnStride, own, row + x, count);
                x = end;
            }
        }
    }

    /** The three features of a cell of the current row that come from other rows. */
    final int[] activitiesAround(PieceActivity own, int cell) {
        int x = cell - row;
        return new int[] {
            own.cells[up + x] >> 2,
            own.cells[front + x] >> 2,
            (one.cells[oneRow + (int) ((x * one.ratioTo(own.width)) >> 32)] >> 2)
                    + (two.cells[twoRow + (int) ((x * two.ratioTo(own.width)) >> 32)] >> 2)
        };
    }

    private void expectFromNeighbours(int[] cells, int up, int front, int count, int upSign, int frontSign) {
        for (int i = 0; i < count; i++) {
            int above = cells[up + i];
            int before = cells[front + i];
            expectations[i] = constant + upWeight * (above >> 2) + frontWeight * (before >> 2);
            signPatterns[i] = upSign * (above << 30 >> 30) + frontSign * (before << 30 >> 30);
        }
    }

    private void expectFromReference(PieceActivity reference, int row, int from, int count, int width) {
        int[] cells = reference.cells;
        if (reference.width == width) {
            for (int i = 0; i < count; i++) {
                expectations[i] += referenceWeight * (cells[row + from + i] >> 2);
            }
            return;
        }
        long ratio = reference.ratioTo(width);
        for (int i = 0; i < count; i++) {
            expectations[i] += referenceWeight * (cells[row + (int) (((from + i) * ratio) >> 32)] >> 2);
        }
    }
}
