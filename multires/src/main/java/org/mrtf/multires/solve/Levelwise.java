package org.mrtf.multires.solve;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;

/**
 * The paper's Appendix B. Each level in turn is iterated against one remainder on the finest grid, which has the ranks
 * of all finer levels together; then the level is fixed and the remainder is dropped.
 */
public final class Levelwise {
    private Levelwise() {}

    public static Iterate solve(Iterate guess, List<Ranks> ranks, int sweeps, double minGain, Progress progress) {
        int finest = guess.depth();
        Iterate fixed = Iterate.empty(guess.objective(), guess.format());
        for (int k = 0; k <= finest; k++) {
            if (ranks.get(k).isZero()) {
                continue;
            }
            Map<Integer, Ranks> pair = new TreeMap<>(Map.of(k, ranks.get(k)));
            Iterate start = fixed;
            if (k < finest) {
                int level = k;
                pair.put(finest, sum(ranks.subList(k + 1, ranks.size())));
                start = fixed.with(
                        finest,
                        guess.present().stream()
                                .filter(finer -> finer.number() > level)
                                .map(finer -> finer.on(finest))
                                .reduce(BaseTensor::add)
                                .map(remainder -> new Refiner.Step(remainder, Double.NaN))
                                .orElse(null));
            }
            try (Sweeps twoLevels = new Sweeps(start, pair, false)) {
                boolean alone =
                        k == finest || Objects.requireNonNull(pair.get(finest)).isZero();
                fixed = twoLevels.run(
                        alone ? 1 : sweeps, minGain, progress.between(k / (finest + 1.0), (k + 1) / (finest + 1.0)));
            }
            fixed = k < finest ? fixed.with(finest, null) : fixed;
        }
        return fixed;
    }

    private static Ranks sum(List<Ranks> ranks) {
        int bonds = ranks.stream().mapToInt(Ranks::size).max().orElseThrow();
        return Ranks.of(IntStream.range(0, bonds)
                .map(bond -> (int) Math.min(
                        Integer.MAX_VALUE,
                        ranks.stream()
                                .filter(level -> !level.isZero())
                                .mapToLong(level -> level.get(bond))
                                .sum()))
                .toArray());
    }
}
