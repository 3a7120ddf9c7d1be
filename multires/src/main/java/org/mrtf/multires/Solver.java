package org.mrtf.multires;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.OperandChecks;
import org.mrtf.multires.solve.CompressedObjective;
import org.mrtf.multires.solve.DenseObjective;
import org.mrtf.multires.solve.Iterate;
import org.mrtf.multires.solve.Levelwise;
import org.mrtf.multires.solve.Objective;
import org.mrtf.multires.solve.Sweeps;

/**
 * Decomposes a tensor into levels of given ranks. It is immutable. Every solver stops before the levels grow to a
 * hundred times the tensor's norm and cancel, which they can since the set of such tensors is not closed.
 */
public final class Solver {
    private static final int MAX_SWEEPS = 100;
    private static final int WARM_UP_SWEEPS = 4;

    /** Without a count, sweeps go on while each removes this share of the error. */
    private static final double MIN_GAIN = 5e-4;

    private enum Method {
        FAST,
        ALTERNATING,
        LEVELWISE
    }

    private final Method method;
    private final int sweeps;
    private final Progress progress;
    private final @Nullable MultiresTensor start;

    private Solver(Method method, int sweeps, Progress progress, @Nullable MultiresTensor start) {
        this.method = method;
        this.sweeps = sweeps;
        this.progress = progress;
        this.start = start;
    }

    /** One pass of alternating least squares on each level, with extrapolation and without dense residuals. */
    public static Solver fast() {
        return new Solver(Method.FAST, 0, Progress.NONE, null);
    }

    /** The paper's Algorithm 1: a full rounding on each level. */
    public static Solver alternating() {
        return new Solver(Method.ALTERNATING, 0, Progress.NONE, null);
    }

    /** The paper's Appendix B: one level at a time, with the sweeps counted for each. */
    public static Solver levelwise() {
        return new Solver(Method.LEVELWISE, 0, Progress.NONE, null);
    }

    /** This solver with a fixed number of sweeps. By default they stop when the error hardly falls any more. */
    public Solver withSweeps(int count) {
        if (count < 1) {
            throw new MrtfException(count + " sweeps are impossible; give at least 1");
        }
        return new Solver(method, count, progress, start);
    }

    /** This solver with a listener, which hears of each sweep and may cancel. */
    public Solver withProgress(Progress listener) {
        return new Solver(method, sweeps, listener, start);
    }

    /** This solver starting from a guess and not from zero. */
    public Solver withStart(MultiresTensor guess) {
        return new Solver(method, sweeps, progress, guess);
    }

    /**
     * Decomposes a dense tensor, which is read fastest if it is off the heap.
     *
     * @param ranks one entry for all levels, or one for each, coarse to fine
     */
    public Approximation<MultiresTensor> decompose(
            DenseTensor target, Grid grid, BaseFormat format, List<Ranks> ranks) {
        requireSupport(format, target.shape());
        try (Objective objective = new DenseObjective(target, grid)) {
            return solve(guess(objective, format), RankTruncation.perLevel(ranks, grid))
                    .toResult();
        }
    }

    /** Decomposes a compressed tensor without expanding it, provided that it has the given format. */
    public Approximation<MultiresTensor> decompose(
            MultiresTensor target, Grid grid, BaseFormat format, List<Ranks> ranks) {
        requireSupport(format, target.shape());
        List<Ranks> caps = RankTruncation.perLevel(ranks, grid);
        // Rescaled, because a tensor of many modes can have a norm whose square no double holds.
        double norm = target.norm();
        double unit = norm == 0 || start != null ? 1 : Math.scalb(1.0, Math.getExponent(norm));
        MultiresTensor scaled = Alignment.bring(target.scale(1 / unit), MultiresTensor.zero(grid, format));
        Approximation<MultiresTensor> result =
                method == Method.FAST && start == null ? RankTruncation.toRanks(scaled, caps) : null;
        // Levels that already have the ranks are the answer, which sweeps from zero would only approach.
        if (result == null || result.error() > Objective.NOISE * norm / unit) {
            result = solve(guess(new CompressedObjective(scaled), format), caps).toResult();
        }
        return new Approximation<>(result.tensor().scale(unit), result.error() * unit);
    }

    private Iterate guess(Objective objective, BaseFormat format) {
        return start == null
                ? Iterate.empty(objective, format)
                : Iterate.of(objective, format, Alignment.bring(start, MultiresTensor.zero(objective.grid(), format)));
    }

    Iterate solve(Iterate guess, List<Ranks> ranks) {
        if (guess.objective().norm() == 0) {
            return Iterate.empty(guess.objective(), guess.format());
        }
        int count = sweeps == 0 ? MAX_SWEEPS : sweeps;
        double minGain = sweeps == 0 ? MIN_GAIN : Double.NEGATIVE_INFINITY;
        if (method == Method.LEVELWISE) {
            return Levelwise.solve(guess, ranks, count, minGain, progress);
        }
        // One level has nothing to alternate with, so a full rounding of it is final.
        boolean once = method == Method.ALTERNATING
                && ranks.stream().filter(level -> !level.isZero()).count() == 1;
        boolean fast = method == Method.FAST;
        try (Sweeps all =
                Sweeps.overAll(fast && guess.present().isEmpty() ? warmedUp(guess, ranks) : guess, ranks, fast)) {
            return all.run(once ? 1 : count, minGain, progress);
        }
    }

    /** Cheap sweeps without the finest level. It would otherwise fit coarse features, which later sweeps move only slowly. */
    private static Iterate warmedUp(Iterate empty, List<Ranks> ranks) {
        List<Ranks> coarser = ranks.subList(0, ranks.size() - 1);
        if (coarser.stream().filter(level -> !level.isZero()).count() < 2) {
            return empty;
        }
        try (Sweeps sweeps = Sweeps.overAll(empty, coarser, true)) {
            return sweeps.run(WARM_UP_SWEEPS, 0, Progress.NONE);
        }
    }

    static void requireSupport(BaseFormat format, Shape shape) {
        if (!format.supports(shape)) {
            throw new MrtfException("the format " + OperandChecks.name(format) + " cannot hold shape " + shape
                    + "; choose another format");
        }
    }

    @Override
    public String toString() {
        return method.name().toLowerCase(Locale.ROOT);
    }
}
