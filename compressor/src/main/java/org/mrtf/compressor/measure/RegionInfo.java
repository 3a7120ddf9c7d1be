package org.mrtf.compressor.measure;

import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.internal.GapRule;
import org.mrtf.codec.mapping.SliceIndex;

/**
 * What it takes to measure a region of an array: which cells are gaps, and what a stored value is worth physically.
 *
 * <p>Errors are counted in the <em>error unit</em>, which is the largest scale of the whole array. With one scale for
 * all cells, that is the stored unit. With a scale for each slice, a stored difference counts by its slice's share of the
 * largest scale, so an error that is within a limit in stored units is within it in error units too.
 */
public final class RegionInfo {
    private final ArrayInfo info;
    private final GapRule gaps;
    private final double errorUnit;

    private RegionInfo(ArrayInfo info, GapRule gaps, double errorUnit) {
        this.info = info;
        this.gaps = gaps;
        this.errorUnit = errorUnit;
    }

    /** The region that is a whole array. */
    public static RegionInfo of(ArrayInfo array) {
        Packing packing = array.packing();
        long slices =
                packing.mode().isPresent() ? array.shape().size(packing.mode().getAsInt()) : 1;
        double largest = LongStream.range(0, slices)
                .mapToDouble(index -> Math.abs(packing.scale(index)))
                .max()
                .orElseThrow();
        return new RegionInfo(array, new GapRule(array), largest);
    }

    /** A region of this one. */
    public RegionInfo slice(Region region) {
        ArrayInfo sliced = ArrayInfo.of(region.shape(), info.type())
                .withGapsOf(info)
                .withPacking(info.packing().slice(region))
                .withComplex(
                        info.isComplex() && region.shape().size(region.shape().modes() - 1) == 2);
        return new RegionInfo(sliced, gaps, errorUnit);
    }

    /** This region with a mask, which makes gaps of any cells. */
    public RegionInfo masked() {
        ArrayInfo masked = info.withMask(true);
        return new RegionInfo(masked, new GapRule(masked), errorUnit);
    }

    /** The region's shape, type, gaps and packing. */
    public ArrayInfo info() {
        return info;
    }

    public GapRule gaps() {
        return gaps;
    }

    /** The physical size of an error of 1. */
    public double errorUnit() {
        return errorUnit;
    }

    /** Whether a stored difference of 1 is an error of 1 in every cell. */
    boolean hasUnitWeights() {
        return info.packing().mode().isEmpty() && Math.abs(info.scale()) == errorUnit;
    }

    /** Gives the error that a stored difference of 1 makes in each cell of a run. */
    void weights(int from, double[] into, int length) {
        Packing packing = info.packing();
        SliceIndex slices = SliceIndex.of(info.shape(), packing.mode());
        for (int i = 0; i < length; i++) {
            into[i] = Math.abs(packing.scale(slices.at(from + i))) / errorUnit;
        }
    }
}
