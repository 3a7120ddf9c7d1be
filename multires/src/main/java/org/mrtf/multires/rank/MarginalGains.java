package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Truncation;
import org.mrtf.multires.solve.Iterate;
import org.mrtf.multires.solve.Sweeps;

/** Measures, through the SPI alone, what a little more or less rank on one level does while the others stand still. */
final class MarginalGains {
    /** Past this many bonds, neighbours move together, which bounds the number of trials. */
    private static final int MAX_GROUPS = 4;

    private final Iterate iterate;
    private final int level;
    private final WorkBudget work;
    private final List<BaseTensor> others;
    private double unchanged = Double.NaN;

    MarginalGains(Iterate iterate, int level, WorkBudget work) {
        this.iterate = iterate;
        this.level = level;
        this.work = work;
        others = iterate.others(level);
    }

    /** The changes to try: each bond, or group of bonds, by a share of its rank and at least by one. */
    static List<int[]> increments(Ranks ranks, double rate) {
        int[] all = Arrays.stream(ranks.toArray())
                .map(rank -> (int) Math.max(1, Math.round(rate * rank)))
                .toArray();
        int groups = Math.min(all.length, MAX_GROUPS);
        return IntStream.range(0, groups)
                .mapToObj(group -> IntStream.range(0, all.length)
                        .map(bond -> bond * groups / all.length == group ? all[bond] : 0)
                        .toArray())
                .toList();
    }

    /** What more rank gains; the step has no numbers if the level cannot use more. */
    RankStep more(int[] increment) {
        BaseTensor own = iterate.tensor(level);
        if (own == null) {
            Refiner.Step first = trial(Ranks.of(1));
            return new RankStep(
                    level, increment, explained(first), first.tensor().numbers());
        }
        Refiner.Step grown = trial(RankStep.moved(own.ranks(), increment, 1));
        if (grown.tensor().numbers() <= own.numbers()) {
            return new RankStep(level, increment, 0, 0);
        }
        if (Double.isNaN(unchanged)) {
            unchanged = explained(trial(own.ranks()));
        }
        return new RankStep(
                level,
                increment,
                Math.max(0, explained(grown) - unchanged),
                grown.tensor().numbers() - own.numbers());
    }

    /** What less rank loses. A level is a projection of its residual, so that is the square of what rounding discards. */
    RankStep less(int[] increment) {
        BaseTensor own = Objects.requireNonNull(iterate.tensor(level));
        Ranks lower = RankStep.moved(own.ranks(), increment, -1);
        if (lower.isZero()) {
            return new RankStep(level, increment, own.inner(own), own.numbers());
        }
        Approximation<BaseTensor> rounded = own.round(Truncation.toRanks(lower));
        return new RankStep(
                level,
                increment,
                rounded.error() * rounded.error(),
                own.numbers() - rounded.tensor().numbers());
    }

    private Refiner.Step trial(Ranks ranks) {
        try (Refiner refiner = Sweeps.refiner(iterate, level, ranks, true)) {
            work.spend(3 * WorkBudget.ofStep(iterate, level));
            refiner.refine(others);
            return refiner.refine(others);
        }
    }

    /** How much a value of the level lowers the squared error. */
    private double explained(Refiner.Step step) {
        BaseTensor tensor = step.tensor();
        return 2
                        * (step.innerWithTarget()
                                - others.stream().mapToDouble(tensor::inner).sum())
                - tensor.inner(tensor);
    }
}
