package org.mrtf.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The eigenvalues of a symmetric matrix, falling, with their orthonormal vectors as columns. */
public final class SymmetricEigen {
    /** Up to this {@link Cholesky#growth} a Gram matrix is solved without its eigenvalues. */
    private static final double SOLVABLE_GROWTH = 1e5;

    /** Eigenvalues below this share of the largest count as zero. */
    private static final double SINGULAR = 1e-14;

    private final double[] values;
    private final Matrix vectors;

    SymmetricEigen(double[] values, Matrix vectors) {
        this.values = values;
        this.vectors = vectors;
    }

    public static SymmetricEigen of(Matrix symmetric) {
        double unit = Magnitude.unit(symmetric.norm());
        SymmetricEigen raw = Engine.kernels().eigen(Magnitude.times(symmetric, 1 / unit));
        int size = raw.values.length;
        Integer[] order = IntStream.range(0, size).boxed().toArray(Integer[]::new);
        Arrays.sort(order, (i, j) -> Double.compare(raw.values[j], raw.values[i]));
        Matrix vectors = Matrix.zeros(size, size).transpose();
        double[] values = new double[size];
        for (int i = 0; i < size; i++) {
            values[i] = raw.values[order[i]] * unit;
            vectors.columnRange(i, i + 1).set(raw.vectors.columnRange(order[i], order[i] + 1));
        }
        return new SymmetricEigen(values, vectors);
    }

    /** The pseudo-inverse of a Gram matrix. */
    public static Matrix pseudoInverse(Matrix gram) {
        return solve(Matrix.identity(gram.rows()), gram);
    }

    /** The smallest X with X G = B for a Gram matrix G, even a singular one; more accurate than B times an inverse. */
    public static Matrix solve(Matrix rightSide, Matrix gram) {
        Matrix root = Cholesky.of(gram, SOLVABLE_GROWTH).map(Cholesky::inverse).orElseGet(() -> {
            SymmetricEigen eigen = of(gram);
            double floor = Math.max(SINGULAR * eigen.values[0], Double.MIN_NORMAL);
            return eigen.vectors.scaleColumns(Arrays.stream(eigen.values)
                    .map(value -> value > floor ? 1 / Math.sqrt(value) : 0)
                    .toArray());
        });
        return rightSide.times(root).times(root.transpose());
    }

    /** The coordinates of each column of a matrix in a basis that is nearly orthogonal, but may have zero columns. */
    public static Matrix leastSquares(Matrix basis, Matrix columns) {
        return pseudoInverse(basis.gram()).times(basis.transpose().times(columns));
    }

    public double[] values() {
        return values.clone();
    }

    public Matrix vectors() {
        return vectors;
    }
}
