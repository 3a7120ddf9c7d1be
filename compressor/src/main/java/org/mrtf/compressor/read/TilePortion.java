package org.mrtf.compressor.read;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.measure.TileComparison;

/** What one tile gives to one read of a view. */
public final class TilePortion {
    /** A preview keeps at least this many coefficients along a mode. */
    private static final int SHORTEST_PREVIEWED = 24;

    private final DecodedTile tile;
    private final List<SelectedAxis> axes;
    private final List<SelectedAxis.Overlap> overlaps;
    /** The smallest region of the tile that holds all that is taken from it. */
    private final Region box;
    /** Where in the result it goes. */
    private final Region cells;

    /**
     * Values before rounding, in which gaps count as 0.
     *
     * @param missing the share of each cell that is gaps, if there are any
     */
    public record Means(
            Region cells, DenseTensor sums, @Nullable DenseTensor missing) {}

    public TilePortion(DecodedTile tile, List<SelectedAxis> axes, List<SelectedAxis.Overlap> overlaps) {
        this.tile = tile;
        this.axes = axes;
        this.overlaps = overlaps;
        Region taken = Region.all(tile.shape());
        Region placed = taken;
        for (int mode = 0; mode < axes.size(); mode++) {
            SelectedAxis.Overlap overlap = overlaps.get(mode);
            taken = taken.withRange(mode, overlap.lowest(), overlap.highest() + 1L);
            placed = placed.withRange(
                    mode, axes.get(mode).firstCell(overlap), axes.get(mode).endCell(overlap));
        }
        this.box = taken;
        this.cells = placed;
    }

    /** Copies the values in the source's type. */
    public void copyStored(TypedArray result, ArrayInfo info) {
        if (isContiguous()) {
            tile.read(box, result, cells);
        } else if (isTensor()) {
            place(tile.round(means(Packing.NONE, false, false).sums()), result);
        } else {
            GapRule gaps = new GapRule(info);
            TypedArray boxed = gaps.newArray(box.shape());
            tile.read(box, boxed, Region.all(box.shape()));
            TypedArray values = gather(boxed);
            place(boxed.mask().map(this::gather).map(values::withMask).orElse(values), result);
        }
    }

    /** Copies the stored values before rounding, as float64 with NaN for the gaps. */
    public void copyUnrounded(TypedArray result) {
        if (isContiguous()) {
            Tiling slabs = Tiling.slabs(box.shape(), TileComparison.SLAB);
            for (long i = 0; i < slabs.count(); i++) {
                Region slab = slabs.region(i);
                unrounded(slab.placedIn(box)).copy(Region.all(slab.shape()), result, slab.placedIn(cells));
            }
        } else if (isTensor()) {
            place(TypedArray.of(means(Packing.NONE, false, false).sums(), ValueType.FLOAT64), result);
        } else {
            place(gather(unrounded(box)), result);
        }
    }

    /**
     * This tile's share of each block's mean. A plain tensor is averaged in compressed form.
     *
     * @param packing what is applied to the tile's values first
     * @param preview whether the coarse bands alone may stand for the values
     * @param clamps whether the values are clamped first, if the tile has a clamp
     */
    public Means means(Packing packing, boolean preview, boolean clamps) {
        boolean clamped = clamps && tile.describe().hasClamp();
        List<ModeMap> maps = maps(box);
        DenseTensor missing = tile.gaps().isEmpty() ? null : mapped(gapIndicator(), maps);
        DenseTensor sums = packing.equals(Packing.NONE) ? tensorMeans(maps, preview, clamped) : null;
        // An overflow is left to the dense way below, which refuses it.
        if (sums != null && isFinite(sums.values())) {
            DenseTensor scaled = tile.exponent() == 0 ? sums : scaled(sums);
            // A block that spans tiles has a share from each, which lies between 0 and a value.
            scaled = clamped ? clamped(scaled, true) : scaled;
            return new Means(cells, missing == null ? scaled : withoutGaps(scaled, missing, maps), missing);
        }
        DenseTensor physical =
                physical(tile, box, clamped ? clamped(tile.values(box), false) : tile.values(box), packing);
        if (missing == null) {
            return new Means(cells, mapped(physical, maps), null);
        }
        double[] values = physical.toArray();
        forEachGap(tile, box, cell -> values[cell] = 0);
        return new Means(cells, mapped(DenseTensor.wrap(box.shape(), values), maps), missing);
    }

    /** The means of the tensor alone, or null if they will not do. */
    private @Nullable DenseTensor tensorMeans(List<ModeMap> maps, boolean preview, boolean clamped) {
        boolean exact = isTensor() && !clamped;
        int[] halvings = new int[axes.size()];
        Arrays.setAll(
                halvings,
                mode -> preview ? halvings(axes.get(mode).factor(), tile.shape().size(mode)) : 0);
        Optional<DenseTensor> coarse = exact || Arrays.stream(halvings).anyMatch(count -> count > 0)
                ? tile.preview(box, halvings, maps)
                : Optional.empty();
        return coarse.or(() -> exact
                        ? tile.tensor().map(tensor -> tensor.toDense(maps(Region.all(tile.shape()))))
                        : Optional.empty())
                .orElse(null);
    }

    /**
     * How often a preview halves the resolution of a mode. Bands down to half of a block keep its mean within a few per
     * cent of the means' spread. Larger blocks and shorter modes have fewer means, which spread less, and for those finer
     * bands cost little.
     */
    private static int halvings(long factor, long size) {
        int toBlock = 63 - Long.numberOfLeadingZeros(factor);
        int toShortest = 63 - Long.numberOfLeadingZeros(size / SHORTEST_PREVIEWED);
        return Math.max(0, Math.min(toBlock - (toBlock > 3 ? 2 : 1), toShortest));
    }

    /** A tensor runs smoothly through the gaps, so its mean over a block stands for that of the block's other cells. */
    private static DenseTensor withoutGaps(DenseTensor sums, DenseTensor missing, List<ModeMap> maps) {
        DenseTensor ofOwnCells = missing;
        for (int mode = 0; mode < maps.size(); mode++) {
            double[] shares = DenseTensor.generate(Shape.of(maps.get(mode).inputSize()), at -> 1)
                    .mapAxis(0, maps.get(mode))
                    .toArray();
            ofOwnCells = ofOwnCells.mapAxis(
                    mode,
                    ModeMap.diagonal(
                            Arrays.stream(shares).map(share -> 1 / share).toArray()));
        }
        return sums.subtract(sums.hadamard(ofOwnCells));
    }

    private DenseTensor gapIndicator() {
        double[] ones = new double[DenseTensor.countOf(box.shape())];
        forEachGap(tile, box, cell -> ones[cell] = 1);
        return DenseTensor.wrap(box.shape(), ones);
    }

    /** Values brought within the tile's clamp, which may be widened to hold 0. */
    private DenseTensor clamped(DenseTensor unclamped, boolean withZero) {
        ValidRange range = tile.describe().clampRange().orElseThrow();
        TypedArray ends = TypedArray.zeros(Shape.of(2), tile.type());
        ends.setBits(0, range.minBits());
        ends.setBits(1, range.maxBits());
        double low = withZero ? Math.min(0, ends.get(0)) : ends.get(0);
        double high = withZero ? Math.max(0, ends.get(1)) : ends.get(1);
        double[] values = unclamped.toArray();
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] < low ? low : values[i] > high ? high : values[i];
        }
        return DenseTensor.wrap(unclamped.shape(), values);
    }

    private static boolean isFinite(DoubleBuffer values) {
        return IntStream.range(0, values.limit()).allMatch(i -> Double.isFinite(values.get(i)));
    }

    private boolean isContiguous() {
        return axes.stream().allMatch(axis -> axis.slice().step() == 1);
    }

    private boolean isTensor() {
        return !tile.describe().isDirect()
                && tile.gaps().isEmpty()
                && !tile.describe().hasCorrections();
    }

    private void place(TypedArray values, TypedArray result) {
        values.copy(Region.all(values.shape()), result, cells);
    }

    private DenseTensor scaled(DenseTensor tensor) {
        return DenseTensor.wrap(
                tensor.shape(),
                Arrays.stream(tensor.toArray())
                        .map(value -> Math.scalb(value, tile.exponent()))
                        .map(value -> Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value)))
                        .toArray());
    }

    private List<ModeMap> maps(Region from) {
        return IntStream.range(0, axes.size())
                .mapToObj(mode -> axes.get(mode)
                        .map(
                                overlaps.get(mode),
                                (int) from.start(mode),
                                from.shape().intSize(mode)))
                .toList();
    }

    private static DenseTensor mapped(DenseTensor values, List<ModeMap> maps) {
        DenseTensor result = values;
        for (int mode = 0; mode < maps.size(); mode++) {
            result = result.mapAxis(mode, maps.get(mode));
        }
        return result;
    }

    private TypedArray unrounded(Region region) {
        return TypedArray.of(physical(tile, region, Packing.NONE), ValueType.FLOAT64);
    }

    /** The values of a region of a tile before rounding, under the tile's packing. Finite gaps become NaN. */
    public static DenseTensor physical(DecodedTile tile, Region region, Packing packing) {
        return physical(tile, region, tile.values(region), packing);
    }

    private static DenseTensor physical(DecodedTile tile, Region region, DenseTensor stored, Packing packing) {
        if (tile.gaps().isEmpty() && packing.equals(Packing.NONE)) {
            return stored;
        }
        double[] values = stored.toArray();
        forEachGap(tile, region, cell -> values[cell] = Double.isFinite(values[cell]) ? Double.NaN : values[cell]);
        packing.slice(region).unpack(region.shape(), 0, values, values.length);
        return DenseTensor.wrap(region.shape(), values);
    }

    private static void forEachGap(DecodedTile tile, Region region, IntConsumer action) {
        Gaps gaps = tile.gaps();
        Runs.pair(tile.shape(), region, region.shape(), Region.all(region.shape()), (inTile, inRegion, length) -> {
            for (int i = 0; i < length; i++) {
                if (gaps.contains((int) inTile + i)) {
                    action.accept((int) inRegion + i);
                }
            }
        });
    }

    /** The selected cells of the box, bit for bit. */
    private TypedArray gather(TypedArray boxed) {
        int[] positions = {0};
        for (int mode = 0; mode < axes.size(); mode++) {
            int[] indices = overlaps.get(mode).indices();
            int[] longer = new int[positions.length * indices.length];
            for (int i = 0; i < longer.length; i++) {
                longer[i] = positions[i / indices.length] * box.shape().intSize(mode)
                        + indices[i % indices.length]
                        - (int) box.start(mode);
            }
            positions = longer;
        }
        TypedArray selected = TypedArray.zeros(cells.shape(), boxed.type());
        for (int i = 0; i < positions.length; i++) {
            selected.setBits(i, boxed.bits(positions[i]));
        }
        return selected;
    }
}
