package org.mrtf.multires;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.ModeMap;

/** Inner products and norms. Each pair of levels meets on the coarser one's grid. */
final class InnerProducts {
    /** Below this share of the levels' norms, a norm from inner products has lost more than four digits. */
    private static final double CANCELLATION = 1e-2;

    private InnerProducts() {}

    static double inner(MultiresTensor first, MultiresTensor second) {
        MultiresTensor aligned = Alignment.bring(second, first);
        Grid grid = first.grid();
        double sum = 0;
        for (int k = 0; k <= grid.depth(); k++) {
            sum += withFiner(first, k, aligned, k) + withFiner(aligned, k, first, k + 1);
        }
        return sum;
    }

    /** The inner product of one level of a tensor with the levels of another from a given one on. */
    private static double withFiner(MultiresTensor tensor, int level, MultiresTensor other, int from) {
        Grid grid = tensor.grid();
        BaseTensor coarse = from > grid.depth() ? null : tensor.weighted(level).orElse(null);
        double sum = 0;
        for (int j = from; coarse != null && j <= grid.depth(); j++) {
            BaseTensor fine = other.levels().get(j).orElse(null);
            sum += fine == null
                    ? 0
                    : coarse.inner(level == grid.depth() ? fine : fine.mapModes(weightedAve(grid, j, level)));
        }
        return sum;
    }

    /** From a level as it is stored to a coarser one in weighted coordinates, with no full-size copy on the way. */
    private static List<ModeMap> weightedAve(Grid grid, int fine, int coarse) {
        List<ModeMap> ave = grid.ave(fine, coarse);
        List<ModeMap> weights = grid.weights(coarse, 0.5);
        return IntStream.range(0, ave.size())
                .mapToObj(mode -> ave.get(mode).andThen(weights.get(mode)))
                .toList();
    }

    static double norm(MultiresTensor tensor) {
        double[] norms = tensor.levelNorms();
        double largest = Arrays.stream(norms).max().orElseThrow();
        if (Arrays.stream(norms).filter(norm -> norm != 0).count() < 2 || !Double.isFinite(largest)) {
            return largest;
        }
        // In units of the largest level no square overflows.
        MultiresTensor unit = tensor.scale(1 / largest);
        double squares = 0;
        for (int k = 0; k < norms.length; k++) {
            squares += (norms[k] / largest) * (norms[k] / largest) + 2 * withFiner(unit, k, unit, k + 1);
        }
        return largest
                * (squares > CANCELLATION * CANCELLATION
                        ? Math.sqrt(squares)
                        : unit.toBaseTensor().norm());
    }
}
