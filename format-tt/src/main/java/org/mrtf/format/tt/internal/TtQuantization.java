package org.mrtf.format.tt.internal;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Qr;
import org.mrtf.linalg.Svd;
import org.mrtf.linalg.SymmetricEigen;

/**
 * Quantises the cores from both ends towards the largest. Each is made of singular vectors and weighted by the singular
 * values, and the next is fitted to what a reader will have of it.
 */
final class TtQuantization {
    private final List<Part> parts;
    private final List<Core> cores;
    private final Quantizer quantizer;

    private TtQuantization(TensorTrain train, Quantizer quantizer) {
        this.parts = train.parts();
        this.cores = new ArrayList<>(train.cores());
        this.quantizer = quantizer;
    }

    static void quantize(TensorTrain train, Quantizer quantizer) {
        int largest = 0;
        List<Core> cores = train.cores();
        for (int k = 1; k < cores.size(); k++) {
            largest =
                    cores.get(k).values().count() > cores.get(largest).values().count() ? k : largest;
        }
        new TtQuantization(train, quantizer).towards(largest);
    }

    private void towards(int centre) {
        int last = cores.size() - 1;
        orthogonalize(last, 0);
        for (int k = 0; k < centre; k++) {
            quantize(k, 1);
        }
        orthogonalize(centre, last);
        for (int k = last; k > centre; k--) {
            quantize(k, -1);
        }
        quantizer.defer(
                centre,
                parts.get(centre).withValues(cores.get(centre).values()),
                List.of(Quantizer.even(), Quantizer.even(), Quantizer.even()));
    }

    private void orthogonalize(int from, int to) {
        int direction = Integer.signum(to - from);
        for (int k = from; k != to; k += direction) {
            Qr qr = Qr.of(unfold(cores.get(k), direction));
            cores.set(k, fold(qr.q(), cores.get(k), direction));
            pass(qr.r(), k, direction);
        }
    }

    private void quantize(int k, int direction) {
        Matrix exact = unfold(cores.get(k), direction);
        Svd svd = Svd.of(exact);
        double[] weights = quantizer.ofBasis(svd.values());
        double[] even = Quantizer.even();
        DenseTensor read = quantizer.quantize(
                k,
                parts.get(k).withValues(fold(svd.u(), cores.get(k), direction).values()),
                direction > 0 ? List.of(even, even, weights) : List.of(weights, even, even));
        pass(SymmetricEigen.leastSquares(unfold(new Core(read), direction), exact), k, direction);
    }

    /** The unfolding with a column for each index of the bond that lies in a direction. */
    private static Matrix unfold(Core core, int direction) {
        return direction > 0 ? core.tall() : core.wide().transpose();
    }

    private static Core fold(Matrix columns, Core before, int direction) {
        return direction > 0
                ? Core.of(columns, before.left(), columns.columns())
                : Core.of(columns.transpose(), columns.columns(), before.right());
    }

    private void pass(Matrix rest, int k, int direction) {
        Core next = cores.get(k + direction);
        cores.set(k + direction, direction > 0 ? next.after(rest) : next.before(rest.transpose()));
    }
}
