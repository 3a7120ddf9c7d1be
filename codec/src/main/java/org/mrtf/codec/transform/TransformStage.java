package org.mrtf.codec.transform;

import org.mrtf.api.internal.Parallel;

/** One stage of a transform along one axis, on the corner of an array that is still the low band. */
final class TransformStage {
    private static final int BATCH_VALUES = 4096;
    private static final int TASK_VALUES = 1 << 17;
    private static final int LONG_LINE = 1 << 16;

    private final int[] sizes;
    private final int[] extent;
    private final int axis;
    private final AxisTransform transform;
    private final int stage;

    TransformStage(int[] sizes, int[] extent, int axis, AxisTransform transform, int stage) {
        this.sizes = sizes;
        this.extent = extent;
        this.axis = axis;
        this.transform = transform;
        this.stage = stage;
    }

    /** The number of bands that it makes. A DCT of the whole axis leaves one. */
    int bands() {
        if (!transform.isDctAt(stage)) {
            return 2;
        }
        return transform.length() == extent[axis] ? 1 : transform.length();
    }

    void apply(double[] values, boolean forward) {
        int length = extent[axis];
        int[] strides = BandBox.strides(sizes);
        int lines = new BandBox(extent, extent).count() / length;
        int adjacent = adjacentLines();
        // Lines side by side share cache lines, so they move together.
        int width = Math.min(adjacent, length > LONG_LINE ? 1 : Math.max(16, BATCH_VALUES / length));
        LineTransform kernel = transform.isDctAt(stage)
                ? new PiecewiseDct(length, transform.length(), transform.shift(), forward)
                : new Wavelet(length, transform.kind() == AxisTransform.Kind.HAAR, forward);
        Parallel.forRanges(lines, Math.max(1, TASK_VALUES / length / width) * width, (from, to) -> {
            LineBatch batch = new LineBatch(values, strides[axis], kernel.rows() * width);
            for (int line = from; line < to; line += batch.width) {
                batch.width = Math.min(Math.min(width, to - line), adjacent - line % adjacent);
                batch.offset = offsetOf(line, strides);
                // After quantising, most lines of the finest bands are empty.
                if (forward || !batch.isZero(length)) {
                    kernel.apply(batch);
                }
            }
        });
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

    private int offsetOf(int line, int[] strides) {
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
