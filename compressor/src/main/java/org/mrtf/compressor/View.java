package org.mrtf.compressor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.job.OrderedTasks;
import org.mrtf.compressor.read.BlockMeans;
import org.mrtf.compressor.read.SelectedAxis;
import org.mrtf.compressor.read.Selection;
import org.mrtf.compressor.read.TileCache;
import org.mrtf.compressor.read.TilePortion;

/**
 * A lazy, immutable view of a file's values. Reading it decodes only the tiles that it touches. A selection applies
 * before downsampling, in whichever order the two are given. Neither speaks of the last mode of a complex array, whose
 * components every view keeps.
 */
public final class View implements ArraySource {

    private final TileCache tiles;
    private final Selection selection;
    private final int level;
    private final boolean float64;
    private final boolean preview;

    View(TileCache tiles, Selection selection, int level, boolean float64, boolean preview) {
        this.preview = preview;
        this.tiles = tiles;
        this.selection = selection;
        this.level = level;
        this.float64 = float64;
    }

    /**
     * The part that NumPy's slices select, such as {@code 0:10,::2,-1}. A single index drops its mode.
     *
     * @throws IllegalArgumentException if the text is not a list of slices
     * @throws MrtfException if they do not fit the array
     */
    public View select(String slices) {
        return new View(tiles, selection.select(slices), level, float64, preview);
    }

    /**
     * Means of blocks, with one length for all modes or one for each. The last block may be short, and gaps are left out.
     * Blocks that span slices of different packing give physical values, as {@link #asFloat64} does.
     */
    public View downsample(int... factors) {
        return new View(tiles, inBlocks("--downsample", factors), level, float64, false);
    }

    /**
     * An approximation of {@link #downsample}, of the same shape, for which only the coarse bands of the file are read. It
     * promises no error. A tile that has no coarse bands gives its exact means.
     */
    public View preview(int... factors) {
        return new View(tiles, inBlocks("--preview", factors), level, float64, true);
    }

    private Selection inBlocks(String option, int[] factors) {
        if (Arrays.stream(factors).min().orElse(0) < 1) {
            throw new IllegalArgumentException(
                    option + " " + Arrays.toString(factors) + " is impossible; give factors of at least 1");
        }
        return selection.downsample(factors);
    }

    /** Only the levels from the coarsest, 0, to the given one, on the finest grid. */
    public View upToLevel(int last) {
        if (last < 0) {
            throw new IllegalArgumentException("--up-to-level " + last + " is impossible; the coarsest level is 0");
        }
        return new View(tiles, selection, last, float64, preview);
    }

    /** Physical values as float64, before they are rounded to the source's type, with gaps as NaN. */
    public View asFloat64() {
        return new View(tiles, selection, level, true, preview);
    }

    @Override
    public ArrayInfo info() {
        return float64 ? Selection.physical(selection.info()) : selection.info();
    }

    @Override
    public Shape chunk() {
        Shape tile = selection.imageOf(tiles.header().tiling().tileShape());
        return Tiling.slabs(tile, Selection.LARGEST_CHUNK).tileShape();
    }

    @Override
    public TypedArray read(Region region) {
        List<SelectedAxis> axes = selection.axesOf(region);
        ArrayInfo stored = tiles.header().info();
        Shape shape = Shape.of(axes.stream().mapToLong(SelectedAxis::size).toArray());
        long[] touched = tiles.header().tiling().tilesIn(selection.sourceOf(region));
        boolean keep = tiles.canHold(touched);
        if (axes.stream().anyMatch(axis -> axis.factor() > 1)) {
            // Values are unpacked after they are averaged, which keeps tensors compressed, unless a block mixes
            // packings.
            boolean mixed = selection.mixesPackings();
            Packing first = mixed ? stored.packing() : Packing.NONE;
            BlockMeans means = new BlockMeans(shape);
            OrderedTasks.run(
                    touched.length,
                    tilesAtOnce(),
                    i -> portion(touched[i], axes, keep)
                            .map(portion -> portion.means(
                                    first.slice(tiles.header().tiling().region(touched[i])), preview, !float64)),
                    share -> share.ifPresent(means::add));
            TypedArray result = float64 || mixed ? means.asFloat64() : means.asStored(stored);
            return (float64 && !mixed ? unpack(result, selection.packingOf(axes)) : result).reshape(region.shape());
        }
        TypedArray result = float64 ? TypedArray.zeros(shape, ValueType.FLOAT64) : new GapRule(stored).newArray(shape);
        OrderedTasks.forEach(
                touched.length,
                tilesAtOnce(),
                i -> portion(touched[i], axes, keep).ifPresent(portion -> {
                    if (float64) {
                        portion.copyUnrounded(result);
                    } else {
                        portion.copyStored(result, stored);
                    }
                }));
        return (float64 ? unpack(result, selection.packingOf(axes)) : result).reshape(region.shape());
    }

    /** Turns stored values in float64 into physical ones, in place. */
    private static TypedArray unpack(TypedArray values, Packing packing) {
        Parallel.forRanges(packing.equals(Packing.NONE) ? 0 : values.count(), Parallel.GRAIN, (from, to) -> {
            double[] run = new double[to - from];
            values.get(from, run, 0, run.length);
            packing.unpack(values.shape(), from, run, run.length);
            values.set(from, run, 0, run.length);
        });
        return values;
    }

    Selection selection() {
        return selection;
    }

    private int tilesAtOnce() {
        return MemoryPlan.tilesAtOnce(tiles.header());
    }

    private Optional<TilePortion> portion(long tile, List<SelectedAxis> axes, boolean keep) {
        Region box = tiles.header().tiling().region(tile);
        List<SelectedAxis.Overlap> overlaps = new ArrayList<>();
        boolean whole = true;
        for (int mode = 0; mode < axes.size(); mode++) {
            Optional<SelectedAxis.Overlap> overlap = axes.get(mode).overlap(box.start(mode), box.end(mode));
            if (overlap.isEmpty()) {
                return Optional.empty();
            }
            overlaps.add(overlap.get());
            whole &= overlap.get().indices().length == box.shape().size(mode);
        }
        DecodedTile decoded =
                whole && !preview ? tiles.once(tile, level) : keep ? tiles.get(tile, level) : tiles.lazily(tile, level);
        return Optional.of(new TilePortion(decoded, axes, overlaps));
    }
}
