package org.mrtf.format.lowrank;

import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Quantizer;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Svd;
import org.mrtf.linalg.SymmetricEigen;

/** Quantises the singular vectors of the shorter side, and fits the other factor to what a reader will have of them. */
final class LowRankQuantization {
    private LowRankQuantization() {}

    static void quantize(LowRankMatrix matrix, Quantizer quantizer) {
        int first = matrix.left().rows() <= matrix.right().rows() ? 0 : 1;
        Qr longer = Qr.of(first == 0 ? matrix.right() : matrix.left());
        Matrix shorter =
                (first == 0 ? matrix.left() : matrix.right()).times(longer.r().transpose());
        Svd svd = Svd.of(shorter);
        DenseTensor read = quantizer.quantize(
                first,
                new LowRankMatrix(svd.u(), svd.u()).parts().get(first),
                List.of(Quantizer.even(), quantizer.ofBasis(svd.values())));
        Matrix fitted = longer.q()
                .times(SymmetricEigen.leastSquares(Matrix.of(read, 1), shorter).transpose());
        quantizer.defer(
                1 - first,
                new LowRankMatrix(fitted, fitted).parts().get(1 - first),
                List.of(Quantizer.even(), Quantizer.even()));
    }
}
