package org.mrtf.compressor.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.codec.Edition;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.SolverKind;
import org.mrtf.compressor.Target;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.RankPlanner;
import org.mrtf.multires.Solver;

/** A target with its options, and the rules that fill in those that were not given. It is immutable. */
public final class Settings implements Serializable {
    private static final long serialVersionUID = 2L;

    private static final int COSINE_EDITION = 2;

    private final Target target;
    private final TreeMap<String, Object> given;

    // These belong to one JVM. After serialization they are null, which stands for their defaults.
    private final transient @Nullable BaseFormats formats;
    private final transient @Nullable Progress progress;

    public Settings(Target target) {
        this(target, Map.of(), null, null);
    }

    private Settings(
            Target target, Map<String, Object> given, @Nullable BaseFormats formats, @Nullable Progress progress) {
        this.target = target;
        this.given = new TreeMap<>(given);
        this.formats = formats;
        this.progress = progress;
    }

    public <T> Settings with(Option<T> option, T value) {
        TreeMap<String, Object> changed = new TreeMap<>(given);
        changed.put(option.name(), value);
        return new Settings(target, changed, formats, progress);
    }

    public Settings without(Option<?> option) {
        TreeMap<String, Object> changed = new TreeMap<>(given);
        changed.remove(option.name());
        return new Settings(target, changed, formats, progress);
    }

    public Settings withTarget(Target other) {
        return new Settings(other, given, formats, progress);
    }

    /** The settings that store values exactly, with those of these that concern the machine and not the array. */
    public Settings forExactValues() {
        TreeMap<String, Object> kept = new TreeMap<>(given);
        kept.keySet().retainAll(List.of(Option.MEMORY.name(), Option.EFFORT.name(), Option.EDITION.name()));
        return new Settings(Target.maxError(0), kept, formats, progress);
    }

    public Settings withBatch(int... sizes) {
        return with(Option.BATCH, Arrays.stream(sizes).boxed().toList());
    }

    public Settings withTile(long... sizes) {
        return with(Option.TILE, Arrays.stream(sizes).boxed().toList());
    }

    public Settings withFormats(BaseFormats installed) {
        return new Settings(target, given, installed, progress);
    }

    public Settings withProgress(Progress listener) {
        return new Settings(target, given, formats, listener);
    }

    /**
     * These settings for the modes in which an array is stored. A user's sizes say nothing of the components of complex
     * values, which share their tiles and are never averaged into a coarser level.
     */
    public Settings forArray(ArrayInfo array) {
        if (!array.isComplex()) {
            return this;
        }
        String format = get(Option.FORMAT).orElse(null);
        if (format != null && !formats().get(format).supports(array.shape())) {
            throw new MrtfException("the format '" + format + "' cannot hold " + array
                    + ", whose complex components are one more mode; choose another --format");
        }
        Shape shape = array.logicalShape();
        Settings stored = with(Option.BATCH, withComponents(Option.BATCH, List.of(Defaults.BATCH), shape, 1));
        if (has(Option.EXT)) {
            stored = stored.with(Option.EXT, withComponents(Option.EXT, List.of(), shape, ExtKind.BLOCK));
        }
        return has(Option.TILE) ? stored.with(Option.TILE, withComponents(Option.TILE, List.of(), shape, 2L)) : stored;
    }

    private <T> List<T> withComponents(Option<List<T>> option, List<T> otherwise, Shape shape, T last) {
        List<T> sizes = get(option).orElse(otherwise);
        if (sizes.size() != 1 && sizes.size() != shape.modes()) {
            throw new MrtfException(sizes.size() + " values do not fit shape " + shape + "; give --" + option.name()
                    + " one value, or one for each mode");
        }
        List<T> each = sizes.size() == 1 ? Collections.nCopies(shape.modes(), sizes.get(0)) : sizes;
        return Stream.concat(each.stream(), Stream.of(last)).toList();
    }

    /** The value that was given for an option, if any. */
    @SuppressWarnings("unchecked") // Only with() fills the map, and it ties each value to its option's type.
    public <T> Optional<T> get(Option<T> option) {
        return Optional.ofNullable((T) given.get(option.name()));
    }

    public boolean has(Option<?> option) {
        return given.containsKey(option.name());
    }

    public Target target() {
        return target;
    }

    public Cost cost() {
        return get(Option.COST).orElse(Cost.BYTES);
    }

    public Effort effort() {
        return get(Option.EFFORT).orElse(Effort.NORMAL);
    }

    /** The bounds on the search for an array or a part of so many values. */
    public SearchBounds bounds(long values) {
        return policy().bounds(values);
    }

    public SearchPolicy policy() {
        return new SearchPolicy(effort(), edition());
    }

    /** The latest edition of the format that the file may use. */
    public int edition() {
        return get(Option.EDITION).orElse(Edition.LATEST);
    }

    /** Whether a reader is to bring values within the range of the source's. */
    public boolean keepsRange() {
        return get(Option.KEEPS_RANGE).orElse(true)
                && target.kind() != Target.Kind.RANK
                && cost() == Cost.BYTES
                && edition() > Edition.FIRST;
    }

    public boolean replaces() {
        return get(Option.REPLACE).orElse(false);
    }

    private Optional<int[]> batch() {
        return get(Option.BATCH)
                .map(sizes -> sizes.stream().mapToInt(size -> size).toArray());
    }

    /** The kinds of ext that were given. The first edition has only blocks, which leaves nothing to choose. */
    private Optional<ExtKind[]> ext() {
        return edition() < COSINE_EDITION
                ? Optional.of(new ExtKind[] {ExtKind.BLOCK})
                : get(Option.EXT).map(kinds -> kinds.toArray(ExtKind[]::new));
    }

    public BaseFormats formats() {
        return formats == null ? BaseFormats.installed() : formats;
    }

    public Progress progress() {
        return progress == null ? Progress.NONE : progress;
    }

    public Encoding encoding() {
        return get(Option.ENCODING).orElse(Defaults.encoding(target.kind(), cost()));
    }

    public long memory() {
        return memory(Runtime.getRuntime().maxMemory());
    }

    /** The working memory in a JVM with the given heap. */
    public long memory(long heap) {
        return get(Option.MEMORY).orElse(defaultMemory(heap));
    }

    /** The working memory unless one is given. It shrinks to fit a small heap. */
    public static long defaultMemory(long heap) {
        return Math.min(Defaults.MEMORY, heap / 2);
    }

    /** Whether a tile may hold the values themselves, which makes it one level. */
    public boolean allowsDirect() {
        return leavesStorageOpen() && get(Option.DEPTH).orElse(0) == 0;
    }

    /** The grid of blocks of the depth that was given, or else that of one level. */
    public Grid givenGrid(Shape shape) {
        return get(Option.DEPTH).orElse(0) == 0 ? Grid.plain(shape) : blocks(shape);
    }

    /** Whether neither the format, the encoding nor the ranks are given. */
    public boolean leavesStorageOpen() {
        return !has(Option.FORMAT) && !has(Option.ENCODING) && target.kind() != Target.Kind.RANK;
    }

    /** Whether the planner counts numbers, as it also does for bytes when every number takes the same. */
    public boolean countsNumbers() {
        return cost() == Cost.NUMBERS || encoding() != Encoding.QUANTIZED;
    }

    /** Refuses options that do not fit a shape, before any work is done. */
    public void requireFit(Shape shape) {
        candidates(shape);
        batch().ifPresent(sizes -> Grid.of(shape, 0, sizes));
        requireExtFits(shape);
    }

    public void requireExtFits(Shape shape) {
        List<ExtKind> kinds = get(Option.EXT).orElse(List.of(ExtKind.BLOCK));
        if (kinds.size() != 1 && kinds.size() != shape.modes()) {
            throw new MrtfException("--ext lists " + kinds.size() + " kinds and shape " + shape + " has "
                    + shape.modes() + " modes; give one kind, or one for each mode");
        }
        if (kinds.contains(ExtKind.COSINE)) {
            Edition.require(COSINE_EDITION, edition(), "--ext cosine");
        }
    }

    /** The formats to choose from; never none. */
    public List<BaseFormat> candidates(Shape shape) {
        String format = get(Option.FORMAT).orElse(null);
        if (format != null) {
            BaseFormat named = formats().get(format);
            if (!named.supports(shape)) {
                throw new MrtfException(
                        "the format '" + format + "' cannot hold shape " + shape + "; choose another --format");
            }
            return List.of(named);
        }
        List<BaseFormat> usual = Defaults.formats(shape, target.kind(), countsNumbers()).stream()
                .flatMap(id -> formats().find(id).stream())
                .toList();
        List<BaseFormat> able = (usual.isEmpty() ? formats().all() : usual)
                .stream().filter(candidate -> candidate.supports(shape)).toList();
        if (able.isEmpty()) {
            throw new MrtfException("no installed base format can hold shape " + shape
                    + "; add the mrtf-format jars to the class path");
        }
        return able;
    }

    /** The grid for ranks as the target. */
    public Grid grid(DenseTensor values) {
        return withExt(blocks(values.shape()), values);
    }

    /** The same for a compressed tensor, which keeps its own kinds of ext unless others are given. */
    public Grid grid(MultiresTensor tensor) {
        return blocks(tensor.shape())
                .withExtFor(tensor, ext().orElse(tensor.grid().extKinds().toArray(ExtKind[]::new)));
    }

    /** A grid with the kinds of ext that were given, or that suit the values where the choice was left open. */
    public Grid withExt(Grid grid, DenseTensor values) {
        return ext().map(kinds -> grid.withExtFor(values, kinds)).orElse(grid);
    }

    private Grid blocks(Shape shape) {
        int levels = target.ranks().size();
        return Grid.of(
                shape,
                get(Option.DEPTH).orElse(levels > 1 ? levels - 1 : Defaults.DEPTH),
                batch().orElse(new int[] {Defaults.BATCH}));
    }

    public Solver solver() {
        Solver chosen =
                switch (get(Option.SOLVER).orElse(SolverKind.FAST)) {
                    case FAST -> Solver.fast();
                    case ALTERNATING -> Solver.alternating();
                    case LEVELWISE -> Solver.levelwise();
                };
        return get(Option.SWEEPS).map(chosen::withSweeps).orElse(chosen);
    }

    public RankPlanner rankPlanner(List<BaseFormat> candidates) {
        RankPlanner planner = RankPlanner.of(candidates);
        planner = has(Option.SOLVER) || has(Option.SWEEPS) ? planner.withSolver(solver()) : planner;
        planner = get(Option.DEPTH).map(planner::withDepth).orElse(planner);
        planner = ext().map(planner::withExt).orElse(planner);
        return batch().map(planner::withBatch).orElse(planner);
    }
}
