package org.mrtf.compressor.read;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.job.OrderedTasks;
import org.mrtf.compressor.job.SharedProgress;
import org.mrtf.compressor.job.TargetMessages;
import org.mrtf.compressor.measure.DetailedErrors;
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

    private static final String CURE = "; check that this is the array that the file was made from";

    private final TileCache tiles;
    private final Header header;
    private final Progress progress;
    private final @Nullable Target target;

    private record Finding(
            Statistics original,
            Deviation deviation,
            @Nullable DetailedErrors details) {
        static final Finding NONE = new Finding(Statistics.EMPTY, Deviation.NONE, null);

        /** The sum, which takes over the details of this one. */
        Finding plus(Finding other) {
            if (details != null && other.details != null) {
                details.addAll(other.details);
            }
            return new Finding(
                    original.plus(other.original),
                    deviation.plus(other.deviation),
                    details != null ? details : other.details);
        }
    }

    public Verification(TileCache tiles, Progress progress) {
        this.tiles = tiles;
        this.header = tiles.header();
        this.progress = progress;
        this.target = header.target()
                .filter(stated -> stated.sliceMode().stream()
                        .allMatch(mode ->
                                mode >= 0 && mode < header.info().shape().modes()))
                .flatMap(TargetMessages::target)
                .orElse(null);
    }

    public void alone() {
        overTiles((tile, box) -> Finding.NONE);
    }

    /**
     * Measures the file against its original.
     *
     * @param stated what the file says of its errors, if it is to be refused for missing its target
     */
    public ErrorMetrics against(ArraySource original, Optional<ErrorMetrics> stated) {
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
        OptionalInt sliceMode = target == null
                ? OptionalInt.empty()
                : header.target().orElseThrow().sliceMode();
        Optional<ValidRange> declared = new GapRule(ours).dataRange();
        AtomicBoolean keepsRange = new AtomicBoolean();
        Finding found = overTiles((tile, box) -> {
            // A file says that it keeps the source's range only by a clamp that is narrower than its declarations.
            Optional<ValidRange> clamp = tile.describe().clampRange();
            if (clamp.isPresent() && !clamp.equals(declared)) {
                keepsRange.set(true);
            }
            // One read for a tile of ordinary size, since a source may unpack whole chunks for each.
            Function<Region, TypedArray> inTile = box.shape().count() <= Selection.LARGEST_CHUNK
                    ? expected.apply(box)::slice
                    : slab -> expected.apply(slab.placedIn(box));
            DetailedErrors details = new DetailedErrors(sliceMode, box);
            return alike
                    ? compareStored(tile, details, stored.slice(box), inTile)
                    : comparePhysical(
                            tile,
                            details,
                            stored.slice(box),
                            slab -> unpack(inTile.apply(slab), source.slice(visible.imageOf(slab.placedIn(box)))));
        });
        RegionInfo array = RegionInfo.of(alike ? ours : Selection.physical(ours));
        DetailedErrors details = Objects.requireNonNull(found.details);
        ErrorMetrics figures = ErrorMetrics.measured(found.original, found.deviation.withCells(details.cells()), array);
        Optional<Map.Entry<Long, Double>> worst =
                target == null ? Optional.empty() : details.worstSlice(target.kind(), array);
        stated.ifPresent(claimed -> requireKept(found.deviation, figures, worst, claimed));
        if (stated.isPresent()
                && target != null
                && alike
                && keepsRange.get()
                && details.leavesRangeOf(found.original)) {
            throw new MrtfException("the file has values outside the original's range" + CURE);
        }
        return worst.map(slice -> figures.withWorstSlice(slice.getValue())).orElse(figures);
    }

    private static Finding compareStored(
            DecodedTile tile, DetailedErrors details, RegionInfo region, Function<Region, TypedArray> original) {
        Statistics[] seen = {Statistics.EMPTY};
        Deviation deviation = TileComparison.of(
                tile,
                region,
                slab -> {
                    TypedArray values = original.apply(slab);
                    seen[0] = seen[0].plus(Statistics.of(values, region.slice(slab)));
                    return values;
                },
                details);
        return new Finding(seen[0], deviation, details);
    }

    /** Compares with the physical values of an original of another type or packing, such as a converted source. */
    private static Finding comparePhysical(
            DecodedTile tile, DetailedErrors details, RegionInfo region, Function<Region, TypedArray> original) {
        Tiling slabs = Tiling.slabs(tile.shape(), TileComparison.SLAB);
        Finding sum = new Finding(Statistics.EMPTY, Deviation.NONE, details);
        for (long i = 0; i < slabs.count(); i++) {
            Region slab = slabs.region(i);
            RegionInfo physical =
                    RegionInfo.of(Selection.physical(region.slice(slab).info()));
            TypedArray expected = original.apply(slab);
            TypedArray restored = unpack(TileComparison.restored(tile, slab, region), region.slice(slab));
            sum = sum.plus(new Finding(
                    Statistics.of(expected, physical), Deviation.between(expected, restored, physical), null));
            details.add(slab, expected, restored, physical);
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

    private void requireKept(
            Deviation deviation,
            ErrorMetrics figures,
            Optional<Map.Entry<Long, Double>> worstSlice,
            ErrorMetrics stated) {
        if (deviation.wrongGaps() > 0) {
            throw new MrtfException(
                    "the gaps differ from the original's in " + deviation.wrongGaps() + " cells" + CURE);
        }
        if (target == null) {
            return;
        }
        if ((target.keepsZeros() || target.kind() == Target.Kind.MAX_RELATIVE_ERROR)
                && figures.cells().changedZeros() > 0) {
            throw new MrtfException("the file misses its target: "
                    + (long) figures.cells().changedZeros() + " zeros have changed" + CURE);
        }
        if (worstSlice.isPresent() && !ErrorMetrics.meets(worstSlice.get().getValue(), target)) {
            throw new MrtfException(
                    "the file misses its target in slice " + worstSlice.get().getKey() + ": " + target.kind() + " is "
                            + ErrorMetrics.brief(worstSlice.get().getValue()) + ", not "
                            + ErrorMetrics.brief(target.value()) + CURE);
        }
        if (!figures.meet(target)) {
            throw new MrtfException("the file misses its target: " + target.kind() + " is "
                    + ErrorMetrics.brief(figures.in(target.kind())) + ", not " + ErrorMetrics.brief(target.value())
                    + CURE);
        }
        boolean promisesNoError = target.kind() == Target.Kind.RANK || target.kind() == Target.Kind.RATIO;
        if (promisesNoError && figures.error() > stated.error() * (1 + STATED_MARGIN) + 1e-12) {
            throw new MrtfException("the error is " + ErrorMetrics.brief(figures.error()) + " where the file states "
                    + ErrorMetrics.brief(stated.error()) + CURE);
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
