package org.mrtf.codec.quantized;

import java.util.Arrays;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.codec.transform.BandBox;

/** The walk through the bands of one slab, and the adaptive state, that the encoder and the decoder share. */
abstract class SlabCoder {
    static final int PATCH_WIDTH = 16;
    static final int PATCH_HEIGHT = 4;

    private static final int PIECE_FLAG = 16;
    private static final int ORIENTATIONS = 8;

    final ScanOrder scan;
    final IndexCode indexCode = new IndexCode();
    final BitModels signs = new BitModels(SignModel.CONTEXTS);
    final BitModels flags = new BitModels(PIECE_FLAG + 1);
    final RowRun run = new RowRun();
    final int rowStride;
    int state;

    Neighbours neighbours = new Neighbours(CodedBand.EMPTY, references(new int[0], new CodedBand[0]));
    MagnitudeModel magnitudeModel = new MagnitudeModel();
    SignModel signModel = new SignModel();

    SlabCoder(ScanOrder scan) {
        this.scan = scan;
        this.rowStride = scan.strides[scan.strides.length - 2];
        run.stride = scan.strides[scan.strides.length - 1];
    }

    /** Codes whether any patch of a piece is coded. */
    abstract boolean codePieceFlag(int context, BandBox box);

    /** Codes whether a patch is coded; they are numbered through the piece. */
    abstract boolean codePatchFlag(int context, int patch);

    /** Codes {@link #run}. The encoder may look ahead at the coefficients that follow it, from an offset on. */
    abstract void codeRun(int aheadOffset, int aheadCount);

    final void codeSlab(int slab) {
        MagnitudeModel[] magnitudeModels = new MagnitudeModel[ORIENTATIONS];
        SignModel[] signModels = new SignModel[ORIENTATIONS];
        for (int i = 0; i < ORIENTATIONS; i++) {
            magnitudeModels[i] = new MagnitudeModel();
            signModels[i] = new SignModel();
        }
        CodedBand[] pieces = new CodedBand[scan.bands.size()];
        Arrays.fill(pieces, CodedBand.EMPTY);
        for (int band = 0; band < pieces.length; band++) {
            BandBox box = scan.piece(band, slab);
            if (box.count() > 0 && codePieceFlag(PIECE_FLAG, box)) {
                pieces[band] = new CodedBand(box);
                neighbours = new Neighbours(pieces[band], references(scan.references(band), pieces));
                magnitudeModel = magnitudeModels[scan.orientation(band)];
                signModel = signModels[scan.orientation(band)];
                for (int plane = 0; plane < pieces[band].planes; plane++) {
                    codePlane(pieces[band], plane);
                }
            }
        }
    }

    private static CodedBand[] references(int[] bands, CodedBand[] pieces) {
        CodedBand[] references = new CodedBand[ScanOrder.REFERENCES];
        for (int i = 0; i < references.length; i++) {
            references[i] = i < bands.length ? pieces[bands[i]] : CodedBand.EMPTY;
        }
        return references;
    }

    private void codePlane(CodedBand piece, int plane) {
        neighbours.startPlane(plane);
        int patch = plane * piece.down * piece.across;
        for (int y = 0; y < piece.down; y++) {
            for (int x = 0; x < piece.across; x++, patch++) {
                piece.patches[patch] = codePatchFlag(neighbours.patchContext(x, y), patch);
            }
        }
        int offset = planeOffset(piece.box, plane);
        for (int y = 0; y < piece.height; y++) {
            codeRow(piece, plane, y, offset + y * rowStride);
        }
    }

    private void codeRow(CodedBand piece, int plane, int y, int offset) {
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
            codeRun(offset + down * rowStride + ahead * run.stride, Math.min(PATCH_WIDTH, piece.width - ahead));
            magnitudeModel.learn(neighbours, run);
            record(piece, plane, y);
            from = next;
        }
    }

    private static int nextCoded(CodedBand piece, int plane, int y, int from) {
        int first = (plane * piece.down + y / PATCH_HEIGHT) * piece.across;
        int x = from;
        while (x < piece.width && !piece.patches[first + x / PATCH_WIDTH]) {
            x += PATCH_WIDTH;
        }
        return Math.min(x, piece.width);
    }

    private static int runEnd(CodedBand piece, int plane, int y, int from) {
        int first = (plane * piece.down + y / PATCH_HEIGHT) * piece.across;
        int x = from;
        while (x < piece.width && x - from < RowRun.MAX_COUNT && piece.patches[first + x / PATCH_WIDTH]) {
            x += PATCH_WIDTH;
        }
        return Math.min(x, piece.width);
    }

    private void startRun(CodedBand piece, int row, int from, int to, int offset) {
        run.from = from;
        run.count = to - from;
        run.offset = offset + from * run.stride;
        for (int i = 0; i < 2; i++) {
            run.values[i] = from == 0 ? 0 : CodedBand.value(piece.cells[row + from - 2 + i]);
            run.magnitudes[i] = from == 0 ? CodedBand.magnitude(neighbours.cell(0, 0)) : Math.abs(run.values[i]);
        }
        run.trends[0] = 4 * (run.magnitudes[0] + run.magnitudes[1]) + 3 * CodedBand.ring(neighbours.cell(0, from));
        magnitudeModel.prepare(neighbours, run);
    }

    private void record(CodedBand piece, int plane, int y) {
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

    /** The expected magnitude in a column of the run, once those before it are noted. */
    final int expect(int i) {
        return magnitudeModel.expect(run.sums[i], run.magnitudes[i + 1], run.magnitudes[i], run.trends[i]);
    }

    final void note(int i, int expected, int value) {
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
        return (int) Math.min(magnitude, CodedBand.MAX_MAGNITUDE);
    }
}
