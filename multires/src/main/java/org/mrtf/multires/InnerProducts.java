package org.mrtf.multires;

import java.util.Arrays;
import org.mrtf.api.BaseTensor;

/** Inner products and norms. Each pair of levels meets on the coarser one's grid. */
final class InnerProducts {
    /** Below this share of the levels' norms, a norm from inner products has lost more than four digits. */
    private static final double CANCELLATION = 1e-2;

    private InnerProducts() {}

    static double inner(MultiresTensor first, MultiresTensor second) {
        MultiresTensor aligned = Alignment.bring(second, first);
        Grid grid = first.grid();
        double sum = 0;
        for (int j = 0; j <= grid.depth(); j++) {
            BaseTensor x = first.weighted(j).orElse(null);
            for (int k = 0; x != null && k <= grid.depth(); k++) {
                BaseTensor y = aligned.weighted(k).orElse(null);
                if (y != null) {
                    sum += j <= k ? ofWeighted(grid, j, x, k, y) : ofWeighted(grid, k, y, j, x);
                }
            }
        }
        return sum;
    }

    private static double ofWeighted(Grid grid, int coarse, BaseTensor onCoarse, int fine, BaseTensor onFine) {
        return onCoarse.inner(coarse == fine ? onFine : onFine.mapModes(grid.weightedTransfer(fine, coarse)));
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
            squares += (norms[k] / largest) * (norms[k] / largest);
            BaseTensor fine = unit.weighted(k).orElse(null);
            for (int j = 0; fine != null && j < k; j++) {
                BaseTensor coarse = unit.weighted(j).orElse(null);
                squares += coarse == null ? 0 : 2 * ofWeighted(tensor.grid(), j, coarse, k, fine);
            }
        }
        return largest
                * (squares > CANCELLATION * CANCELLATION
                        ? Math.sqrt(squares)
                        : unit.toBaseTensor().norm());
    }
}
