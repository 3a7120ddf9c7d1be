package org.mrtf.api;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.mrtf.api.internal.Parallel;

/** A linear map whose matrix is never formed. Its functions map one fibre at a time. */
record FunctionMap(int inputSize, int outputSize, UnaryOperator<double[]> forward, UnaryOperator<double[]> transposed)
        implements LinearMap {
    /** This many neighbouring fibres are gathered together, so that whole cache lines are used. */
    private static final int FIBRES_AT_ONCE = 16;

    FunctionMap {
        if (inputSize < 1 || outputSize < 1) {
            throw new IllegalArgumentException("a mode map needs at least one input and one output");
        }
    }

    @Override
    public FunctionMap transpose() {
        return new FunctionMap(outputSize, inputSize, transposed, forward);
    }

    @Override
    public double[] apply(double[] fibre) {
        double[] result = forward.apply(fibre);
        if (result.length != outputSize) {
            throw new IllegalArgumentException("a map to " + outputSize + " values gave " + result.length);
        }
        return result;
    }

    @Override
    public void apply(DoubleBuffer source, int outer, int inner, double[] target) {
        int width = Math.min(inner, FIBRES_AT_ONCE);
        int groups = (inner - 1) / width + 1;
        int grain = Math.max(1, Parallel.GRAIN / width / Math.max(inputSize, outputSize));
        Parallel.forRanges(outer * groups, grain, (first, end) -> {
            for (int group = first; group < end; group++) {
                int slice = group / groups;
                int offset = group % groups * width;
                double[][] fibres =
                        gather(source, slice * inputSize * inner + offset, inner, Math.min(width, inner - offset));
                Arrays.setAll(fibres, i -> apply(fibres[i]));
                scatter(fibres, target, slice * outputSize * inner + offset, inner);
            }
        });
    }

    private double[][] gather(DoubleBuffer source, int start, int stride, int count) {
        double[][] fibres = new double[count][inputSize];
        if (stride == 1) {
            source.get(start, fibres[0]);
            return fibres;
        }
        for (int index = 0; index < inputSize; index++) {
            for (int i = 0; i < count; i++) {
                fibres[i][index] = source.get(start + index * stride + i);
            }
        }
        return fibres;
    }

    private void scatter(double[][] fibres, double[] target, int start, int stride) {
        for (int index = 0; index < outputSize; index++) {
            for (int i = 0; i < fibres.length; i++) {
                target[start + index * stride + i] = fibres[i][index];
            }
        }
    }
}
