package org.mrtf.multires.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.Ranks;
import org.mrtf.multires.solve.Iterate;

/**
 * What each rank near the present ones is worth, and the best choice among them.
 *
 * <p>A rank's worth once the other levels have adapted lies between what one more gains and what one fewer loses while
 * they stand still, so the geometric mean of the two is taken. From there it falls as a power of the rank.
 */
final class RankGainModel {
    /** The share by which a rank is changed to measure its gain. */
    private static final double PROBE = 0.08;

    /** The least power at which the gain falls with the rank. */
    private static final double MIN_DECAY = 0.7;

    /** The share of the power measured on one level that remains when other levels can stand in for it. */
    private static final double SHARED_DECAY = 0.6;

    /** Up to this rank one more and one fewer differ too much to be averaged. */
    private static final int SMALL_RANK = 5;

    /** One rank of one bond, or group of bonds, on a level. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, hashed or changed.
    private record PricedRank(int level, int[] bonds, boolean present, double gainPerNumber, long numbers) {
        double squares() {
            return gainPerNumber * (double) numbers;
        }
    }

    /**
     * A choice of ranks.
     *
     * @param price the squared error that a number is worth at the margin
     * @param squares the squared error that is expected
     */
    record Allocation(List<Ranks> ranks, double price, double squares) {
        /** What the allocation set out to minimise. */
        double loss(Iterate iterate) {
            return iterate.error() * iterate.error() + price * (double) iterate.numbers();
        }
    }

    private final Iterate current;
    private final List<PricedRank> units = new ArrayList<>();

    /** Prices the ranks that lie within a share of the present ones. */
    RankGainModel(Iterate current, double trust, WorkBudget work) {
        this.current = current;
        for (int k = 0; k <= current.depth(); k++) {
            MarginalGains margins = new MarginalGains(current, k, work);
            for (int[] increment : MarginalGains.increments(current.ranks().get(k), Math.min(PROBE, trust))) {
                price(margins, k, increment, trust);
            }
        }
        units.sort(Comparator.comparingDouble(PricedRank::gainPerNumber).reversed());
    }

    private void price(MarginalGains margins, int level, int[] increment, double trust) {
        Ranks ranks = current.ranks().get(level);
        int[] bonds = Arrays.stream(increment).map(Integer::signum).toArray();
        int rank = IntStream.range(0, bonds.length)
                .filter(bond -> bonds[bond] > 0)
                .map(ranks::get)
                .min()
                .orElseThrow();
        RankStep more = margins.more(increment);
        RankStep less = rank == 0 || (rank == 1 && ranks.max() > 1) ? null : margins.less(increment);
        boolean averaged = less != null
                && rank > Math.max(SMALL_RANK, 3 * less.size())
                && more.squares() > 0
                && less.squares() > 0;
        double decay = less != null && averaged
                ? decay(
                        less,
                        margins.less(
                                Arrays.stream(increment).map(step -> 3 * step).toArray()),
                        rank)
                : 0;
        int reach = averaged ? (int) Math.max(1, trust * rank) : 1;
        for (int offset = -reach; offset < reach; offset++) {
            RankStep side = offset < 0 ? less : more;
            if (side != null && side.numbers() > 0) {
                double gainPerNumber = less != null && averaged
                        ? Math.sqrt(more.gainPerNumber() * less.gainPerNumber())
                                * Math.pow(1 + (offset + 0.5) / rank, -decay)
                        : side.gainPerNumber();
                units.add(new PricedRank(
                        level, bonds, offset < 0, gainPerNumber, Math.max(1, side.numbers() / side.size())));
            }
        }
    }

    private double decay(RankStep near, RankStep far, int rank) {
        double measured = Math.log(far.gainPerNumber() / near.gainPerNumber())
                / Math.log((rank - near.size() / 2.0) / (rank - far.size() / 2.0));
        return measured > 0 ? Math.max(MIN_DECAY, measured * (current.isMostlyCoarse() ? SHARED_DECAY : 1)) : MIN_DECAY;
    }

    /**
     * Drops every rank within the trusted range, and adds ranks back, best first, until the goal is met.
     *
     * @param bonus the squared error that the next sweeps are expected to remove beyond what the model sees
     */
    Allocation allocate(RankGoal goal, double bonus) {
        List<PricedRank> present = units.stream().filter(PricedRank::present).toList();
        double squares = current.error() * current.error()
                - bonus
                + present.stream().mapToDouble(PricedRank::squares).sum();
        long numbers = current.numbers()
                - present.stream().mapToLong(PricedRank::numbers).sum();
        List<PricedRank> kept = new ArrayList<>();
        double price = units.isEmpty() ? 0 : units.get(0).gainPerNumber;
        boolean full = false;
        for (PricedRank unit : units) {
            if (goal.wants(Math.sqrt(Math.max(0, squares)), numbers, unit.numbers)) {
                kept.add(unit);
                squares -= unit.squares();
                numbers += unit.numbers;
                price = full ? price : unit.gainPerNumber;
            } else {
                full = true;
            }
        }
        // The last rank added may have made small earlier ones needless.
        for (int i = kept.size() - 1; i >= 0; i--) {
            PricedRank unit = kept.get(i);
            if (!goal.wants(Math.sqrt(Math.max(0, squares + unit.squares())), numbers - unit.numbers, unit.numbers)) {
                kept.remove(i);
                squares += unit.squares();
                numbers -= unit.numbers;
            }
        }
        List<Ranks> ranks = new ArrayList<>(current.ranks());
        kept.forEach(unit -> ranks.set(unit.level, RankStep.moved(ranks.get(unit.level), unit.bonds, 1)));
        present.forEach(unit -> ranks.set(unit.level, RankStep.moved(ranks.get(unit.level), unit.bonds, -1)));
        return new Allocation(ranks, price, squares);
    }
}
