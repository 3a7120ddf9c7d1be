package org.mrtf.codec.transform;

import org.mrtf.api.internal.Parallel;

/** Applies a transform to every line along one axis of the corner of an array, on all cores. */
final class LinePass {
    /** A batch of about this many values stays in the second-level cache. */
    private static final int BATCH_VALUES = 1 << 15;

    /** Vector loops over fewer lines than this spend their time starting and ending. */
    private static final int NARROWEST_BATCH = 32;

    private static final int WIDE_BATCH = 128;

    /** A batch of longer lines would take much memory. */
    private static final int LONGEST_BATCHED_LINE = 1 << 14;

    private static final int TASK_VALUES = 1 << 18;

    private final double[] values;
    private final int[] sizes;
    private final int[] strides;
    private final int[] extent;
    private final int axis;
    private final LineTransform transform;
    private final boolean sparse;

    /**
     * @param extent the sizes of the corner
     * @param sparse whether many lines are likely to be zero, as they are in the finest bands after quantising
     */
    LinePass(double[] values, int[] sizes, int[] extent, int axis, LineTransform transform, boolean sparse) {
        this.values = values;
        this.sizes = sizes;
        this.strides = BandBox.strides(sizes);
        this.extent = extent;
        this.axis = axis;
        this.transform = transform;
        this.sparse = sparse;
    }

    void run() {
        int length = extent[axis];
        int lines = new BandBox(extent, extent).count() / length;
        int adjacent = adjacentLines();
        int together = adjacent < NARROWEST_BATCH && transform.paysToTranspose() ? lines : adjacent;
        if (together < NARROWEST_BATCH || length > LONGEST_BATCHED_LINE) {
            Parallel.forRanges(lines, Math.max(1, TASK_VALUES / length), this::oneByOne);
            return;
        }
        // Lines far apart in memory compete for the same places in the cache, so fewer of them make a batch.
        int widest = together == adjacent ? Math.max(WIDE_BATCH, BATCH_VALUES / length) : 2 * NARROWEST_BATCH;
        int each = (together - 1) / widest + 1;
        int width = (together - 1) / each + 1;
        int batches = lines / together * each;
        // Each task takes memory for its rows, so there are only enough to keep the threads busy.
        int grain = Math.max(TASK_VALUES / length / width, batches / (4 * Parallel.threads())) + 1;
        Parallel.forRanges(batches, grain, (from, to) -> {
            LineBatch batch = new LineBatch(values, strides[axis], length, width);
            for (int number = from; number < to; number++) {
                int first = number % each * width;
                batch.width = Math.min(width, together - first);
                if (batch.width > 0 && select(batch, number / each * together + first, together == adjacent)) {
                    transform.applyToBatch(batch);
                }
            }
        });
    }

    private void oneByOne(int from, int to) {
        double[] scratch = new double[transform.scratchLength()];
        for (int line = from; line < to; line++) {
            int offset = offsetOf(line);
            if (!sparse || !Strided.isZero(values, offset, strides[axis], extent[axis])) {
                transform.applyToLine(values, offset, strides[axis], scratch);
            }
        }
    }

    /** Points a batch at its lines, and returns whether there is anything to transform in them. */
    private boolean select(LineBatch batch, int firstLine, boolean adjacent) {
        for (int i = 0; i < batch.width; i++) {
            batch.offsets[i] = adjacent && i > 0 ? batch.offsets[0] + i : offsetOf(firstLine + i);
        }
        boolean zero = sparse && adjacent;
        for (int i = 0; zero && i < extent[axis]; i++) {
            zero = Strided.isZero(values, batch.offsets[0] + i * strides[axis], 1, batch.width);
        }
        return !zero;
    }

    /** How many lines start at neighbouring places before there is a gap. */
    private int adjacentLines() {
        int adjacent = 1;
        for (int other = sizes.length - 1; other > axis; other--) {
            adjacent *= extent[other];
            if (extent[other] < sizes[other]) {
                break;
            }
        }
        return adjacent;
    }

    private int offsetOf(int line) {
        int rest = line;
        int offset = 0;
        for (int other = sizes.length - 1; other >= 0; other--) {
            if (other != axis) {
                offset += rest % extent[other] * strides[other];
                rest /= extent[other];
            }
        }
        return offset;
    }
}
