package org.mrtf.linalg;

import java.util.Optional;
import org.mrtf.api.internal.Parallel;

/**
 * The thin factorisation A = Q R. Well-conditioned columns go through their Gram matrix, which is several times faster
 * than Householder reflections and as accurate; the rest are reflected.
 *
 * @param q orthonormal columns, as many as A's shorter side
 * @param r an upper triangle
 */
public record Qr(Matrix q, Matrix r) {
    /** Up to this {@link Cholesky#growth} the Gram matrix loses no more digits than reflections do. */
    private static final double ACCURATE_GROWTH = 8;

    /** Up to this growth a second pass restores orthogonality, and the span is right to about 1e-11. */
    private static final double SPANNING_GROWTH = 1e5;

    private static final int ROWS_PER_COLUMN = 8;

    /** Factorises a matrix to full accuracy. */
    public static Qr of(Matrix a) {
        return byGram(a, ACCURATE_GROWTH).orElseGet(() -> byReflections(a));
    }

    /** Orthonormal columns that span A's to about 1e-11, which serves an iteration and is faster than {@link #of}. */
    public static Matrix basis(Matrix a) {
        return byGram(a, SPANNING_GROWTH).orElseGet(() -> byReflections(a)).q;
    }

    /** R alone. */
    public static Matrix triangle(Matrix a) {
        return cholesky(a, ACCURATE_GROWTH).map(Cholesky::r).orElseGet(() -> {
            double unit = Magnitude.unit(a.norm());
            return Magnitude.times(triangleByBlocks(Magnitude.times(a, 1 / unit)), unit);
        });
    }

    /** The triangle of stacked blocks is that of their stacked triangles; blocks fit the cache and share the threads. */
    private static Matrix triangleByBlocks(Matrix a) {
        int width = a.columns();
        int height = Math.max(ROWS_PER_COLUMN * width, Parallel.GRAIN / width);
        int blocks = a.rows() / height;
        if (blocks < 2) {
            return Engine.kernels().triangle(a);
        }
        Matrix stacked = Matrix.zeros(blocks * width, width);
        Parallel.forEach(
                blocks,
                i -> stacked.rowRange(i * width, (i + 1) * width)
                        .set(Engine.kernels()
                                .triangle(a.rowRange(i * height, i + 1 == blocks ? a.rows() : (i + 1) * height))));
        return triangleByBlocks(stacked);
    }

    private static Optional<Cholesky> cholesky(Matrix a, double maxGrowth) {
        return a.rows() < a.columns() ? Optional.empty() : Cholesky.of(a.gram(), maxGrowth);
    }

    private static Optional<Qr> byGram(Matrix a, double maxGrowth) {
        return cholesky(a, maxGrowth).flatMap(first -> {
            Matrix q = a.times(first.inverse());
            // One pass leaves Q orthonormal to epsilon times the growth squared; a second removes that.
            return first.growth() <= ACCURATE_GROWTH
                    ? Optional.of(new Qr(q, first.r()))
                    : cholesky(q, ACCURATE_GROWTH)
                            .map(second ->
                                    new Qr(q.times(second.inverse()), second.r().times(first.r())));
        });
    }

    private static Qr byReflections(Matrix a) {
        double unit = Magnitude.unit(a.norm());
        Qr scaled = Engine.kernels().qr(Magnitude.times(a, 1 / unit));
        return new Qr(scaled.q, Magnitude.times(scaled.r, unit));
    }
}
