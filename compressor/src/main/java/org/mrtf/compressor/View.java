package org.mrtf.compressor;

import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;

/**
 * A lazy, immutable view of a file's values. Reading it decodes only the tiles that it touches. A selection applies
 * before downsampling, in whichever order the two are given.
 */
public final class View implements ArraySource {
    View() {}

    /**
     * The part that NumPy's slices select, such as {@code 0:10,::2,-1}. A single index drops its mode.
     *
     * @throws IllegalArgumentException if the text is not a list of slices
     * @throws MrtfException if they do not fit the array
     */
    public View select(String slices) {
        throw new UnsupportedOperationException();
    }

    /** Means of blocks, with one length for all modes or one for each. The last block may be short; gaps are left out. */
    public View downsample(int... factors) {
        throw new UnsupportedOperationException();
    }

    /** Only the levels from the coarsest, 0, to the given one, on the finest grid. */
    public View upToLevel(int level) {
        throw new UnsupportedOperationException();
    }

    /** Physical values as float64, before they are rounded to the source's type, with fill values as NaN. */
    public View asFloat64() {
        throw new UnsupportedOperationException();
    }

    @Override
    public ArrayInfo info() {
        throw new UnsupportedOperationException();
    }

    @Override
    public TypedArray read(Region region) {
        throw new UnsupportedOperationException();
    }
}
