package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.multires.solve.Iterate;
import org.mrtf.multires.solve.Sweeps;

/** A budget of work, in rough multiplications. It is counted and not timed, so that plans are repeatable. */
public final class WorkBudget {
    /** What one refiner step costs however small it is. */
    private static final double OVERHEAD = 2e6;

    /** What it costs to fetch an entry of a dense target from memory. */
    private static final double PASS = 40;
    /** How much dearer a full approximation is than a refiner's step. */
    private static final double WITHOUT_REFINER = 8;

    private final double budget;
    private final Progress progress;
    private double spent;

    private WorkBudget(double budget, Progress progress) {
        this.budget = budget;
        this.progress = progress;
    }

    /** A budget for work on iterates like the given one. */
    public static WorkBudget of(double budget, Iterate like) {
        Optional<Refiner> refiner = like.objective().refiner(0, like.format(), Ranks.of(1), null);
        refiner.ifPresent(Refiner::close);
        return new WorkBudget(refiner.isPresent() ? budget : budget / WITHOUT_REFINER, Progress.NONE);
    }

    WorkBudget reportingTo(Progress listener) {
        return new WorkBudget(budget, listener);
    }

    /** One step on a level: a pass over its dense target, and a few products with each other level. */
    static double ofStep(Iterate iterate, int level) {
        BaseTensor own = iterate.tensor(level);
        double entries = iterate.objective().readCost(level);
        if (own == null) {
            return OVERHEAD + PASS * entries;
        }
        double ranks = iterate.present().stream()
                .mapToDouble(other -> other.tensor().ranks().max())
                .sum();
        // A part with several ranks meets each other level on more than one side.
        int products = own.ranks().size() > 1 ? 17 : 12;
        return OVERHEAD
                + entries * (PASS + Arrays.stream(own.ranks().toArray()).min().orElseThrow())
                + products * (double) own.numbers() * (ranks + 20);
    }

    static double ofSweep(Iterate iterate) {
        return iterate.present().stream()
                        .mapToDouble(level -> ofStep(iterate, level.number()))
                        .sum()
                + OVERHEAD;
    }

    /** Sweeps with the given ranks, up to a count, while each removes the given share of the error. */
    Iterate sweep(Iterate start, List<Ranks> ranks, int count, double minGain) {
        try (Sweeps sweeps = Sweeps.overAll(start, ranks, true)) {
            Iterate result = sweeps.run(count, minGain, Progress.NONE);
            spend((sweeps.done() + 1) * ofSweep(result));
            return result;
        }
    }

    void spend(double work) {
        spent += work;
        progress.report(share());
    }

    public double left() {
        return budget - spent;
    }

    double share() {
        return Math.min(1, spent / budget);
    }
}
