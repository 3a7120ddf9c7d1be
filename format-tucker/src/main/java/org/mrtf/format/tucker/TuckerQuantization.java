package org.mrtf.format.tucker;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Quantizer;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.SymmetricEigen;

/** Quantises the factors, fits the core to what a reader will have of them, and leaves the core for last. */
final class TuckerQuantization {
    private static final double ORTHONORMAL = 1e-9;

    private TuckerQuantization() {}

    static void quantize(TuckerTensor given, Quantizer quantizer) {
        TuckerTensor tensor = given.factors().values().stream().allMatch(TuckerQuantization::isOrthonormal)
                ? given
                : (TuckerTensor) given.round(Truncation.EXACT).tensor();
        List<Part> parts = tensor.parts();
        Map<Integer, Matrix> fits = new TreeMap<>();
        int position = 1;
        for (Map.Entry<Integer, Matrix> factor : tensor.factors().entrySet()) {
            double[] weights =
                    weights(tensor.core(), factor.getKey(), factor.getValue().rows(), quantizer.step());
            DenseTensor read = quantizer.quantize(
                    position, parts.get(position), List.of(Quantizer.even(), quantizer.ofBasis(weights)));
            fits.put(factor.getKey(), SymmetricEigen.leastSquares(Matrix.of(read, 1), factor.getValue()));
            position++;
        }
        quantizer.defer(
                0,
                parts.get(0).withValues(TuckerTensor.multiply(tensor.core(), fits)),
                Collections.nCopies(tensor.shape().modes(), Quantizer.even()));
    }

    private static boolean isOrthonormal(Matrix factor) {
        Matrix gram = factor.gram();
        for (int i = 0; i < gram.rows(); i++) {
            gram.set(i, i, gram.get(i, i) - 1);
        }
        return gram.norm() <= ORTHONORMAL;
    }

    /**
     * An error in a column leaks its slice of the core into all directions. Those that the core codes anyway take it in
     * for a few bits, so only the share of the others counts in full. A skewed basis also amplifies the core's noise.
     */
    private static double[] weights(DenseTensor core, int mode, int size, double step) {
        double[] energies = sliceEnergies(core, mode, step);
        int rank = energies.length;
        double noise = Quantizer.NOISE * core.count() / rank;
        double absorbed = Arrays.stream(energies)
                .map(energy -> Math.max(0, 1 - noise / energy))
                .sum();
        double lost = Math.max(1 - absorbed / size, 1e-12);
        double least = 0.5 * noise * absorbed / size;
        return Arrays.stream(energies)
                .map(energy -> step * Math.sqrt(lost * energy + least))
                .toArray();
    }

    /** In squared steps. */
    private static double[] sliceEnergies(DenseTensor core, int mode, double step) {
        Shape shape = core.shape();
        int inner = (int) shape.count(mode + 1, shape.modes());
        double[] energies = new double[shape.intSize(mode)];
        DoubleBuffer values = core.values();
        double perStep = 1 / step;
        for (int at = 0, index = 0; at < core.count(); index = index + 1 == energies.length ? 0 : index + 1) {
            for (int end = at + inner; at < end; at++) {
                double value = values.get(at) * perStep;
                energies[index] += value * value;
            }
        }
        return energies;
    }
}
