package org.mrtf.multires.ext;

import java.util.Arrays;
import org.jtransforms.dct.DoubleDCT_1D;
import org.mrtf.api.ModeMap;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** Mode maps made of the orthonormal DCT-II, which JTransforms computes in n log n steps for any length n. */
final class CosineTransform {
    static {
        // Fibres are shared among our own threads. The library's would return wrong values if they were interrupted.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private CosineTransform() {}

    /** The transform times a factor. */
    static ModeMap scaled(int size, double factor) {
        DoubleDCT_1D dct = new DoubleDCT_1D(size);
        return ModeMap.of(
                size,
                size,
                values -> scale(forward(dct, values), factor),
                coefficients -> inverse(dct, scale(coefficients, factor)));
    }

    /** From the samples of a sum of cosines to more samples of it: transform, pad with zeros, and transform back. */
    static ModeMap interpolation(int from, int to) {
        DoubleDCT_1D coarse = new DoubleDCT_1D(from);
        DoubleDCT_1D fine = new DoubleDCT_1D(to);
        double factor = Math.sqrt((double) to / from);
        return ModeMap.of(
                from,
                to,
                values -> inverse(fine, Arrays.copyOf(scale(forward(coarse, values), factor), to)),
                values -> inverse(coarse, scale(Arrays.copyOf(forward(fine, values), from), factor)));
    }

    private static double[] forward(DoubleDCT_1D dct, double[] values) {
        dct.forward(values, true);
        return values;
    }

    private static double[] inverse(DoubleDCT_1D dct, double[] coefficients) {
        dct.inverse(coefficients, true);
        return coefficients;
    }

    private static double[] scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
        return values;
    }
}
