package org.mrtf.compressor.tile;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.OrderedBits;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;

/** The stored values of one tile of a source, what they mean, and their statistics. */
public record TileValues(TypedArray values, RegionInfo region, Statistics statistics) {
    public static TileValues of(TypedArray values, RegionInfo region) {
        return new TileValues(values, region, Statistics.of(values, region));
    }

    /** The statistics of each slice along a mode. */
    public List<Statistics> statisticsAlong(int mode) {
        return LongStream.range(0, values.shape().size(mode))
                .mapToObj(index -> Region.all(values.shape()).withRange(mode, index, index + 1))
                .map(slice -> Statistics.of(values.slice(slice), region.slice(slice)))
                .toList();
    }

    /** The smallest and the largest value that is no gap. There must be one. */
    public ValidRange range() {
        ValueType type = values.type();
        if (type.isFloat() || statistics.largest() < 0x1p53) {
            return ValidRange.of(
                    type, statistics.stored().min(), statistics.stored().max());
        }
        OrderedBits order = new OrderedBits(type);
        LongSummaryStatistics keys = IntStream.range(0, values.count())
                .filter(cell -> !region.gaps().isGap(values, cell, values.get(cell)))
                .mapToLong(cell -> order.of(values.bits(cell)))
                .summaryStatistics();
        return new ValidRange(order.bits(keys.getMin()), order.bits(keys.getMax()));
    }
}
