package org.mrtf.compressor.read;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.job.OrderedTasks;
import org.mrtf.compressor.job.SharedProgress;
import org.mrtf.compressor.job.TargetMessages;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.ErrorMetrics;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.measure.TileComparison;

/** Checks a file tile by tile, alone or against its original. It goes on past a damaged tile, to name them all. */
public final class Verification {
    private static final int NAMED = 20;
    /** Hours of work for one tile. Only a tensor that was never dense has more. */
    private static final long MOST_COMPARED = 1L << 40;

    /** Covers the rounding in a stated error. */
    private static final double STATED_MARGIN = 1e-6;

    private final TileCache tiles;
    private final Header header;
    private final Progress progress;

    private record Finding(Statistics original, Deviation deviation) {
        static final Finding NONE = new Finding(Statistics.EMPTY, Deviation.NONE);

        Finding plus(Finding other) {
            return new Finding(original.plus(other.original), deviation.plus(other.deviation));
        }
    }

    public Verification(TileCache tiles, Progress progress) {
        this.tiles = tiles;
        this.header = tiles.header();
        this.progress = progress;
    }

    public void alone() {
        overTiles((tile, box) -> Finding.NONE);
    }

    public ErrorMetrics against(ArraySource original, ErrorMetrics stated) {
        Selection visible = Selection.all(header);
        ArrayInfo ours = header.info();
        ArrayInfo theirs = original.info();
        if (ours.isComplex() != theirs.isComplex()) {
            throw new MrtfException("the file holds " + ours.typeName() + " and the original " + theirs.typeName()
                    + "; give the array that it was made from");
        }
        if (!visible.shape().equals(theirs.shape())) {
            throw new MrtfException("the file has shape " + visible.info().logicalShape() + " and the original "
                    + theirs.logicalShape() + "; give the array that it was made from");
        }
        if (header.tiling().tileShape().count() > MOST_COMPARED) {
            throw new MrtfException(
                    "a tile has too many values to compare one by one; subtract the two .mrtf files, and take the norm of that");
        }
        boolean alike = ours.type() == theirs.type()
                && visible.info().packing().equals(theirs.packing())
                && ours.isMasked() == theirs.isMasked()
                && (ours.validRange().isEmpty() || ours.validRange().equals(theirs.validRange()));
        // The file's own fill values count too, since they may have been declared when it was compressed.
        List<Long> fills = Stream.concat(ours.fillBits().stream(), theirs.fillBits().stream())
                .distinct()
                .toList();
        RegionInfo stored = RegionInfo.of(alike ? ours.withGapsOf(theirs).withFillBits(fills) : ours);
        RegionInfo source = RegionInfo.of(theirs);
        Function<Region, TypedArray> expected =
                region -> original.read(visible.imageOf(region)).reshape(region.shape());
        Finding found = overTiles((tile, box) -> {
            // One read for a tile of ordinary size, since a source may unpack whole chunks for each.
            Function<Region, TypedArray> inTile = box.shape().count() <= Selection.LARGEST_CHUNK
                    ? expected.apply(box)::slice
                    : slab -> expected.apply(slab.placedIn(box));
            return alike
                    ? compareStored(tile, stored.slice(box), inTile)
                    : comparePhysical(
                            tile,
                            stored.slice(box),
                            slab -> unpack(inTile.apply(slab), source.slice(visible.imageOf(slab.placedIn(box)))));
        });
        ErrorMetrics figures =
                ErrorMetrics.measured(found.original, found.deviation, alike ? ours : Selection.physical(ours));
        requireKept(found.deviation, figures, stated);
        return figures;
    }

    private static Finding compareStored(DecodedTile tile, RegionInfo region, Function<Region, TypedArray> original) {
        Statistics[] seen = {Statistics.EMPTY};
        Deviation deviation = TileComparison.of(tile, region, slab -> {
            TypedArray values = original.apply(slab);
            seen[0] = seen[0].plus(Statistics.of(values, region.slice(slab)));
            return values;
        });
        return new Finding(seen[0], deviation);
    }

    /** Compares with the physical values of an original of another type or packing, such as a converted source. */
    private static Finding comparePhysical(DecodedTile tile, RegionInfo region, Function<Region, TypedArray> original) {
        Tiling slabs = Tiling.slabs(tile.shape(), TileComparison.SLAB);
        Finding sum = Finding.NONE;
        for (long i = 0; i < slabs.count(); i++) {
            Region slab = slabs.region(i);
            RegionInfo physical =
                    RegionInfo.of(Selection.physical(region.slice(slab).info()));
            TypedArray expected = original.apply(slab);
            TypedArray restored = unpack(TileComparison.restored(tile, slab, region), region.slice(slab));
            sum = sum.plus(
                    new Finding(Statistics.of(expected, physical), Deviation.between(expected, restored, physical)));
        }
        return sum;
    }

    private static TypedArray unpack(TypedArray array, RegionInfo region) {
        double[] values = array.toDense().toArray();
        for (int i = 0; i < values.length; i++) {
            values[i] =
                    region.gaps().isGap(array, i, values[i]) && !Double.isInfinite(values[i]) ? Double.NaN : values[i];
        }
        region.info().packing().unpack(region.info().shape(), 0, values, values.length);
        return TypedArray.of(DenseTensor.wrap(array.shape(), values), ValueType.FLOAT64);
    }

    private void requireKept(Deviation deviation, ErrorMetrics figures, ErrorMetrics stated) {
        String cure = "; check that this is the array that the file was made from";
        if (deviation.wrongGaps() > 0) {
            throw new MrtfException(
                    "the gaps differ from the original's in " + deviation.wrongGaps() + " cells" + cure);
        }
        Target target = header.target().flatMap(TargetMessages::target).orElse(null);
        if (target == null) {
            return;
        }
        if (!figures.meet(target)) {
            throw new MrtfException("the file misses its target: " + target.kind() + " is "
                    + ErrorMetrics.brief(figures.in(target.kind())) + ", not " + ErrorMetrics.brief(target.value())
                    + cure);
        }
        boolean promisesNoError = target.kind() == Target.Kind.RANK || target.kind() == Target.Kind.RATIO;
        if (promisesNoError && figures.error() > stated.error() * (1 + STATED_MARGIN) + 1e-12) {
            throw new MrtfException("the error is " + ErrorMetrics.brief(figures.error()) + " where the file states "
                    + ErrorMetrics.brief(stated.error()) + cure);
        }
    }

    private Finding overTiles(BiFunction<DecodedTile, Region, Finding> inspect) {
        int count = (int) header.tiling().count();
        TreeMap<Integer, CodecException> damaged = new TreeMap<>();
        Finding[] total = {Finding.NONE};
        SharedProgress shared = new SharedProgress(progress, count);
        OrderedTasks.run(
                count,
                MemoryPlan.tilesAtOnce(header),
                number -> {
                    DecodedTile tile;
                    try {
                        tile = tiles.once(number, Integer.MAX_VALUE);
                    } catch (CodecException e) {
                        synchronized (damaged) {
                            damaged.put(number, e);
                        }
                        return Finding.NONE;
                    }
                    return inspect.apply(tile, header.tiling().region(number));
                },
                finding -> {
                    total[0] = total[0].plus(finding);
                    shared.step().report(1);
                });
        if (!damaged.isEmpty()) {
            throw failure(damaged, count);
        }
        return total[0];
    }

    private static MrtfException failure(NavigableMap<Integer, CodecException> damaged, int count) {
        CodecException first = damaged.firstEntry().getValue();
        if (damaged.size() == 1 || first.kind() != CodecException.Kind.CORRUPT) {
            return first;
        }
        String names =
                damaged.keySet().stream().limit(NAMED).map(String::valueOf).collect(Collectors.joining(", "));
        return new MrtfException(
                damaged.size() + " of " + count + " tiles are damaged (" + names
                        + (damaged.size() > NAMED ? " and more" : "") + "), first " + first.getMessage(),
                first);
    }
}
