package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Truncation;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/**
 * An array as a Laplacian pyramid on a grid whose depth the user gave. Level 0 holds the means of the coarsest cells,
 * and each further level what the means of its cells add, so the levels up to any one show the array at that resolution.
 * The planner would otherwise put everything in the finest level, which takes fewer bytes.
 */
final class LevelSplit {
    /** The share of the error that truncating all the coarser levels together may take. */
    private static final double COARSE_SHARE = 0.3;

    private final Grid grid;
    private final List<DenseTensor> levels = new ArrayList<>();

    LevelSplit(DenseTensor values, Grid grid) {
        this.grid = grid;
        DenseTensor finer = values;
        for (int k = grid.depth(); k > 0; k--) {
            DenseTensor means = mapped(finer, grid.ave(k, k - 1));
            levels.add(0, finer.subtract(mapped(means, grid.ext(k - 1, k))));
            finer = means;
        }
        levels.add(0, finer);
    }

    private static DenseTensor mapped(DenseTensor values, List<ModeMap> maps) {
        DenseTensor result = values;
        for (int mode = 0; mode < maps.size(); mode++) {
            result = result.mapAxis(mode, maps.get(mode));
        }
        return result;
    }

    /** The values of the finest level; at depth 0, the array itself. */
    DenseTensor finest() {
        return levels.get(grid.depth());
    }

    /** An approximation of the finest level with the coarser levels added in its format, for a total error. */
    Approximation<MultiresTensor> withCoarseLevels(Approximation<BaseTensor> finest, BaseFormat format, double error) {
        if (grid.depth() == 0) {
            return new Approximation<>(MultiresTensor.of(finest.tensor()), finest.error());
        }
        List<Optional<BaseTensor>> tensors = new ArrayList<>();
        double lost = finest.error();
        for (int k = 0; k < grid.depth(); k++) {
            // An error in a coarse cell is repeated in all the cells that it covers.
            double weight =
                    Math.sqrt((double) grid.shape().count() / levels.get(k).count());
            double tolerance = COARSE_SHARE * error / Math.sqrt(grid.depth()) / weight;
            Approximation<BaseTensor> level = format.approximate(levels.get(k), Truncation.toTolerance(tolerance));
            tensors.add(Optional.of(level.tensor()));
            lost = Math.hypot(lost, weight * level.error());
        }
        tensors.add(Optional.of(finest.tensor()));
        return new Approximation<>(MultiresTensor.of(grid, format, tensors), lost);
    }
}
