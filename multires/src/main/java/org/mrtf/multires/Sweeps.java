package org.mrtf.multires;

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
final class Sweeps implements AutoCloseable {
    /** Levels that cancel to more than two digits would cost accuracy in storage, so the sweeps stop there. */
    static final double MAX_STABILITY = 100;

    private static final double CONVERGED = 1e-15;
    private static final double QUICK = 0.9;
    private static final int PATIENCE = 3;

    private final Map<Integer, Refiner> refiners = new TreeMap<>();
    private final boolean fast;
    private Iterate current;
    private Iterate previous;
    private @Nullable Iterate best;
    private int momentum;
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

    static Sweeps overAll(Iterate start, List<Ranks> ranks, boolean fast) {
        return new Sweeps(
                start, IntStream.range(0, ranks.size()).boxed().collect(Collectors.toMap(k -> k, ranks::get)), fast);
    }

    static Refiner refiner(Iterate start, int level, Ranks ranks, boolean fast) {
        Optional<Refiner> own =
                fast ? start.objective().refiner(level, start.format(), ranks, start.tensor(level)) : Optional.empty();
        return own.orElseGet(() -> start.objective().rounder(level, start.format(), ranks));
    }

    /**
     * Sweeps until the count is reached, the error is noise, the levels cancel too much, or the last few sweeps have
     * each removed less than the given share of the error.
     */
    Iterate run(int count, double minGain, Progress progress) {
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
                                    <= Rounding.NOISE * result.objective().norm());
            if (done >= count
                    || !stable
                    || stalled
                    || result.error() <= CONVERGED * result.objective().norm()) {
                return result;
            }
        }
    }

    int done() {
        return done;
    }

    private boolean sweep() {
        Iterate before = current;
        double push = push();
        refiners.forEach((k, refiner) -> current = current.with(k, refiner.refine(subtracted(k, push))));
        boolean first = best == null;
        momentum = first || current.error() > before.error() ? 0 : momentum + 1;
        contraction = first ? 1 : current.error() / before.error();
        previous = before;
        boolean stable = current.stability() <= MAX_STABILITY;
        if (best == null || (stable && (!fast || current.error() <= best.error()))) {
            best = current;
        }
        return stable;
    }

    /** How far past their last change the finer levels are taken to be. */
    private double push() {
        if (!fast || momentum == 0) {
            return 0;
        }
        if (contraction < QUICK) {
            // Sweeps that converge quickly are slowed by more than the best momentum for their rate.
            double root = Math.sqrt(1 - contraction);
            return (1 - root) / (1 + root);
        }
        // Nesterov's j / (j + 3) with a head start, which on pictures and video saves a fifth of the sweeps.
        return (momentum + 18.0) / (momentum + 22.0);
    }

    private List<BaseTensor> subtracted(int k, double push) {
        List<BaseTensor> terms = new ArrayList<>();
        for (Level other : current.present()) {
            Level earlier = previous.level(other.number());
            if (other.number() > k && push > 0 && earlier != null) {
                terms.add(other.on(k).scale(1 + push));
                terms.add(earlier.on(k).scale(-push));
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
