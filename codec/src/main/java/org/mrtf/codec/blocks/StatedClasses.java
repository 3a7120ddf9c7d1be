package org.mrtf.codec.blocks;

import java.util.List;

/**
 * The quick form of the block coding, which writer and reader share. A plane is cut into groups of 4 by 8 cells, and the
 * stream states a class for each, which picks one table for all its cells. No cell waits for its neighbours, so it is three
 * times as fast as the form with contexts, for up to a fifth more bytes.
 */
abstract class StatedClasses {
    static final int GROUP_HEIGHT = 4;
    static final int GROUP_WIDTH = 8;
    static final int GROUP_CELLS = GROUP_HEIGHT * GROUP_WIDTH;

    /** Frequencies add up to 2 to this power, so that a table with an entry for every slot stays in the cache. */
    static final int BITS = 11;

    /** The last token is followed by raw bits, which are added to it. */
    static final int ESCAPE = Symbols.TOKENS - 1;

    static final int ESCAPE_BITS = 16;

    /** The classes below this have no raw bits, and a table each. Class 0 is that of a group of zeros. */
    static final int PLAIN_CLASSES = 14;

    /** The first of the contexts in which classes are coded. */
    private static final int CLASS_CONTEXTS = PLAIN_CLASSES + 2;

    /** Where the cells of the current group lie, counted from its corner. */
    final int[] offsets = new int[GROUP_CELLS];

    private int offsetsHeight;
    private int offsetsWidth;

    /** Codes the flag of a piece, and returns whether its groups follow. */
    abstract boolean codePieceFlag();

    /** Called after the groups of a piece; {@code any} tells whether one was not zero. */
    void endPiece(boolean any) {}

    /** Called before the groups of a stripe, whose first cell is at a position among the values. */
    void startStripe(Piece piece, int corner, int height) {}

    /** Codes the class of a stripe's group in a context, then its cells, and returns the class. */
    abstract int codeGroup(int context, Piece piece, int group, int corner, int cells);

    static int tableOf(int groupClass) {
        return groupClass < PLAIN_CLASSES ? groupClass : PLAIN_CLASSES + (groupClass & 1);
    }

    static int rawBitsOf(int groupClass) {
        return Math.max(0, (groupClass - PLAIN_CLASSES + 2) >> 1);
    }

    final void codeStream(List<Piece> pieces) {
        for (Piece piece : pieces) {
            if (!piece.isEmpty() && codePieceFlag()) {
                int across = (piece.width - 1) / GROUP_WIDTH + 1;
                // The latest class at each place of a plane: before a group is coded, that of the plane in front.
                byte[] classes = new byte[((piece.height - 1) / GROUP_HEIGHT + 1) * across];
                int any = 0;
                offsetsWidth = 0;
                for (int plane = 0; plane < piece.planes; plane++) {
                    int offset = piece.planeOffset(plane);
                    for (int y = 0; y < piece.height; y += GROUP_HEIGHT) {
                        any |= codeStripe(piece, offset, y, plane > 0, classes, across);
                    }
                }
                endPiece(any != 0);
            }
        }
    }

    private int codeStripe(Piece piece, int offset, int y, boolean hasFront, byte[] classes, int across) {
        int height = Math.min(GROUP_HEIGHT, piece.height - y);
        int at = y / GROUP_HEIGHT * across;
        int any = 0;
        startStripe(piece, offset + y * piece.rowStride, height);
        for (int x = 0; x < piece.width; x += GROUP_WIDTH, at++) {
            int width = Math.min(GROUP_WIDTH, piece.width - x);
            if (width != offsetsWidth || height != offsetsHeight) {
                setOffsets(piece, height, width);
            }
            int up = classes[y > 0 ? at - across : at];
            int left = x > 0 ? classes[at - 1] : up;
            int front = hasFront ? classes[at] : up;
            int context = Math.min(CLASS_CONTEXTS + (left + up + front + 2) / 3, Symbols.CLASSES - 1);
            int own = codeGroup(
                    context,
                    piece,
                    x / GROUP_WIDTH,
                    offset + y * piece.rowStride + x * piece.columnStride,
                    height * width);
            classes[at] = (byte) own;
            any |= own;
        }
        return any;
    }

    private void setOffsets(Piece piece, int height, int width) {
        offsetsHeight = height;
        offsetsWidth = width;
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                offsets[y * width + x] = y * piece.rowStride + x * piece.columnStride;
            }
        }
    }
}
