package org.mrtf.codec.transform;

/** One stage of a transform along one axis, on the corner of an array that is still the low band. */
final class TransformStage {
    /** The sizes of the corner. */
    final int[] extent;

    final int axis;

    private final AxisTransform transform;
    private final boolean dct;

    TransformStage(int[] extent, int axis, AxisTransform transform, int stage) {
        this.extent = extent;
        this.axis = axis;
        this.transform = transform;
        this.dct = transform.isDctAt(stage);
    }

    /** The number of bands that it makes. A DCT of the whole axis leaves one. */
    int bands() {
        if (!dct) {
            return 2;
        }
        return transform.length() == extent[axis] ? 1 : transform.length();
    }

    /** How many coefficients a band has, of those that so many values give. */
    int bandSize(int band, int values) {
        return (values - band + bands() - 1) / bands();
    }

    void apply(double[] values, int[] sizes, boolean forward) {
        new LinePass(values, sizes, extent, axis, kernel(extent[axis], forward), !forward).run();
    }

    /**
     * The range of indices along the axis that can be synthesised on its own and then holds a wanted range exactly. It
     * starts at a multiple of the number of bands.
     */
    int[] support(int from, int to) {
        int size = extent[axis];
        int ways = bands();
        int shift = dct ? transform.shift() : 0;
        if (ways == 1 || from < shift) {
            return new int[] {0, size};
        }
        int reach = dct || transform.kind() == AxisTransform.Kind.HAAR ? 0 : Cdf97Wavelet.REACH;
        return new int[] {
            Math.max(0, from - shift - reach) / ways * ways,
            Math.min(size, (to - shift + reach + ways - 1) / ways * ways)
        };
    }

    /**
     * Synthesises the coefficients of a {@link #support}, which fill an array, and returns the index on the axis of the
     * first value that this gives.
     */
    int synthesize(double[] values, int[] sizes, int start) {
        new LinePass(values, sizes, sizes, axis, kernel(sizes[axis], false), true).run();
        return sizes[axis] == extent[axis] || !dct ? start : start + transform.shift();
    }

    private LineTransform kernel(int length, boolean forward) {
        if (dct) {
            return new PiecewiseDct(
                    length, transform.length(), length == extent[axis] ? transform.shift() : 0, forward);
        }
        return transform.kind() == AxisTransform.Kind.HAAR
                ? new HaarWavelet(length, forward)
                : new Cdf97Wavelet(length, forward);
    }
}
