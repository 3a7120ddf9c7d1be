package org.mrtf.codec.quantized;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.codec.blocks.BlockDecoder;
import org.mrtf.codec.blocks.Piece;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.spec.proto.Quantized;

/**
 * Which coefficients each stream of a block-coded part holds. The bands are sorted into resolutions; each of those is cut
 * into blocks; and a stream holds one block's piece of every band of its resolution.
 */
final class BlockLayout {
    /** Bounds the time that a part without bytes can take. */
    static final int MAX_PIECES = 1 << 22;

    private static final int REFERENCES = 2;

    /** The axis of the part for each axis of the scan, or -1 for one that is added in front. */
    private final int[] scan;

    private final List<Resolution> resolutions = new ArrayList<>();
    private int streams;

    /** A band, with its axes in the part's order. */
    record Band(
            BandBox box,
            int orientation,
            @SuppressWarnings("ArrayRecordComponent") int[] references) {}

    /** Some bands, in the order of their pieces in a stream. */
    static final class Resolution {
        final List<Band> bands = new ArrayList<>();
        final int[] cuts;
        int firstStream;

        Resolution(int[] cuts) {
            this.cuts = cuts;
        }

        /** A band's piece in a stream of this resolution. */
        BandBox piece(Band band, int stream) {
            BandBox piece = band.box;
            for (int axis = cuts.length - 1, rest = stream - firstStream; axis >= 0; rest /= cuts[axis--]) {
                piece = cuts[axis] == 1 ? piece : piece.slab(axis, rest % cuts[axis], cuts[axis]);
            }
            return piece;
        }

        /** The streams whose pieces of a band may meet a box that lies in it, in rising order. */
        List<Integer> streamsMeeting(Band band, BandBox box) {
            List<Integer> blocks = List.of(0);
            for (int axis = 0; axis < cuts.length; axis++) {
                int from = box.start[axis] - band.box.start[axis];
                int last = blockOf(from + box.size[axis] - 1, band.box.size[axis], cuts[axis]);
                List<Integer> longer = new ArrayList<>();
                for (int block : blocks) {
                    for (int i = blockOf(from, band.box.size[axis], cuts[axis]); i <= last; i++) {
                        longer.add(block * cuts[axis] + i);
                    }
                }
                blocks = longer;
            }
            return blocks.stream().map(block -> firstStream + block).toList();
        }

        private static int blockOf(int index, int size, int cuts) {
            return (int) (((index + 1L) * cuts - 1) / size);
        }
    }

    /** @throws IllegalArgumentException if the resolutions do not fit the bands */
    BlockLayout(int[] sizes, Pyramids pyramids, int[] order, List<Quantized.Resolution> described) {
        this.scan = ScanOrder.padded(order, sizes.length);
        require(described.size() <= Pyramids.MAX_BANDS, "there are too many resolutions");
        for (Quantized.Resolution resolution : described) {
            require(
                    resolution.getExtentCount() == sizes.length && resolution.getCutsCount() == sizes.length,
                    "a resolution does not fit the axes");
            resolutions.add(new Resolution(
                    resolution.getCutsList().stream().mapToInt(cuts -> cuts).toArray()));
        }
        for (BandBox band : pyramids.bands(scan)) {
            add(band, described);
        }
        long pieces = 0;
        for (Resolution resolution : resolutions) {
            long blocks = 1;
            for (int cuts : resolution.cuts) {
                blocks *= cuts;
                require(cuts >= 1 && blocks <= MAX_PIECES, "a resolution has no blocks, or too many");
            }
            pieces += blocks * Math.max(1, resolution.bands.size());
            require(pieces <= MAX_PIECES, "blocks and bands make more than 2^22 pieces");
            List<BandBox> boxes = resolution.bands.stream().map(Band::box).toList();
            require(
                    largestStream(boxes, resolution.cuts) <= BlockDecoder.MAX_STREAM_CELLS,
                    "a block has over 2^21 cells");
            resolution.firstStream = streams;
            streams += (int) blocks;
        }
    }

    /** The most cells that a stream of some bands can have. */
    static long largestStream(List<BandBox> bands, int[] cuts) {
        long cells = 0;
        for (BandBox band : bands) {
            long own = 1;
            for (int axis = 0; axis < cuts.length; axis++) {
                own *= (band.size[axis] - 1) / cuts[axis] + 1;
            }
            cells += own;
        }
        return cells;
    }

    private void add(BandBox scanned, List<Quantized.Resolution> described) {
        int axes = (int) Arrays.stream(scan).filter(axis -> axis >= 0).count();
        BandBox box = new BandBox(new int[axes], new int[axes]);
        for (int i = scan.length - axes; i < scan.length; i++) {
            box.start[scan[i]] = scanned.start[i];
            box.size[scan[i]] = scanned.size[i];
        }
        int number = 0;
        while (number < resolutions.size() && !holds(described.get(number), box)) {
            number++;
        }
        require(number < resolutions.size(), "a band is in no resolution");
        List<Band> bands = resolutions.get(number).bands;
        bands.add(new Band(box, ScanOrder.orientation(scanned), references(box, bands)));
    }

    /** Whether a band starts within the extent of a resolution. */
    static boolean holds(Quantized.ResolutionOrBuilder resolution, BandBox band) {
        for (int axis = 0; axis < band.start.length; axis++) {
            if (band.start[axis] >= Integer.toUnsignedLong(resolution.getExtent(axis))) {
                return false;
            }
        }
        return true;
    }

    /** The nearest lower bands along the axes, the fastest first, and then simply the latest. */
    private int[] references(BandBox band, List<Band> earlier) {
        List<Integer> found = new ArrayList<>();
        for (int i = scan.length - 1; i >= 0 && scan[i] >= 0 && found.size() < REFERENCES; i--) {
            int other = band.start[scan[i]] == 0 ? -1 : earlier.size() - 1;
            while (other >= 0 && !startsAlike(earlier.get(other).box, band, scan[i])) {
                other--;
            }
            if (other >= 0) {
                found.add(other);
            }
        }
        for (int other = earlier.size() - 1; other >= 0 && found.size() < REFERENCES; other--) {
            if (!found.contains(other)) {
                found.add(other);
            }
        }
        int[] references = new int[found.size()];
        Arrays.setAll(references, found::get);
        return references;
    }

    private static boolean startsAlike(BandBox first, BandBox second, int except) {
        for (int axis = 0; axis < first.start.length; axis++) {
            if (axis != except && first.start[axis] != second.start[axis]) {
                return false;
            }
        }
        return true;
    }

    int streams() {
        return streams;
    }

    List<Resolution> resolutions() {
        return resolutions;
    }

    Resolution resolutionOf(int stream) {
        int number = resolutions.size() - 1;
        while (resolutions.get(number).firstStream > stream) {
            number--;
        }
        return resolutions.get(number);
    }

    /** The pieces of a stream, as views of the array of all coefficients. */
    List<Piece> pieces(int stream, double[] coefficients, int[] sizes) {
        Resolution resolution = resolutionOf(stream);
        BandBox all = BandBox.of(sizes);
        List<Piece> pieces = new ArrayList<>();
        for (Band band : resolution.bands) {
            pieces.add(view(band, resolution.piece(band, stream), all, coefficients));
        }
        return pieces;
    }

    /** A piece of a band, as a view of the row-major values of a box that holds it. */
    Piece view(Band band, BandBox piece, BandBox holder, double[] values) {
        int[] own = BandBox.strides(holder.size);
        int[] sizes = new int[scan.length];
        int[] strides = new int[scan.length];
        int offset = 0;
        for (int i = 0; i < scan.length; i++) {
            int axis = scan[i];
            sizes[i] = axis < 0 ? 1 : piece.size[axis];
            strides[i] = axis < 0 ? 0 : own[axis];
            offset += axis < 0 ? 0 : (piece.start[axis] - holder.start[axis]) * own[axis];
        }
        return new Piece(values, offset, sizes, strides, band.orientation, band.references);
    }

    private static void require(boolean valid, String fault) {
        if (!valid) {
            throw new IllegalArgumentException(fault);
        }
    }
}
