package org.mrtf.multires;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.Ranks;

/**
 * What each rank near the present ones is worth, and the best choice among them.
 *
 * <p>A rank's worth once the other levels have adapted lies between what one more gains and what one fewer loses while
 * they stand still, so the geometric mean of the two is taken. From there it falls as a power of the rank.
 */
final class RankMarket {
    private static final double PROBE = 0.08;

    /** The least power; and the share of the power measured on one level that remains when other levels can stand in. */
    private static final double MIN_DECAY = 0.7;

    private static final double SHARED_DECAY = 0.6;

    /** Up to this rank one more and one fewer differ too much to be averaged. */
    private static final int SMALL_RANK = 5;

    /** One rank of one bond, or group of bonds, on a level. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, hashed or changed.
    private record Unit(int level, int[] bonds, boolean owned, double payoff, long numbers) {
        double squares() {
            return payoff * (double) numbers;
        }
    }

    /** Ranks, and the squared error that a number is worth at the margin. */
    record Allocation(List<Ranks> ranks, double price) {
        /** What the allocation set out to minimise. */
        double loss(Iterate iterate) {
            return iterate.error() * iterate.error() + price * (double) iterate.numbers();
        }
    }

    private final Iterate current;
    private final List<Unit> units = new ArrayList<>();

    /** Prices the ranks that lie within a share of the present ones. */
    RankMarket(Iterate current, double trust, Effort effort) {
        this.current = current;
        for (int k = 0; k <= current.depth(); k++) {
            Margins margins = new Margins(current, k, effort);
            for (int[] increment : Margins.increments(current.ranks().get(k), Math.min(PROBE, trust))) {
                price(margins, k, increment, trust);
            }
        }
        units.sort(Comparator.comparingDouble(Unit::payoff).reversed());
    }

    private void price(Margins margins, int level, int[] increment, double trust) {
        Ranks ranks = current.ranks().get(level);
        int[] bonds = Arrays.stream(increment).map(Integer::signum).toArray();
        int rank = IntStream.range(0, bonds.length)
                .filter(bond -> bonds[bond] > 0)
                .map(ranks::get)
                .min()
                .orElseThrow();
        Margins.Step more = margins.more(increment);
        Margins.Step less = rank == 0 || (rank == 1 && ranks.max() > 1) ? null : margins.less(increment);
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
            Margins.Step side = offset < 0 ? less : more;
            if (side != null && side.numbers() > 0) {
                double payoff = less != null && averaged
                        ? Math.sqrt(more.payoff() * less.payoff()) * Math.pow(1 + (offset + 0.5) / rank, -decay)
                        : side.payoff();
                units.add(new Unit(level, bonds, offset < 0, payoff, Math.max(1, side.numbers() / side.size())));
            }
        }
    }

    private double decay(Margins.Step near, Margins.Step far, int rank) {
        double measured = Math.log(far.payoff() / near.payoff())
                / Math.log((rank - near.size() / 2.0) / (rank - far.size() / 2.0));
        return measured > 0 ? Math.max(MIN_DECAY, measured * (current.isMostlyCoarse() ? SHARED_DECAY : 1)) : MIN_DECAY;
    }

    /** Sells every rank that has a price, and buys back the best until the goal is met. */
    Allocation allocate(Goal goal) {
        List<Unit> owned = units.stream().filter(Unit::owned).toList();
        double squares = current.error() * current.error()
                + owned.stream().mapToDouble(Unit::squares).sum();
        long numbers =
                current.numbers() - owned.stream().mapToLong(Unit::numbers).sum();
        List<Unit> bought = new ArrayList<>();
        double price = units.isEmpty() ? 0 : units.get(0).payoff;
        boolean full = false;
        for (Unit unit : units) {
            if (goal.wants(Math.sqrt(Math.max(0, squares)), numbers, unit.numbers)) {
                bought.add(unit);
                squares -= unit.squares();
                numbers += unit.numbers;
                price = full ? price : unit.payoff;
            } else {
                full = true;
            }
        }
        // The last purchase may have made small earlier ones needless.
        for (int i = bought.size() - 1; i >= 0; i--) {
            Unit unit = bought.get(i);
            if (!goal.wants(Math.sqrt(Math.max(0, squares + unit.squares())), numbers - unit.numbers, unit.numbers)) {
                bought.remove(i);
                squares += unit.squares();
                numbers -= unit.numbers;
            }
        }
        List<Ranks> ranks = new ArrayList<>(current.ranks());
        bought.forEach(unit -> ranks.set(unit.level, Margins.moved(ranks.get(unit.level), unit.bonds, 1)));
        owned.forEach(unit -> ranks.set(unit.level, Margins.moved(ranks.get(unit.level), unit.bonds, -1)));
        return new Allocation(ranks, price);
    }
}
