package org.mrtf.multires.solve;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;

/**
 * Sweeps over the levels, coarse to fine: each moves towards the target minus the others. With a full rounding on each
 * level this is the paper's Algorithm 1. The fast kind takes one step of the format's refiner instead, and lets each
 * level see the finer ones where their last change, continued, would take them.
 */
public final class Sweeps implements AutoCloseable {
    /** Levels that cancel to more than two digits would cost accuracy in storage, so the sweeps stop there. */
    public static final double MAX_STABILITY = 100;

    /** At this relative error nothing is left to gain. The fast kind stops at its own, higher noise. */
    private static final double CONVERGED = 1e-15;

    /** Sweeps converge quickly if each leaves less than this share of the error. */
    private static final double QUICK_CONTRACTION = 0.9;

    /** The gain is averaged over this many sweeps, since extrapolation makes it uneven. */
    private static final int PATIENCE = 3;

    private final Map<Integer, Refiner> refiners = new TreeMap<>();
    private final boolean fast;
    private Iterate current;
    private Iterate previous;
    private @Nullable Iterate best;
    private int improvingSweeps;
    private double contraction = 1;
    private int done;

    /** Sweeps over the levels that have a rank in the map; the others stay as they are. */
    Sweeps(Iterate start, Map<Integer, Ranks> ranks, boolean fast) {
        this.fast = fast;
        current = start;
        ranks.forEach((k, cap) -> {
            if (cap.isZero()) {
                current = current.with(k, null);
            } else {
                refiners.put(k, refiner(start, k, cap, fast));
            }
        });
        previous = current;
    }

    public static Sweeps overAll(Iterate start, List<Ranks> ranks, boolean fast) {
        return new Sweeps(
                start, IntStream.range(0, ranks.size()).boxed().collect(Collectors.toMap(k -> k, ranks::get)), fast);
    }

    /** The format's own refiner for the fast kind, if it has one, and otherwise a full rounding. */
    public static Refiner refiner(Iterate start, int level, Ranks ranks, boolean fast) {
        Optional<Refiner> own =
                fast ? start.objective().refiner(level, start.format(), ranks, start.tensor(level)) : Optional.empty();
        return own.orElseGet(() -> start.objective().rounder(level, start.format(), ranks));
    }

    /**
     * Sweeps until the count is reached, the error is noise, the levels cancel too much, or the last few sweeps have
     * each removed less than the given share of the error.
     */
    public Iterate run(int count, double minGain, Progress progress) {
        Deque<Double> errors = new ArrayDeque<>();
        while (true) {
            done++;
            boolean stable = sweep();
            Iterate result = Objects.requireNonNull(best);
            progress.report((double) done / count);
            errors.addLast(result.error());
            double gain = errors.size() > PATIENCE
                    ? (errors.removeFirst() - result.error()) / PATIENCE
                    : Double.POSITIVE_INFINITY;
            boolean stalled = gain < minGain * result.error()
                    || (gain <= 0
                            && result.error()
                                    <= Objective.NOISE * result.objective().norm());
            if (done >= count
                    || !stable
                    || stalled
                    || result.error()
                            <= (fast ? Objective.NOISE : CONVERGED)
                                    * result.objective().norm()) {
                return result;
            }
        }
    }

    /** The number of sweeps so far. */
    public int done() {
        return done;
    }

    /** Updates every level once, and tells whether the result is still stable. */
    private boolean sweep() {
        Iterate before = current;
        double extrapolation = extrapolation();
        refiners.forEach((k, refiner) -> current = current.with(k, refiner.refine(subtracted(k, extrapolation))));
        boolean first = best == null;
        improvingSweeps = first || current.error() > before.error() ? 0 : improvingSweeps + 1;
        contraction = first ? 1 : current.error() / before.error();
        previous = before;
        boolean stable = current.stability() <= MAX_STABILITY;
        if (best == null || (stable && (!fast || current.error() <= best.error()))) {
            best = current;
        }
        return stable;
    }

    /** How far past their last change the finer levels are taken to be. */
    private double extrapolation() {
        if (!fast || improvingSweeps == 0) {
            return 0;
        }
        if (contraction < QUICK_CONTRACTION) {
            // This is the optimal momentum for that rate of convergence; any more would slow the sweeps.
            double root = Math.sqrt(1 - contraction);
            return (1 - root) / (1 + root);
        }
        // Nesterov's j / (j + 3) with a head start, which on pictures and video saves a fifth of the sweeps.
        return (improvingSweeps + 18.0) / (improvingSweeps + 22.0);
    }

    private List<BaseTensor> subtracted(int k, double extrapolation) {
        List<BaseTensor> terms = new ArrayList<>();
        for (LevelValue other : current.present()) {
            LevelValue earlier = previous.level(other.number());
            if (other.number() > k && extrapolation > 0 && earlier != null) {
                terms.add(other.on(k).scale(1 + extrapolation));
                terms.add(earlier.on(k).scale(-extrapolation));
            } else if (other.number() != k) {
                terms.add(other.on(k));
            }
        }
        return terms;
    }

    @Override
    public void close() {
        refiners.values().forEach(Refiner::close);
    }
}
