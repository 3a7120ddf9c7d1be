package org.mrtf.multires.ext;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.ModeMap;

/**
 * The sums of cos(pi j x) for j below the size m. A level holds their samples at x = (i + 1/2) / m, and its coordinates
 * are their coefficients in the orthonormal DCT-II of the finest size, so that ext pads coordinates with zeros.
 */
record CosineSpace(long finestSize, long size) implements ModeSpace {
    private double weight() {
        return (double) finestSize / (double) size;
    }

    @Override
    public ModeMap weights(double power) {
        double[] factors = new double[intSize()];
        Arrays.fill(factors, Math.pow(weight(), power));
        return ModeMap.diagonal(factors);
    }

    @Override
    public boolean liesIn(ModeSpace other) {
        return size == 1 || other.isFull() || (other instanceof CosineSpace && size <= other.size());
    }

    /** A product of two sums of m cosines is a sum of 2m - 1. */
    @Override
    public boolean productsLieIn(ModeSpace finer) {
        return finer.isFull() || finer.size() >= 2 * size - 1;
    }

    @Override
    public ModeMap extTo(ModeSpace other) {
        if (size == other.size()) {
            return ModeMap.identity(intSize());
        }
        return size == 1
                ? ModeMap.select(1, new int[other.intSize()])
                : CosineTransform.interpolation(intSize(), other.intSize());
    }

    @Override
    public long runLength() {
        return 1;
    }

    @Override
    public ModeMap toRuns(long from, long to) {
        BlockSpace finest = new BlockSpace(finestSize, 1);
        return extTo(finest).andThen(finest.toRuns(from, to));
    }

    @Override
    public ModeMap toCoordinates() {
        return CosineTransform.scaled(intSize(), Math.sqrt(weight()));
    }

    @Override
    public ModeMap fromCoordinates() {
        return CosineTransform.scaled(intSize(), 1 / Math.sqrt(weight())).transpose();
    }

    @Override
    public ModeMap embedIn(ModeSpace finer) {
        return ModeMap.select(finer.intSize(), IntStream.range(0, intSize()).toArray())
                .transpose();
    }
}
