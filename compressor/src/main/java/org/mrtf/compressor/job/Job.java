package org.mrtf.compressor.job;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.Header;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.mapped.MappedEncoder;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.compressor.tile.TileEncoder;
import org.mrtf.compressor.tile.TileValues;
import org.mrtf.linalg.Engine;

/**
 * The compression of one array, in stages: survey each tile, share the target, encode each tile, assemble. The first
 * and third are pure functions of one tile, so any thread or machine may run them, any number of times, and the file is
 * the same.
 */
public final class Job {
    /** The share of the time that the survey takes. */
    private static final double SURVEY_TIME = 0.1;

    /** Keeps a bound when the packing's product and sum are rounded. */
    private static final double PACKING_MARGIN = 1 - 1e-6;

    private final Settings settings;
    private final Header header;
    private final RegionInfo whole;
    private final MemoryPlan memory;

    public Job(Settings settings, ArraySource array) {
        this(settings, array, Runtime.getRuntime().maxMemory());
    }

    /** A job whose tiles will be worked on in JVMs with the given heap. */
    public Job(Settings given, ArraySource array, long heap) {
        ArrayInfo source = array.info();
        Settings settings = given.forArray(source);
        boolean scalar = source.shape().modes() == 0;
        ArrayInfo info = scalar
                ? ArrayInfo.of(Shape.of(1), source.type())
                        .withAttributes(source.attributes())
                        .withGapsOf(source)
                        .withPacking(source.packing())
                : source;
        Header untiled = Header.of(info).withEditionLimit(settings.edition());
        this.settings = settings;
        this.whole = RegionInfo.of(info);
        this.memory = MemoryPlan.of(
                info,
                scalar ? info.shape() : array.chunk(),
                () -> new TileProportions(array, settings).proportions(),
                settings,
                heap);
        this.header = untiled.withTileShape(memory.tiling().tileShape())
                .withContractedModes(scalar ? List.of(0) : List.of())
                .withTarget(TargetMessages.of(settings.target(), info));
        settings.requireFit(memory.tiling().tileShape());
    }

    public Tiling tiling() {
        return memory.tiling();
    }

    /** How many tiles fit the working memory; at least one. */
    public int tilesAtOnce() {
        return memory.tilesAtOnce();
    }

    /** The values of a tile. */
    public TileValues read(ArraySource source, int tile) {
        Region region = tiling().region(tile);
        TypedArray values =
                source.info().shape().modes() == 0 ? source.readAll().reshape(Shape.of(1)) : source.read(region);
        return TileValues.of(values, whole.slice(region));
    }

    /** The allowance of every tile, if the target gives it with no survey. */
    public Optional<Allowance> uniformAllowance() {
        Target target = settings.target();
        ArrayInfo info = header.info();
        if (target.kind() == Target.Kind.RANK) {
            return Optional.of(new Allowance.GivenRanks());
        }
        if (target.kind() == Target.Kind.MAX_ERROR) {
            double bound = target.value() / whole.errorUnit() * (info.isPacked() ? PACKING_MARGIN : 1);
            return Optional.of(new Allowance.Pointwise(Math.min(bound, Double.MAX_VALUE / 4)));
        }
        if (target.kind() == Target.Kind.MAX_RELATIVE_ERROR && target.value() > 0) {
            return Optional.of(new Allowance.Relative(target.value()));
        }
        return target.value() == 0 ? Optional.of(new Allowance.Pointwise(0)) : Optional.empty();
    }

    public TileSurvey survey(TileValues tile) {
        Statistics statistics = tile.statistics();
        boolean shared = tiling().count() > 1;
        boolean sized = settings.target().kind() == Target.Kind.RATIO;
        OptionalInt sliceMode = header.target().orElseThrow().sliceMode();
        if (sliceMode.isPresent() || (!shared && !sized)) {
            List<Statistics> slices = sliceMode.isPresent() ? tile.statisticsAlong(sliceMode.getAsInt()) : List.of();
            return new TileSurvey(statistics, HaarSpectrum.EMPTY, 0, slices);
        }
        TileEncoder encoder = new TileEncoder(tile, settings, Progress.NONE);
        return new TileSurvey(
                statistics,
                shared
                        ? HaarSpectrum.of(encoder.filledValues(), tile.values().shape(), encoder.exponent())
                        : HaarSpectrum.EMPTY,
                sized ? encoder.leastBytes() : 0,
                List.of());
    }

    /** The allowance of each tile, from the surveys of all, in order. */
    public List<Allowance> share(List<TileSurvey> surveys) {
        return TargetSharing.share(
                settings.target(),
                header,
                surveys,
                settings.get(Option.RESERVED_BYTES).orElse(0L));
    }

    public CheckedTile encode(TileValues tile, Allowance allowance, Progress progress) {
        return MappedEncoder.isNeededFor(settings.target())
                ? new MappedEncoder(tile, settings, progress).encode(allowance)
                : new TileEncoder(tile, settings, progress).encode(allowance);
    }

    public Assembly assemble(OutputStream out) {
        return new Assembly(header, out);
    }

    /** All stages on this machine. A source of several tiles is read twice unless the allowance is uniform. */
    public FileOverview run(ArraySource source, OutputStream out) {
        Engine.preload();
        int count = (int) tiling().count();
        Progress progress = settings.progress();
        if (count == 1) {
            TileValues tile = read(source, 0);
            Allowance allowance = uniformAllowance()
                    .orElseGet(() -> share(List.of(survey(tile))).get(0));
            return Assembly.of(header, out, 1, progress, (only, step) -> encode(tile, allowance, step));
        }
        List<Allowance> allowances = uniformAllowance()
                .map(allowance -> Collections.nCopies(count, allowance))
                .orElseGet(() -> share(surveyAll(source, progress.between(0, SURVEY_TIME))));
        return Assembly.of(
                header,
                out,
                memory.tilesAtOnce(),
                progress.between(uniformAllowance().isPresent() ? 0 : SURVEY_TIME, 1),
                (tile, step) -> encode(read(source, tile), allowances.get(tile), step));
    }

    private List<TileSurvey> surveyAll(ArraySource source, Progress progress) {
        int count = (int) tiling().count();
        List<TileSurvey> surveys = new ArrayList<>();
        OrderedTasks.run(count, memory.tilesAtOnce(), tile -> survey(read(source, tile)), survey -> {
            surveys.add(survey);
            progress.report((double) surveys.size() / count);
        });
        return surveys;
    }
}
