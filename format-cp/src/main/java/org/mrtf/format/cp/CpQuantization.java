package org.mrtf.format.cp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.linalg.Matrix;

/** Gives the factors unit columns, each weighted by the size of its term. The first makes up for the weights' error. */
final class CpQuantization {
    private CpQuantization() {}

    static void quantize(CpTensor tensor, Quantizer quantizer) {
        int rank = tensor.rank();
        double[] sizes = tensor.weights();
        List<Matrix> factors = new ArrayList<>();
        for (Matrix factor : tensor.factors()) {
            double[] inverses = new double[rank];
            for (int term = 0; term < rank; term++) {
                double norm = factor.columnRange(term, term + 1).norm();
                sizes[term] *= norm;
                inverses[term] = norm > 0 ? 1 / norm : 0;
            }
            factors.add(factor.scaleColumns(inverses));
        }
        double[] magnitudes = Arrays.stream(sizes).map(Math::abs).toArray();
        // A few bits of each weight are enough, since the first factor takes up the rest.
        double[] coarse = Arrays.stream(magnitudes)
                .map(size -> 16 * quantizer.step() / Math.max(size, quantizer.step()))
                .toArray();
        double[] read = quantizer
                .quantize(0, new CpTensor(sizes, factors).parts().get(0), List.of(coarse))
                .toArray();
        double[] rest = new double[rank];
        Arrays.setAll(rest, term -> read[term] == 0 ? 0 : sizes[term] / read[term]);
        factors.set(0, factors.get(0).scaleColumns(rest));
        List<Part> parts = new CpTensor(read, factors).parts();
        for (int position = 1; position < parts.size(); position++) {
            quantizer.defer(position, parts.get(position), List.of(Quantizer.even(), magnitudes));
        }
    }
}
