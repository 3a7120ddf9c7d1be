package org.mrtf.compressor;

import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.codec.Edition;
import org.mrtf.compressor.arithmetic.Recompression;
import org.mrtf.compressor.dataset.DatasetContents;
import org.mrtf.compressor.dataset.DatasetJob;
import org.mrtf.compressor.job.AtomicOutput;
import org.mrtf.compressor.job.DedicatedPool;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.Job;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.settings.VariableTarget;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;

/**
 * Compresses arrays to a target. It is immutable and thread-safe, and options that are not given are planned.
 *
 * <pre>{@code
 * Summary summary = Compressor.to(Target.error(0.05)).compress(array, Path.of("array.mrtf"));
 * }</pre>
 *
 * <p>An option that is wrong whatever the array holds is an {@link IllegalArgumentException}, thrown by the method that
 * sets it. Any other failure is an {@link MrtfException}. The same input and options give the same bytes, on any number
 * of threads.
 */
public final class Compressor implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Settings settings;

    private Compressor(Settings settings) {
        int levels = settings.target().ranks().size();
        int depth = settings.get(Option.DEPTH).orElse(levels - 1);
        if (levels > 1 && depth != levels - 1) {
            throw new IllegalArgumentException(levels + " ranks do not fit depth " + depth + "; give one rank, or "
                    + (depth + 1) + " from coarse to fine");
        }
        settings.target()
                .optionOfSecondEdition()
                .ifPresent(option -> require(
                        settings.edition() > Edition.FIRST,
                        "edition",
                        settings.edition() + " with --" + option,
                        "edition 2, or another target"));
        this.settings = settings;
    }

    /** A compressor that meets a target, with every option left open. */
    public static Compressor to(Target target) {
        return new Compressor(new Settings(target));
    }

    private <T> Compressor with(Option<T> option, T value) {
        return new Compressor(settings.with(option, value));
    }

    private static void require(boolean possible, String option, Object value, String cure) {
        if (!possible) {
            throw new IllegalArgumentException("--" + option + " " + value + " is impossible; give " + cure);
        }
    }

    /** What to minimise; bytes unless given. */
    public Compressor minimizing(Cost cost) {
        return with(Option.COST, cost);
    }

    /** How much time may be spent on making the file small; {@link Effort#NORMAL} unless given. */
    public Compressor withEffort(Effort effort) {
        return with(Option.EFFORT, effort);
    }

    /**
     * Writes only what a reader of this {@link Edition} knows; the latest unless given. An array or a target that needs a
     * later one is refused before any work is done.
     */
    public Compressor withEdition(int edition) {
        return with(Option.EDITION, Edition.checked(edition));
    }

    /** The id of the base format. */
    public Compressor withFormat(String id) {
        return with(Option.FORMAT, id);
    }

    /** The number of levels below the finest; with 0 the tensor has one level. */
    public Compressor withDepth(int depth) {
        require(depth >= 0 && depth <= Grid.MAX_DEPTH, "depth", depth, "one from 0 to " + Grid.MAX_DEPTH);
        return with(Option.DEPTH, depth);
    }

    /** How many times finer each level is than the one before: one batch size for all modes, or one for each. */
    public Compressor withBatch(int... sizes) {
        require(Arrays.stream(sizes).min().orElse(0) > 0, "batch", Arrays.toString(sizes), "sizes of at least 1");
        return new Compressor(settings.withBatch(sizes));
    }

    /**
     * How a level is extended to a finer one: one kind for all modes, or one for each. It is {@link ExtKind#BLOCK} unless
     * given, and changes nothing in a tile that has only one level.
     */
    public Compressor withExt(ExtKind... kinds) {
        require(kinds.length > 0, "ext", "[]", "at least one kind");
        return with(Option.EXT, List.of(kinds));
    }

    /** The solver for a tensor of several levels; {@link SolverKind#FAST} unless given. */
    public Compressor withSolver(SolverKind solver) {
        return with(Option.SOLVER, solver);
    }

    /** The number of the solver's passes over the levels; unless given, it stops when the error hardly falls. */
    public Compressor withSweeps(int sweeps) {
        require(sweeps > 0, "sweeps", sweeps, "at least 1");
        return with(Option.SWEEPS, sweeps);
    }

    /** How parts are stored; unless given, quantised for the fewest bytes, and as float64 for ranks or the fewest numbers. */
    public Compressor withEncoding(Encoding encoding) {
        return with(Option.ENCODING, encoding);
    }

    /** The size of a tile, in all modes or in each. Unless given, an array is tiled if it does not fit the memory. */
    public Compressor withTile(long... sizes) {
        require(Arrays.stream(sizes).min().orElse(0) > 0, "tile", Arrays.toString(sizes), "sizes of at least 1");
        return new Compressor(settings.withTile(sizes));
    }

    /** The working memory in bytes, which sets the size of tiles and how many are in work at once. */
    public Compressor withMemory(long bytes) {
        require(bytes > 0, "memory", bytes, "a size such as 1G");
        return with(Option.MEMORY, bytes);
    }

    /** The number of threads; unless given, those of the caller's fork-join pool, or else one for each core. */
    public Compressor withThreads(int threads) {
        require(threads > 0 && threads <= 4096, "threads", threads, "from 1 to 4096");
        return with(Option.THREADS, threads);
    }

    /** Where to look up base formats; {@link BaseFormats#installed} unless given. */
    public Compressor withFormats(BaseFormats formats) {
        return new Compressor(settings.withFormats(formats));
    }

    /** Where to report the share of the work that is done. */
    public Compressor withProgress(Progress progress) {
        return new Compressor(settings.withProgress(progress));
    }

    /**
     * Gives the variables of a dataset that a shell pattern matches a target of their own ({@code --for}). The pattern is
     * matched against names, or against paths if it holds a {@code /}. The last match wins.
     */
    public Compressor withTargetFor(String pattern, Target target) {
        List<VariableTarget> targets =
                new ArrayList<>(settings.get(Option.VARIABLE_TARGETS).orElse(List.of()));
        targets.add(new VariableTarget(pattern, target));
        return new Compressor(settings.with(Option.VARIABLE_TARGETS, List.copyOf(targets)));
    }

    /** Whether an existing file is replaced; unless given, it is refused. */
    public Compressor replacing(boolean replace) {
        return with(Option.REPLACE, replace);
    }

    /**
     * Writes a file, which appears whole or not at all. A source that is an {@link MrtfFile} is decomposed in compressed
     * form where it can be.
     */
    public Summary compress(ArraySource source, Path file) {
        return AtomicOutput.write(file, settings.replaces(), out -> write(source, out));
    }

    /** Writes a file to a stream, in one pass, and leaves the stream open. After a failure it holds no whole file. */
    public Summary compress(ArraySource source, OutputStream out) {
        return toStream(() -> write(source, out));
    }

    /**
     * Writes a whole dataset, which appears whole or not at all. The target applies to each data variable alone, while
     * coordinates, flags, text and the like are stored exactly. A {@link Dataset#isBareArray bare array} gives the file
     * of that array.
     *
     * @throws MrtfException also if a pattern matches no variable, or the dataset is not {@link Dataset#requireComplete complete}
     */
    public DatasetSummary compress(Dataset dataset, Path file) {
        return AtomicOutput.write(file, settings.replaces(), out -> write(dataset, out));
    }

    /** Writes a whole dataset to a stream, in one pass, and leaves the stream open. */
    public DatasetSummary compress(Dataset dataset, OutputStream out) {
        return toStream(() -> write(dataset, out));
    }

    private static <T> T toStream(Supplier<T> writing) {
        try {
            return writing.get();
        } catch (UncheckedIOException e) {
            String cause = Objects.requireNonNull(e.getCause()).getMessage();
            throw new MrtfException("cannot write the file: " + cause + "; check the stream", e);
        }
    }

    /**
     * Hands the settings to one of MRTF's own runners on clusters. It is not part of the API.
     *
     * @hidden
     */
    @SuppressWarnings({"exports", "InvalidBlockTag"})
    public Summary runWith(Function<Settings, FileOverview> runner) {
        requireNoPatterns();
        return new Summary(runner.apply(settings));
    }

    /**
     * The same for a dataset.
     *
     * @hidden
     */
    @SuppressWarnings({"exports", "InvalidBlockTag"})
    public DatasetSummary runOnDatasetWith(Function<Settings, DatasetContents> runner) {
        return new DatasetSummary(runner.apply(settings));
    }

    private Summary write(ArraySource source, OutputStream out) {
        requireNoPatterns();
        return new Summary(onThreads(() -> writeArray(settings, source, out)));
    }

    private DatasetSummary write(Dataset dataset, OutputStream out) {
        return new DatasetSummary(onThreads(
                () -> new DatasetJob(settings, dataset, Compressor::writeArray, Compressor::writeArray).run(out)));
    }

    private void requireNoPatterns() {
        if (settings.has(Option.VARIABLE_TARGETS)) {
            throw new MrtfException(
                    "--for chooses among the variables of a dataset, and this is one array; give its target alone");
        }
    }

    private <T> T onThreads(Supplier<T> work) {
        Integer threads = settings.get(Option.THREADS).orElse(null);
        return threads == null ? work.get() : DedicatedPool.run(threads, work);
    }

    private static FileOverview writeArray(Settings settings, ArraySource source, OutputStream out) {
        if (source instanceof MrtfFile file && Recompression.applies(file.operands(), settings)) {
            return new Recompression(file.operands(), settings).write(out);
        }
        return new Job(settings, source).run(source, out);
    }
}
