package org.mrtf.compressor.read;

/**
 * What a view takes from one mode of its file, in the terms in which another view can be asked for the same.
 *
 * @param slice an index or a slice, as in NumPy
 * @param count the indices that the slice takes
 * @param factor the length of the blocks that they are then joined in
 */
public record ModeSelection(String slice, long count, int factor, boolean dropped) {
    public static ModeSelection all(long size) {
        return new ModeSelection(":", size, 1, false);
    }

    static ModeSelection of(SelectedAxis axis, long size) {
        if (axis.equals(new SelectedAxis(Slice.all(size), 1))) {
            return all(size);
        }
        Slice slice = axis.slice();
        long stop = slice.index(slice.count() - 1) + Long.signum(slice.step());
        String text = slice.dropped()
                ? Long.toString(slice.start())
                : slice.start() + ":" + (stop < 0 ? "" : stop) + ":" + slice.step();
        return new ModeSelection(text, slice.count(), axis.factor(), slice.dropped());
    }

    /** The size of the mode in the view. */
    public long size() {
        return factor == 1 ? count : (count - 1) / factor + 1;
    }
}
