package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Shape;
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

    /** How much dearer a step is in a format with a core, which meets the other levels once for each mode. */
    private static final double WITH_CORE = 2.5;

    private final double budget;
    private final Progress progress;
    private double spent;

    private WorkBudget(double budget, Progress progress) {
        this.budget = budget;
        this.progress = progress;
    }

    static WorkBudget of(double budget) {
        return new WorkBudget(budget, Progress.NONE);
    }

    /** A budget for work on iterates like the given one. */
    public static WorkBudget of(double budget, Iterate like) {
        Optional<Refiner> refiner = like.objective().refiner(0, like.format(), Ranks.of(1), null);
        refiner.ifPresent(Refiner::close);
        boolean hasCore = like.format()
                .withFactorsOn(like.objective().grid().shape(), Set.of())
                .isPresent();
        return of(budget / (refiner.isEmpty() ? WITHOUT_REFINER : hasCore ? WITH_CORE : 1));
    }

    WorkBudget reportingTo(Progress listener) {
        return new WorkBudget(budget, listener);
    }

    /** A full approximation of a dense tensor: a few Gram matrices of its unfoldings. */
    static double ofApproximation(Shape shape) {
        double entries = (double) shape.count();
        return OVERHEAD
                + entries
                        * (4 * PASS
                                + Arrays.stream(shape.sizes())
                                        .mapToDouble(size -> 2 * Math.min((double) size, entries / (double) size))
                                        .sum());
    }

    static double ofRounding(BaseTensor tensor) {
        return OVERHEAD + 8.0 * (double) tensor.numbers() * (tensor.ranks().max() + PASS);
    }

    /** A new refiner's step on a level: a pass over its dense target, and a few products with each other level. */
    static double ofStep(Iterate iterate, int level) {
        BaseTensor own = iterate.tensor(level);
        return own == null
                ? OVERHEAD + PASS * iterate.objective().readCost(level)
                : ofPass(iterate, level, own) + ofProducts(iterate, own);
    }

    private static double ofPass(Iterate iterate, int level, BaseTensor own) {
        return iterate.objective().readCost(level)
                * (PASS + Arrays.stream(own.ranks().toArray()).min().orElseThrow());
    }

    private static double ofProducts(Iterate iterate, BaseTensor own) {
        double ranks = iterate.present().stream()
                .mapToDouble(other -> other.tensor().ranks().max())
                .sum();
        // A part with several ranks meets each other level on more than one side. One with a single rank is a plain
        // matrix, whose products run faster the larger they are.
        return OVERHEAD + (double) own.numbers() * (own.ranks().size() > 1 ? 17 * (ranks + 20) : 5 * (ranks + 300));
    }

    /** A refiner with several ranks keeps partial products, and reads a target that dwarfs its parts only now and then. */
    private static double stepsPerPass(Iterate iterate, int level, BaseTensor own) {
        double ratio = iterate.objective().readCost(level) / (double) own.numbers();
        return own.ranks().size() > 1 ? Math.min(6, 1 + Math.sqrt(ratio) / 10) : 1;
    }

    static double ofSweep(Iterate iterate) {
        return iterate.present().stream()
                        .mapToDouble(level -> ofPass(iterate, level.number(), level.tensor())
                                        / stepsPerPass(iterate, level.number(), level.tensor())
                                + ofProducts(iterate, level.tensor()))
                        .sum()
                + OVERHEAD;
    }

    /** Sweeps with the given ranks, up to a count, while each removes the given share of the error. */
    Iterate sweep(Iterate start, List<Ranks> ranks, int count, double minGain) {
        try (Sweeps sweeps = Sweeps.overAll(start, ranks, true)) {
            Iterate result = sweeps.run(count, minGain, progress.between(share(), share()));
            spend(sweeps.done() * ofSweep(result)
                    + result.present().stream()
                            .mapToDouble(level -> ofStep(result, level.number()))
                            .sum());
            return result;
        }
    }

    void spend(double work) {
        spent += work;
        progress.report(share());
    }

    double spent() {
        return spent;
    }

    public double left() {
        return budget - spent;
    }

    double share() {
        return Math.min(1, spent / budget);
    }
}
