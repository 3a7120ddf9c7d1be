package org.mrtf.compressor.measure;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.compressor.Target;

/** Gathers the errors that take a pass of their own: {@link CellErrors}, and those of each slice along a mode. */
public final class DetailedErrors {
    private final OptionalInt mode;
    private final long firstSlice;
    private final Map<Long, SliceTotal> slices = new TreeMap<>();
    private CellErrors cells = CellErrors.NONE;
    private Statistics restoredValues = Statistics.EMPTY;

    private record SliceTotal(Statistics original, Deviation deviation) {
        SliceTotal plus(SliceTotal other) {
            return new SliceTotal(original.plus(other.original), deviation.plus(other.deviation));
        }
    }

    /**
     * Starts with no errors.
     *
     * @param mode the mode whose slices are measured one by one, if any
     * @param box the region of the array in which slabs will be given
     */
    public DetailedErrors(OptionalInt mode, Region box) {
        this.mode = mode;
        this.firstSlice = mode.isPresent() ? box.start(mode.getAsInt()) : 0;
    }

    /** Adds a slab, of which the arrays and their description are given. */
    public void add(Region slab, TypedArray original, TypedArray restored, RegionInfo region) {
        cells = cells.plus(CellErrors.between(original, restored, region));
        restoredValues = restoredValues.plus(Statistics.of(restored, region));
        mode.ifPresent(along -> {
            for (long index = 0; index < slab.shape().size(along); index++) {
                Region slice = Region.all(slab.shape()).withRange(along, index, index + 1);
                TypedArray values = original.slice(slice);
                RegionInfo info = region.slice(slice);
                slices.merge(
                        firstSlice + slab.start(along) + index,
                        new SliceTotal(
                                Statistics.of(values, info), Deviation.between(values, restored.slice(slice), info)),
                        SliceTotal::plus);
            }
        });
    }

    public void addAll(DetailedErrors other) {
        cells = cells.plus(other.cells);
        restoredValues = restoredValues.plus(other.restoredValues);
        other.slices.forEach((index, slice) -> slices.merge(index, slice, SliceTotal::plus));
    }

    public CellErrors cells() {
        return cells;
    }

    /** Whether some restored value lies outside the range of the original's. */
    public boolean leavesRangeOf(Statistics original) {
        return restoredValues.stored().min() < original.stored().min()
                || restoredValues.stored().max() > original.stored().max();
    }

    /** The index and the figure of the slice that does worst in a target's measure; none unless slices are measured. */
    public Optional<Map.Entry<Long, Double>> worstSlice(Target.Kind measure, RegionInfo array) {
        Comparator<Map.Entry<Long, Double>> rising = Map.Entry.comparingByValue();
        return slices.entrySet().stream()
                .map(slice -> Map.entry(
                        slice.getKey(),
                        ErrorMetrics.measured(slice.getValue().original, slice.getValue().deviation, array)
                                .in(measure)))
                .max(measure == Target.Kind.PSNR ? rising.reversed() : rising);
    }
}
