package org.mrtf.codec.quantized;

import java.util.Arrays;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.transform.BandBox;

/** The walk through the bands of one slab, and the adaptive state, that the encoder and the decoder share. */
abstract class SlabCoder {
    /** A group of coefficients has one flag that tells whether any of them is coded. */
    static final int GROUP_WIDTH = 16;

    static final int GROUP_HEIGHT = 4;

    private static final int PIECE_FLAG = 16;
    private static final int ORIENTATIONS = 8;

    final ScanOrder scan;
    final IndexCode indexCode = new IndexCode();
    final BitModels signs = new BitModels(SignModel.CONTEXTS);
    final BitModels flags = new BitModels(PIECE_FLAG + 1);
    final RowRun run = new RowRun();
    final int rowStride;
    int state;

    Neighbours neighbours = new Neighbours(BandPiece.EMPTY, references(new int[0], new BandPiece[0]));
    MagnitudeModel magnitudeModel = new MagnitudeModel();
    SignModel signModel = new SignModel();

    SlabCoder(ScanOrder scan) {
        this.scan = scan;
        this.rowStride = scan.strides[scan.strides.length - 2];
        run.stride = scan.strides[scan.strides.length - 1];
    }

    /** Codes whether any group of a piece is coded. */
    abstract boolean codePieceFlag(int context, BandBox box);

    /** Codes whether a group is coded; they are numbered through the piece. */
    abstract boolean codeGroupFlag(int context, int group);

    /** Codes {@link #run}. The encoder may look ahead at the coefficients that follow it, from an offset on. */
    abstract void codeRun(int aheadOffset, int aheadCount);

    final void codeSlab(int slab) {
        MagnitudeModel[] magnitudeModels = new MagnitudeModel[ORIENTATIONS];
        SignModel[] signModels = new SignModel[ORIENTATIONS];
        for (int i = 0; i < ORIENTATIONS; i++) {
            magnitudeModels[i] = new MagnitudeModel();
            signModels[i] = new SignModel();
        }
        BandPiece[] pieces = new BandPiece[scan.bands.size()];
        Arrays.fill(pieces, BandPiece.EMPTY);
        for (int band = 0; band < pieces.length; band++) {
            BandBox box = scan.piece(band, slab);
            if (box.count() > 0 && codePieceFlag(PIECE_FLAG, box)) {
                pieces[band] = new BandPiece(box);
                neighbours = new Neighbours(pieces[band], references(scan.references(band), pieces));
                magnitudeModel = magnitudeModels[ScanOrder.orientation(scan.bands.get(band))];
                signModel = signModels[ScanOrder.orientation(scan.bands.get(band))];
                for (int plane = 0; plane < pieces[band].planes; plane++) {
                    codePlane(pieces[band], plane);
                }
            }
        }
    }

    private static BandPiece[] references(int[] bands, BandPiece[] pieces) {
        BandPiece[] references = new BandPiece[ScanOrder.REFERENCES];
        for (int i = 0; i < references.length; i++) {
            references[i] = i < bands.length ? pieces[bands[i]] : BandPiece.EMPTY;
        }
        return references;
    }

    private void codePlane(BandPiece piece, int plane) {
        neighbours.startPlane(plane);
        int group = plane * piece.down * piece.across;
        for (int y = 0; y < piece.down; y++) {
            for (int x = 0; x < piece.across; x++, group++) {
                piece.groups[group] = codeGroupFlag(neighbours.groupContext(x, y), group);
            }
        }
        int offset = planeOffset(piece.box, plane);
        for (int y = 0; y < piece.height; y++) {
            codeRow(piece, plane, y, offset + y * rowStride);
        }
    }

    private void codeRow(BandPiece piece, int plane, int y, int offset) {
        int from = nextCoded(piece, plane, y, 0);
        if (from < piece.width) {
            neighbours.startRow(y);
        }
        while (from < piece.width) {
            int to = runEnd(piece, plane, y, from);
            int next = nextCoded(piece, plane, y, to);
            int down = next == piece.width && y + 1 < piece.height ? 1 : 0;
            int ahead = down == 0 ? next : nextCoded(piece, plane, y + 1, 0);
            startRun(piece, piece.row(plane, y), from, to, offset);
            codeRun(offset + down * rowStride + ahead * run.stride, Math.min(GROUP_WIDTH, piece.width - ahead));
            magnitudeModel.learn(neighbours, run);
            record(piece, plane, y);
            from = next;
        }
    }

    private static int nextCoded(BandPiece piece, int plane, int y, int from) {
        int first = (plane * piece.down + y / GROUP_HEIGHT) * piece.across;
        int x = from;
        while (x < piece.width && !piece.groups[first + x / GROUP_WIDTH]) {
            x += GROUP_WIDTH;
        }
        return Math.min(x, piece.width);
    }

    private static int runEnd(BandPiece piece, int plane, int y, int from) {
        int first = (plane * piece.down + y / GROUP_HEIGHT) * piece.across;
        int x = from;
        while (x < piece.width && x - from < RowRun.MAX_COUNT && piece.groups[first + x / GROUP_WIDTH]) {
            x += GROUP_WIDTH;
        }
        return Math.min(x, piece.width);
    }

    private void startRun(BandPiece piece, int row, int from, int to, int offset) {
        run.from = from;
        run.count = to - from;
        run.offset = offset + from * run.stride;
        for (int i = 0; i < 2; i++) {
            run.values[i] = from == 0 ? 0 : BandPiece.value(piece.cells[row + from - 2 + i]);
            run.magnitudes[i] = from == 0 ? BandPiece.magnitude(neighbours.cell(0, 0)) : Math.abs(run.values[i]);
        }
        run.trends[0] = 4 * (run.magnitudes[0] + run.magnitudes[1]) + 3 * BandPiece.ring(neighbours.cell(0, from));
        magnitudeModel.prepare(neighbours, run);
    }

    private void record(BandPiece piece, int plane, int y) {
        for (int i = 0; i < run.count; i++) {
            if (run.values[i + 2] != 0) {
                piece.set(plane, y, run.from + i, run.values[i + 2]);
            }
        }
    }

    final int planeOffset(BandBox box, int plane) {
        int offset = 0;
        int rest = plane;
        for (int axis = box.size.length - 1; axis >= 0; axis--) {
            offset += box.start[axis] * scan.strides[axis];
            if (axis < box.size.length - 2) {
                offset += rest % box.size[axis] * scan.strides[axis];
                rest /= box.size[axis];
            }
        }
        return offset;
    }

    /** The expected magnitude in a column of the run, once those before it are coded. */
    final int expect(int i) {
        return magnitudeModel.expect(run.sums[i], run.magnitudes[i + 1], run.magnitudes[i], run.trends[i]);
    }

    final void remember(int i, int expected, int value) {
        run.expected[i] = expected;
        run.values[i + 2] = value;
        run.magnitudes[i + 2] = Math.abs(value);
        run.trends[i + 1] = MagnitudeModel.nextTrend(run.trends[i], Math.abs(value));
    }

    /** Moves the trellis on, and returns the magnitude that an index stands for. */
    final long follow(long index) {
        long magnitude = Trellis.magnitude(index, state & 1);
        state = Trellis.next(state, (int) index & 1);
        return magnitude;
    }

    static int clamp(long magnitude) {
        return (int) Math.min(magnitude, BandPiece.MAX_MAGNITUDE);
    }
}
