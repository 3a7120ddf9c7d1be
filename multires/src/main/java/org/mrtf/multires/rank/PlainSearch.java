package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Truncation;
import org.mrtf.multires.solve.DenseObjective;
import org.mrtf.multires.solve.Iterate;

/** Finds the plain format, which has only the finest level, with the fewest numbers over all variants and ranks. */
final class PlainSearch {
    /** The ranks are chosen by rounding an approximation that has this share of the tolerance. */
    private static final double FINER = 0.5;

    /** The share by which a rank moves. The numbers are flat around their least, so smaller steps gain little. */
    private static final double STEP = 0.07;

    /** This many levels below the finest are asked whether a variant can win at all. */
    private static final int SCREENED_LEVELS = 2;

    private final DenseObjective objective;
    private final double tolerance;
    private final WorkBudget work;

    PlainSearch(DenseObjective objective, double tolerance, WorkBudget work) {
        this.objective = objective;
        this.tolerance = tolerance * (1 - 1e-6);
        this.work = work;
    }

    /** The best tensor within the tolerance, unless none has fewer numbers than the limit. */
    Optional<Iterate> fewerThan(long limit, List<BaseFormat> variants) {
        BaseTensor best = null;
        for (BaseFormat variant : variants) {
            long fewest = best == null ? limit : best.numbers();
            if (work.left() > 0 && mayWin(variant, fewest)) {
                BaseTensor found = bestRanks(variant, fewest);
                best = found.numbers() < fewest ? found : best;
            }
        }
        return Optional.ofNullable(best).map(this::checked);
    }

    /** The errors of two roundings add in squares only nearly, so the sum is measured. */
    private Iterate checked(BaseTensor tensor) {
        Iterate found = objective.plain(tensor);
        return found.error() <= tolerance * (1 + 1e-6)
                ? found
                : objective.plain(approximate(tensor.format(), objective.grid().depth(), tolerance)
                        .tensor());
    }

    /** Ave raises neither ranks nor errors, so the ranks that a cheap coarse level needs are needed on the finest too. */
    private boolean mayWin(BaseFormat variant, long limit) {
        int finest = objective.grid().depth();
        return limit == Long.MAX_VALUE
                || IntStream.range(Math.max(0, finest - SCREENED_LEVELS), finest)
                        .allMatch(level -> isWithinReach(
                                approximate(variant, level, tolerance).tensor(), limit));
    }

    /**
     * Whether better ranks could bring a tensor, whose bonds share the tolerance equally, below a limit on the finest grid.
     * They save up to about a seventh on real arrays, and more where one rank is a large step.
     */
    private boolean isWithinReach(BaseTensor tensor, long limit) {
        int[] ranks = tensor.ranks().toArray();
        double excess =
                ranks.length == 1 ? 1 : 1.15 + 1.5 / Arrays.stream(ranks).min().orElseThrow();
        return Coarsening.numbersOn(tensor, objective.grid().shape()) < excess * (double) limit;
    }

    private Approximation<BaseTensor> approximate(BaseFormat variant, int level, double error) {
        DenseTensor target = objective.average(level);
        work.spend(WorkBudget.ofApproximation(target.shape()));
        return variant.approximate(target, Truncation.toTolerance(error));
    }

    /** Moves each rank up and down while that saves numbers. The highest rank takes up the error that is left. */
    private BaseTensor bestRanks(BaseFormat variant, long limit) {
        int finest = objective.grid().depth();
        if (variant.optimality() != BaseFormat.Optimality.QUASI_OPTIMAL) {
            return approximate(variant, finest, tolerance).tensor();
        }
        Approximation<BaseTensor> finer = approximate(variant, finest, FINER * tolerance);
        double left =
                tolerance == 0 ? 0 : tolerance * Math.sqrt(Math.max(0, 1 - Math.pow(finer.error() / tolerance, 2)));
        BaseTensor best = finer.tensor().round(Truncation.toTolerance(left)).tensor();
        if (!isWithinReach(best, limit)) {
            return best;
        }
        Ranks start = best.ranks();
        int highest = IntStream.range(0, start.size())
                .boxed()
                .max(Comparator.comparingInt(start::get))
                .orElseThrow();
        for (int bond = 0; bond < start.size(); bond++) {
            for (int direction : bond == highest ? new int[] {0} : new int[] {-1, 1}) {
                while (work.left() > 0) {
                    int[] ranks = best.ranks().toArray();
                    ranks[bond] = Math.max(1, ranks[bond] + direction * (int) Math.ceil(STEP * ranks[bond]));
                    BaseTensor moved = withLowestRank(finer.tensor(), left, ranks, highest);
                    if (moved == null || moved.numbers() >= best.numbers()) {
                        break;
                    }
                    best = moved;
                }
            }
        }
        return best;
    }

    /** Bisects the rank of one bond, given the others. Null if no rank keeps within the error. */
    private @Nullable BaseTensor withLowestRank(BaseTensor finer, double error, int[] ranks, int bond) {
        BaseTensor lowest = null;
        for (int low = 1, high = finer.ranks().get(bond); low <= high; ) {
            ranks[bond] = (low + high) / 2;
            work.spend(WorkBudget.ofRounding(finer));
            Approximation<BaseTensor> rounded = finer.round(Truncation.toRanks(Ranks.of(ranks)));
            if (rounded.error() <= error) {
                lowest = rounded.tensor();
                high = ranks[bond] - 1;
            } else {
                low = ranks[bond] + 1;
            }
        }
        return lowest;
    }
}
