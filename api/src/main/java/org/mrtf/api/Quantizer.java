package org.mrtf.api;

import java.util.Arrays;
import java.util.List;

/**
 * Takes the parts of a tensor from {@link BaseTensor#quantize}, in any order, each once.
 *
 * <p>Weights say how much an error in an entry harms the tensor: changing the entry by 1 changes the tensor, in the
 * Frobenius norm, by about the product of the weights of its indices. There is an array for each axis, with a weight
 * for each index, or {@link #even empty} if all are 1. With the right weights one step serves all parts equally well.
 */
public interface Quantizer {
    /** The squared error, in squared steps, of an entry of weight 1 that is not lost whole. */
    double NOISE = 0.3;

    /** The weights of an axis along which all entries matter alike. */
    static double[] even() {
        return new double[0];
    }

    /** The step for an entry of weight 1. */
    double step();

    /**
     * The weights of the columns of an orthonormal basis that the next part will be fitted to: their singular values,
     * raised so far that the quantised columns stay independent.
     */
    default double[] ofBasis(double[] singularValues) {
        double least = 2.5 * step() * Math.sqrt(singularValues.length);
        return Arrays.stream(singularValues)
                .map(value -> Math.hypot(value, least))
                .toArray();
    }

    /**
     * Quantises a part now, so that the parts that follow can make up for its error.
     *
     * @param position its place in the list that {@link BaseFormat#fromParts} will be given
     * @return the values that a reader will get
     */
    DenseTensor quantize(int position, Part part, List<double[]> weights);

    /** Hands over a part on which no other depends. Leave the largest for this: its step can be tuned cheaply. */
    void defer(int position, Part part, List<double[]> weights);
}
