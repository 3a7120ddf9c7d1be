package org.mrtf.multires.rank;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.Ranks;

/**
 * A change of rank on one level.
 *
 * @param bonds for each bond, the rank that is added or taken away
 * @param squares the squared error that this rank removes
 * @param numbers the numbers that it takes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, hashed or changed.
public record RankStep(int level, int[] bonds, double squares, long numbers) {
    /** Ranks moved by a multiple of an increment, rounded away from zero. */
    static Ranks moved(Ranks ranks, int[] increment, double times) {
        return Ranks.of(IntStream.range(0, increment.length)
                .map(bond -> Math.max(
                        0,
                        ranks.get(bond)
                                + (int) Math.copySign(Math.ceil(Math.abs(times) * increment[bond] - 1e-9), times)))
                .toArray());
    }

    /** This step if it removed some times as much. */
    RankStep times(double factor) {
        return new RankStep(level, bonds, factor * squares, numbers);
    }

    /** The squared error removed for each number stored. */
    double gainPerNumber() {
        return squares / (double) Math.max(1, numbers);
    }

    /** The largest change of one bond. */
    int size() {
        return Arrays.stream(bonds).max().orElseThrow();
    }
}
