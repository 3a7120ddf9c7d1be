package org.mrtf.multires;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Ranks;
import org.mrtf.api.Truncation;
import org.mrtf.multires.solve.Objective;

/** Rounding, level by level in the weighted norm. The levels' errors are not orthogonal, so they add linearly. */
final class RankTruncation {
    /** From this {@link MultiresTensor#stability} on, adding the levels before rounding is tried too. */
    private static final double UNSTABLE = 10;

    private RankTruncation() {}

    static Approximation<MultiresTensor> within(MultiresTensor tensor, double tolerance) {
        Approximation<MultiresTensor> byLevel = levelByLevel(tensor, tolerance);
        if (tensor.grid().depth() == 0 || tensor.stability() < UNSTABLE) {
            return byLevel;
        }
        // What cancels between levels disappears only when they are added.
        Approximation<MultiresTensor> merged =
                levelByLevel(Alignment.onGrid(MultiresTensor.of(tensor.toBaseTensor()), tensor.grid()), tolerance);
        return merged.tensor().numbers() <= byLevel.tensor().numbers() ? merged : byLevel;
    }

    /** Shares the tolerance by stored numbers, small levels first; each passes on what it does not use. */
    private static Approximation<MultiresTensor> levelByLevel(MultiresTensor tensor, double tolerance) {
        List<Optional<BaseTensor>> levels = new ArrayList<>(tensor.levels());
        long numbersLeft = tensor.numbers();
        double spent = 0;
        for (int k = 0; k < levels.size(); k++) {
            BaseTensor weighted = tensor.weighted(k).orElse(null);
            if (weighted == null) {
                continue;
            }
            double share = Math.max(0, tolerance - spent) * ((double) weighted.numbers() / (double) numbersLeft);
            numbersLeft -= weighted.numbers();
            Approximation<BaseTensor> rounded = weighted.round(Truncation.toTolerance(share));
            double dropped = rounded.tensor().ranks().max() > 1 ? Double.POSITIVE_INFINITY : weighted.norm();
            if (dropped <= share) {
                levels.set(k, Optional.empty());
                spent += dropped;
            } else if (rounded.error()
                            <= share + Objective.NOISE * rounded.tensor().norm()
                    && rounded.tensor().numbers() < weighted.numbers()) {
                levels.set(k, Optional.of(unweighted(tensor.grid(), k, rounded.tensor())));
                spent += rounded.error();
            }
        }
        return new Approximation<>(MultiresTensor.of(tensor.grid(), tensor.format(), levels), spent);
    }

    static Approximation<MultiresTensor> toRanks(MultiresTensor tensor, List<Ranks> ranks) {
        List<Ranks> caps = perLevel(ranks, tensor.grid());
        List<Optional<BaseTensor>> levels = new ArrayList<>(tensor.levels());
        double error = 0;
        for (int k = 0; k < levels.size(); k++) {
            BaseTensor weighted = tensor.weighted(k).orElse(null);
            if (weighted != null && caps.get(k).isZero()) {
                levels.set(k, Optional.empty());
                error += weighted.norm();
            } else if (weighted != null) {
                Approximation<BaseTensor> rounded = weighted.round(Truncation.toRanks(caps.get(k)));
                levels.set(k, Optional.of(unweighted(tensor.grid(), k, rounded.tensor())));
                error += rounded.error();
            }
        }
        return new Approximation<>(MultiresTensor.of(tensor.grid(), tensor.format(), levels), error);
    }

    static BaseTensor unweighted(Grid grid, int level, BaseTensor weighted) {
        return level == grid.depth() ? weighted : weighted.mapModes(grid.weights(level, -0.5));
    }

    static List<Ranks> perLevel(List<Ranks> ranks, Grid grid) {
        int levels = grid.depth() + 1;
        if (ranks.size() != 1 && ranks.size() != levels) {
            throw new MrtfException(ranks.size() + " ranks do not fit depth " + grid.depth() + "; give one rank, or "
                    + levels + " from coarse to fine");
        }
        return ranks.size() == 1 ? Collections.nCopies(levels, ranks.get(0)) : List.copyOf(ranks);
    }
}
