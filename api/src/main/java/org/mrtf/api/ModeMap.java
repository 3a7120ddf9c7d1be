package org.mrtf.api;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable linear map along one mode. Ext, ave, slicing, weighting and contraction are all mode maps, so a base
 * format gets them by passing one to {@link DenseTensor#mapAxis} on the part that holds the mode.
 */
public final class ModeMap {
    /** Two maps are multiplied out only if that costs no more than mapping this many fibres. */
    private static final int FEW_FIBRES = 8;

    private final LinearMap map;
    private volatile @Nullable ModeMap transposed;

    private ModeMap(LinearMap map) {
        this.map = map;
    }

    private ModeMap(int inputSize, int[] rowStart, int[] columns, double[] weights) {
        this(new SparseMap(inputSize, rowStart, columns, weights));
    }

    /** The map that changes nothing. */
    public static ModeMap identity(int size) {
        return select(size, IntStream.range(0, size).toArray());
    }

    /** Output i is input {@code indices[i]}. */
    public static ModeMap select(int inputSize, int... indices) {
        double[] ones = new double[indices.length];
        Arrays.fill(ones, 1);
        return new ModeMap(inputSize, IntStream.rangeClosed(0, indices.length).toArray(), indices.clone(), ones);
    }

    /** Output i is input i times {@code factors[i]}. */
    public static ModeMap diagonal(double... factors) {
        int size = factors.length;
        return new ModeMap(
                size,
                IntStream.rangeClosed(0, size).toArray(),
                IntStream.range(0, size).toArray(),
                factors.clone());
    }

    /** The one output is the inner product with a vector. */
    public static ModeMap contraction(double... vector) {
        return new ModeMap(SparseMap.dense(1, vector.length, vector.clone()));
    }

    /** Output i is the mean of the inputs {@code bounds[i]} to {@code bounds[i + 1] - 1}. */
    public static ModeMap means(int inputSize, int... bounds) {
        int first = bounds[0];
        int[] columns = IntStream.range(first, bounds[bounds.length - 1]).toArray();
        double[] weights = new double[columns.length];
        for (int i = 0; i + 1 < bounds.length; i++) {
            if (bounds[i] >= bounds[i + 1]) {
                throw new IllegalArgumentException("the bounds of blocks must rise");
            }
            Arrays.fill(weights, bounds[i] - first, bounds[i + 1] - first, 1.0 / (bounds[i + 1] - bounds[i]));
        }
        return new ModeMap(
                inputSize, Arrays.stream(bounds).map(bound -> bound - first).toArray(), columns, weights);
    }

    /** The map of a matrix with a row for each output. */
    public static ModeMap of(DenseTensor matrix) {
        if (matrix.shape().modes() != 2) {
            throw new IllegalArgumentException("shape " + matrix.shape() + " is not that of a matrix");
        }

        return new ModeMap(
                SparseMap.dense(matrix.shape().intSize(0), matrix.shape().intSize(1), matrix.toArray()));
    }

    /**
     * A map that is computed without its matrix, as a fast transform is. Both functions must be linear and safe to call
     * from several threads. They take one fibre, which they may overwrite and return.
     *
     * @param forward from {@code inputSize} values to {@code outputSize}
     * @param transposed the transpose of {@code forward}
     */
    public static ModeMap of(
            int inputSize, int outputSize, UnaryOperator<double[]> forward, UnaryOperator<double[]> transposed) {
        return new ModeMap(new FunctionMap(inputSize, outputSize, forward, transposed));
    }

    /** The size of the mode before the map. */
    public int inputSize() {
        return map.inputSize();
    }

    /** The size of the mode after the map. */
    public int outputSize() {
        return map.outputSize();
    }

    /** Whether the map is known to change nothing, so that it can be skipped. */
    public boolean isIdentity() {
        return outputSize() == inputSize() && rangeStart() == 0;
    }

    /** The first input if the outputs are a range of the inputs, and otherwise -1. */
    int rangeStart() {
        return map instanceof SparseMap sparse ? sparse.rangeStart() : -1;
    }

    /** The map of the transposed matrix. */
    public ModeMap transpose() {
        ModeMap known = transposed;
        if (known == null) {
            known = new ModeMap(map.transpose());
            transposed = known;
        }
        return known;
    }

    /**
     * The map that applies this one and then {@code next}. It takes time and memory in proportion to the two maps: where
     * their product would be dear, as that of two dense matrices is, the result applies them one after the other.
     */
    public ModeMap andThen(ModeMap next) {
        if (next.inputSize() != outputSize()) {
            throw new IllegalArgumentException(
                    "a map from " + next.inputSize() + " values cannot follow one to " + outputSize());
        }
        if (map instanceof SparseMap first
                && next.map instanceof SparseMap second
                && first.costOfProduct(second)
                        <= Math.min(DenseTensor.MAX_COUNT, FEW_FIBRES * (first.entries() + second.entries()))) {
            return new ModeMap(first.andThen(second));
        }
        if (isIdentity() || next.isIdentity()) {
            return isIdentity() ? next : this;
        }
        ModeMap chain = of(
                inputSize(),
                next.outputSize(),
                fibre -> next.map.apply(map.apply(fibre)),
                fibre -> transpose().map.apply(next.transpose().map.apply(fibre)));
        return chain.outputSize() <= FEW_FIBRES && inputSize() <= DenseTensor.MAX_COUNT / FEW_FIBRES
                ? chain.asMatrix()
                : chain;
    }

    /** The same map with its rows written out, each of which is the transpose of a unit vector. */
    private ModeMap asMatrix() {
        return of(DenseTensor.generate(Shape.of(outputSize(), outputSize()), at -> at[0] == at[1] ? 1 : 0)
                .mapAxis(1, transpose()));
    }

    /** Maps the middle axis of an (outer, input, inner) array into a zeroed (outer, output, inner) one. */
    void apply(DoubleBuffer source, int outer, int inner, double[] target) {
        map.apply(source, outer, inner, target);
    }
}
