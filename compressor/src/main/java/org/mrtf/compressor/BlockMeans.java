package org.mrtf.compressor;

import java.nio.DoubleBuffer;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.internal.Runs;
import org.mrtf.compressor.measure.GapFinder;

/** Adds up the tiles' shares of block means. Gaps are left out, and a block of nothing else is a gap. */
final class BlockMeans {
    /** Less than one cell of any block that memory could hold. */
    private static final double NOTHING = 1e-11;

    private final Shape shape;
    private final double[] sums;
    private double[] missing = new double[0];

    BlockMeans(Shape shape) {
        this.shape = shape;
        this.sums = new double[DenseTensor.countOf(shape)];
    }

    void add(TilePortion.Means share) {
        addTo(sums, share.cells(), share.sums());
        DenseTensor gaps = share.missing();
        if (gaps != null) {
            missing = missing.length == 0 ? new double[sums.length] : missing;
            addTo(missing, share.cells(), gaps);
        }
    }

    private void addTo(double[] total, Region cells, DenseTensor share) {
        DoubleBuffer values = share.values();
        Runs.pair(share.shape(), Region.all(share.shape()), shape, cells, (from, to, length) -> {
            for (int i = 0; i < length; i++) {
                total[(int) to + i] += values.get((int) from + i);
            }
        });
    }

    /** The means, as physical values in float64 or else in the source's type. It may be called once. */
    TypedArray finish(ArrayInfo info, boolean physical) {
        for (int i = 0; i < missing.length; i++) {
            sums[i] = 1 - missing[i] < NOTHING ? Double.NaN : sums[i] / (1 - missing[i]);
        }
        if (physical) {
            return TilePortion.unpacked(sums, shape, info);
        }
        TypedArray means = TypedArray.of(DenseTensor.wrap(shape, sums), info.type());
        GapFinder gaps = new GapFinder(info);
        for (int i = 0; !info.fillBits().isEmpty() && i < sums.length; i++) {
            if (Double.isNaN(sums[i])) {
                means.setBits(i, info.fillBits().get(0));
            } else if (gaps.isGap(means, i, means.get(i))) {
                stepAside(means, i, sums[i]);
            }
        }
        return means;
    }

    /** Moves a mean that was rounded onto a fill value to a neighbour, so that it does not pass for a gap. */
    private static void stepAside(TypedArray means, int cell, double mean) {
        double fill = means.get(cell);
        boolean up = fill == means.type().min()
                || (mean > fill && fill < means.type().max());
        long bits = means.bits(cell);
        means.setBits(cell, means.type().isFloat() ? (fill == 0 ? bits + 1 : bits - 1) : bits + (up ? 1 : -1));
    }
}
