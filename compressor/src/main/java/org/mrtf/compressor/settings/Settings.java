package org.mrtf.compressor.settings;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.SolverKind;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.plan.BytePlanner;
import org.mrtf.multires.Grid;
import org.mrtf.multires.RankPlanner;
import org.mrtf.multires.Solver;

/**
 * A target with its options, and the rules that fill in those that were not given, which are null. Only the fresh copy
 * that {@link #with} hands out is ever changed.
 */
public final class Settings implements Serializable, Cloneable {
    private static final long serialVersionUID = 1L;

    public final Target target;
    public Cost cost = Cost.BYTES;
    public @Nullable String format;
    public @Nullable Integer depth;
    public int @Nullable [] batch;
    public @Nullable SolverKind solver;
    public @Nullable Integer sweeps;
    public @Nullable Encoding encoding;
    public long @Nullable [] tile;
    public @Nullable Long memory;
    public @Nullable Integer threads;
    public transient @Nullable BaseFormats formats;
    public transient @Nullable Progress progress;
    public boolean replace;

    public Settings(Target target) {
        this.target = target;
    }

    public Settings with(Consumer<Settings> change) {
        try {
            Settings copy = (Settings) clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    public BaseFormats formats() {
        return formats == null ? BaseFormats.installed() : formats;
    }

    public Progress progress() {
        return progress == null ? Progress.NONE : progress;
    }

    public Encoding encoding() {
        return encoding == null ? Defaults.encoding(target.kind(), cost) : encoding;
    }

    public long memory() {
        return memory(Runtime.getRuntime().maxMemory());
    }

    /** The working memory in a JVM with the given heap. */
    public long memory(long heap) {
        return memory == null ? defaultMemory(heap) : memory;
    }

    /** The working memory unless one is given. It shrinks to fit a small heap. */
    public static long defaultMemory(long heap) {
        return Math.min(Defaults.MEMORY, heap / 2);
    }

    /** Whether a tile may hold the values themselves, which makes it one level. */
    public boolean allowsDirect() {
        return leavesStorageOpen() && (depth == null || depth == 0);
    }

    /** The grid of the depth that was given, or else that of one level. */
    public Grid givenGrid(Shape shape) {
        return depth == null || depth == 0 ? Grid.plain(shape) : grid(shape);
    }

    /** Whether neither the format, the encoding nor the ranks are given. */
    public boolean leavesStorageOpen() {
        return format == null && encoding == null && target.kind() != Target.Kind.RANK;
    }

    /** Whether the planner counts numbers, as it also does for bytes when every number takes the same. */
    public boolean countsNumbers() {
        return cost == Cost.NUMBERS || encoding() != Encoding.QUANTIZED;
    }

    /** Refuses options that do not fit a shape, before any work is done. */
    public void requireFit(Shape shape) {
        candidates(shape);
        if (batch != null) {
            Grid.of(shape, 0, batch);
        }
    }

    /** The formats to choose from; never none. */
    public List<BaseFormat> candidates(Shape shape) {
        if (format != null) {
            BaseFormat given = formats().get(format);
            if (!given.supports(shape)) {
                throw new MrtfException(
                        "the format '" + format + "' cannot hold shape " + shape + "; choose another --format");
            }
            return List.of(given);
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
    public Grid grid(Shape shape) {
        int levels = target.ranks().size();
        return Grid.of(
                shape,
                depth != null ? depth : levels > 1 ? levels - 1 : Defaults.DEPTH,
                batch == null ? new int[] {Defaults.BATCH} : batch);
    }

    public Solver solver() {
        Solver chosen =
                switch (solver == null ? SolverKind.FAST : solver) {
                    case FAST -> Solver.fast();
                    case ALTERNATING -> Solver.alternating();
                    case LEVELWISE -> Solver.levelwise();
                };
        return sweeps == null ? chosen : chosen.withSweeps(sweeps);
    }

    public RankPlanner rankPlanner(List<BaseFormat> candidates) {
        RankPlanner planner = RankPlanner.of(candidates);
        planner = solver == null && sweeps == null ? planner : planner.withSolver(solver());
        planner = depth == null ? planner : planner.withDepth(depth);
        return batch == null ? planner : planner.withBatch(batch);
    }

    public BytePlanner bytePlanner(Shape shape) {
        BytePlanner planner = BytePlanner.of(candidates(shape));
        planner = solver == null && sweeps == null ? planner : planner.withSolver(solver());
        planner = depth == null ? planner : planner.withDepth(depth);
        return batch == null ? planner : planner.withBatch(batch);
    }
}
