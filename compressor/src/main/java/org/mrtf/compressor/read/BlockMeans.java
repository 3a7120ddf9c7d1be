package org.mrtf.compressor.read;

import java.nio.DoubleBuffer;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Runs;

/** Adds up the tiles' shares of block means. Gaps are left out, and a block of nothing else is a gap. */
public final class BlockMeans {
    /** Less than one cell of any block that memory could hold. */
    private static final double NOTHING = 1e-11;

    private final Shape shape;
    private final double[] sums;
    private double[] missing = new double[0];

    public BlockMeans(Shape shape) {
        this.shape = shape;
        this.sums = new double[DenseTensor.countOf(shape)];
    }

    public void add(TilePortion.Means share) {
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

    /** The means, with NaN for a block of gaps. Either this or {@link #asStored} may be called, once. */
    public TypedArray asFloat64() {
        return TypedArray.of(means(), ValueType.FLOAT64);
    }

    private DenseTensor means() {
        for (int i = 0; i < missing.length; i++) {
            sums[i] = 1 - missing[i] < NOTHING ? Double.NaN : sums[i] / (1 - missing[i]);
        }
        return DenseTensor.wrap(shape, sums);
    }

    /** The means in the source's type. A block of gaps is a gap of the array, and no other block is. */
    public TypedArray asStored(ArrayInfo info) {
        TypedArray means = TypedArray.of(means(), info.type());
        if (!info.declaresGaps()) {
            return means;
        }
        GapRule gaps = new GapRule(info);
        ValidRange range = gaps.dataRange().orElse(null);
        TypedArray mask = TypedArray.zeros(shape, ValueType.BOOL);
        for (int i = 0; i < sums.length; i++) {
            if (Double.isNaN(sums[i])) {
                markGap(means, i, info, gaps);
                mask.setBits(i, 1);
                continue;
            }
            if (range != null) {
                means.setBits(i, range.clamp(info.type(), means.bits(i)));
            }
            if (gaps.isGapValue(means.bits(i))) {
                stepAside(means, i, sums[i]);
            }
        }
        return info.isMasked() ? means.withMask(mask) : means;
    }

    /** Gives a cell the fill value. Without one, a float is NaN already, and an integer leaves the valid range. */
    private static void markGap(TypedArray means, int cell, ArrayInfo info, GapRule gaps) {
        if (!info.fillBits().isEmpty()) {
            means.setBits(cell, info.fillBits().get(0));
        } else if (!info.type().isFloat() && info.validRange().isPresent()) {
            means.set(cell, info.type().min());
            if (!gaps.isGapValue(means.bits(cell))) {
                means.set(cell, info.type().max());
            }
        }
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
