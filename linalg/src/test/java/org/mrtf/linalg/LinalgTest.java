package org.mrtf.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Shape;

/** One suite for both engines: the build runs it a second time with the property mrtf.engine set to ojalgo. */
class LinalgTest {
    private static Matrix naiveProduct(Matrix a, Matrix b) {
        return Matrix.generate(
                a.rows(),
                b.columns(),
                (i, j) -> IntStream.range(0, a.columns())
                        .mapToDouble(k -> a.get(i, k) * b.get(k, j))
                        .sum());
    }

    private static double distance(Matrix a, Matrix b) {
        return Matrix.generate(a.rows(), a.columns(), (i, j) -> a.get(i, j) - b.get(i, j))
                .norm();
    }

    private static void assertOrthonormal(Matrix q) {
        assertThat(distance(naiveProduct(q.transpose(), q), Matrix.identity(q.columns())))
                .isLessThan(1e-12);
    }

    /** A random matrix as a view into a larger one; bit 0 of the layout transposes it, and bit 1 takes it off the heap. */
    private static Matrix view(int rows, int columns, int layout, long seed) {
        if ((layout & 1) == 1) {
            return view(columns, rows, layout - 1, seed).transpose();
        }
        int count = (rows + 2) * (columns + 3);
        DoubleBuffer values = layout == 0
                ? DoubleBuffer.allocate(count)
                : ByteBuffer.allocateDirect(8 * count)
                        .order(ByteOrder.nativeOrder())
                        .asDoubleBuffer();
        Matrix whole = Matrix.wrap(values, rows + 2, columns + 3);
        whole.set(Matrix.random(rows + 2, columns + 3, seed));
        return whole.rowRange(1, rows + 1).columnRange(2, columns + 2);
    }

    /** A matrix with the given singular values. */
    private static Matrix withSpectrum(int rows, int columns, double... values) {
        Matrix u = Qr.of(Matrix.random(rows, values.length, 1)).q();
        return u.scaleColumns(values)
                .times(Qr.of(Matrix.random(columns, values.length, 2)).q().transpose());
    }

    @Test
    void theEngineThatWasAskedForIsInUse() {
        assertThat(Engine.name()).isEqualTo(System.getProperty("mrtf.engine", "openblas"));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 40, 30",
        "30, 40, 1",
        "1, 400, 1",
        "20, 1, 20",
        "1,1,1",
        "3,4,2",
        "17,1,40",
        "33,70,29",
        "5,70000,13",
        "4500,9,130",
        "3,6,9000"
    })
    void productsMatchThePlainLoopInEveryLayout(int m, int k, int n) {
        Matrix a = Matrix.random(m, k, 1);
        Matrix b = Matrix.random(k, n, 2);
        Matrix expected = naiveProduct(a, b);
        for (int layout = 0; layout < 64; layout += m * k * n > 100_000 ? 9 : 1) {
            Matrix left = view(m, k, layout & 3, 0);
            Matrix right = view(k, n, layout >> 2 & 3, 0);
            Matrix product = view(m, n, layout >> 4, 0);
            left.set(a);
            right.set(b);
            product.set(0, 0, Double.NaN);
            product.setProduct(left, right);
            product.addProduct(-3, left, right);
            assertThat(distance(product, expected.scale(-2))).isLessThan(1e-12 * expected.norm());
        }
    }

    @Test
    void productsDoNotDependOnTheNumberOfThreads() {
        Matrix a = Matrix.random(40, 30000, 1);
        List<double[]> results = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            results.add(pool.submit(() ->
                            a.times(a.transpose()).times(a).transpose().gram().toArray())
                    .join());
            pool.shutdown();
        }
        assertThat(results.get(0)).isEqualTo(results.get(1));
    }

    @ParameterizedTest
    @CsvSource({
        "1,1,1,1",
        "9,1,1,1",
        "1,9,1,1",
        "40,7,1,1",
        "7,40,1,1",
        "40,7,1e-3,1",
        "40,7,1e-13,1",
        "40,7,0,1",
        "30000,4,0,1",
        "12,12,1e-9,1e-200",
        "40,7,1,1e200",
        "6,5,1,0",
        "40,7,1e-9,1e-30",
        "300,150,1e-9,1e-30"
    })
    void factorisationsRebuildTheMatrix(int rows, int columns, double smallest, double scale) {
        int rank = Math.min(rows, columns);
        double[] spectrum = IntStream.range(0, rank)
                .mapToDouble(i -> scale * (i == 0 ? 2 : Math.pow(smallest, i / (rank - 1.0))))
                .toArray();
        Matrix a = withSpectrum(rows, columns, spectrum);
        double noise = 1e-13 * scale;

        Qr qr = Qr.of(a);
        assertOrthonormal(qr.q());
        assertOrthonormal(Qr.basis(a));
        assertThat(distance(naiveProduct(qr.q(), qr.r()), a)).isLessThanOrEqualTo(noise);
        assertThat(Svd.of(Qr.triangle(a)).values()).containsExactly(spectrum, within(noise));

        Svd svd = Svd.of(a);
        assertOrthonormal(svd.u());
        assertOrthonormal(svd.v());
        assertThat(svd.values()).containsExactly(spectrum, within(noise));
        assertThat(distance(
                        naiveProduct(svd.u().scaleColumns(svd.values()), svd.v().transpose()), a))
                .isLessThanOrEqualTo(noise);
    }

    /** Sums of trains are full of columns that are exactly zero or exactly dependent. */
    @Property(tries = 3000)
    void sparseRankDeficientMatricesAreFactorised(@ForAll @IntRange(max = 1 << 30) int seed) {
        Random random = new Random(seed);
        Matrix.Entries sparse = (i, j) -> random.nextInt(3) == 0 ? random.nextInt(7) - 3 : 0;
        int inner = 1 + random.nextInt(8);
        Matrix a = naiveProduct(
                Matrix.generate(1 + random.nextInt(9), inner, sparse),
                Matrix.generate(inner, 1 + random.nextInt(9), sparse));
        checkFactorisations(a);
    }

    @Test
    void aColumnThatNeedsNoReflectionKeepsItsSign() {
        checkFactorisations(Matrix.wrap(
                new double[] {
                    0, 3, 6, -7, -12, 2, 0, 0, 0, 0, 0, 0, 0, 14, -6, 6, -6, -2, 0, 0, 0, 2, 3, -1, 0, -3, 0, 0, 0, 0,
                    0, -6, 9, -9, 0, 3, 0, -4, 10, -10, 5, 2
                },
                7,
                6));
    }

    private static void checkFactorisations(Matrix a) {
        Qr qr = Qr.of(a);
        Svd svd = Svd.of(a);
        assertOrthonormal(qr.q());
        assertOrthonormal(svd.u());
        assertThat(distance(naiveProduct(qr.q(), qr.r()), a)).isLessThan(1e-11);
        assertThat(distance(Qr.triangle(a).gram(), a.gram())).isLessThan(1e-10);
        assertThat(distance(
                        naiveProduct(svd.u().scaleColumns(svd.values()), svd.v().transpose()), a))
                .isLessThan(1e-11);
    }

    @Test
    void eigenvaluesOfTheSecondDifferenceMatrixHaveTheirClosedForm() {
        int n = 30;
        Matrix a = Matrix.generate(n, n, (i, j) -> i == j ? 1 : Math.abs(i - j) == 1 ? -1 : 0);
        SymmetricEigen eigen = SymmetricEigen.of(a);
        assertThat(eigen.values())
                .containsExactly(
                        IntStream.range(0, n)
                                .mapToDouble(k -> 1 + 2 * Math.cos((k + 1) * Math.PI / (n + 1)))
                                .toArray(),
                        within(1e-13));
        assertThat(distance(naiveProduct(a, eigen.vectors()), eigen.vectors().scaleColumns(eigen.values())))
                .isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0})
    void thePseudoInverseSolvesRegularAndSingularSystems(double smallest) {
        Matrix gram = withSpectrum(20, 3, 2, 1, smallest).gram();
        Matrix inverse = SymmetricEigen.pseudoInverse(gram);
        assertThat(distance(gram.times(inverse).times(gram), gram)).isLessThan(1e-12);
        assertThat(inverse.norm()).isLessThan(5);
    }

    @ParameterizedTest
    @CsvSource({
        "100, 0.5, 1, 1e-1",
        "100, 1e-2, 2, 1e-3",
        "100, 1e-4, 3, 1e-9",
        "100, 1e-10, 4, 0",
        "2, 0, 2, 1e-3",
        "3, 0, 3, 1e-9"
    })
    void theLeadingSubspaceIsCutAtTheRightRankHoweverSmallTheTail(int cap, double tolerance, int rank, double tail) {
        for (Matrix a : List.of(withSpectrum(50, 9, 1, 1e-1, 1e-3, 1e-9), withSpectrum(9, 50, 1, 1e-1, 1e-3, 1e-9))) {
            Subspace kept = Subspace.leading(a, cap, tolerance);
            assertThat(kept.basis().columns()).isEqualTo(rank);
            assertOrthonormal(kept.basis());
            assertThat(kept.discarded()).isCloseTo(tail, within(1e-4 * tail + 1e-14));
            assertThat(distance(kept.basis().times(kept.basis().transpose().times(a)), a))
                    .isCloseTo(tail, within(1e-4 * tail + 1e-14));
        }
    }

    /** A square of the long side would be 720 GB. */
    @Test
    void aSkinnyMatrixCausesNoSquareAllocation() {
        Matrix a = withSpectrum(300_000, 3, 3, 2, 1);
        for (Matrix skinny : List.of(a, a.transpose())) {
            assertThat(Subspace.leading(skinny, 2, 0).discarded()).isCloseTo(1, within(1e-9));
            assertThat(Subspace.leading(skinny, 3, 0).basis().columns()).isEqualTo(3);
        }
    }

    @Property
    void multiplyingAlongAnAxisMatchesTheModeMap(@ForAll long seed) {
        Random random = new Random(seed);
        Shape shape = Shape.of(random.ints(1 + random.nextInt(3), 1, 20).toArray());
        DenseTensor tensor = DenseTensor.generate(shape, index -> random.nextGaussian());
        int axis = random.nextInt(shape.modes());
        Matrix matrix = Matrix.random(1 + random.nextInt(5), shape.intSize(axis), seed);
        DenseTensor expected = tensor.mapAxis(axis, ModeMap.of(matrix.toTensor(matrix.rows(), matrix.columns())));
        assertThat(Unfolding.multiply(tensor, axis, matrix).subtract(expected).norm())
                .isLessThan(1e-11);
        assertThat(distance(Unfolding.of(expected, axis), matrix.times(Unfolding.of(tensor, axis))))
                .isLessThan(1e-11);
    }

    @Test
    void aViewOfATensorCannotBeWritten() {
        Matrix view = Matrix.of(DenseTensor.zeros(Shape.of(40, 40)), 1);
        assertThatThrownBy(() -> view.setProduct(Matrix.identity(40), Matrix.identity(40)))
                .hasMessageContaining("read-only");
    }

    @Test
    void aColumnThatAlmostLiesOnAnAxisKeepsItsSmallEntries() {
        Matrix a = Matrix.wrap(new double[] {1, 1, 3e-9, 0, 4e-9, 0}, 3, 2);
        Qr qr = Qr.of(a);
        assertThat(distance(naiveProduct(qr.q(), qr.r()), a)).isLessThan(1e-14);
        assertThat(Math.abs(Qr.triangle(a).get(1, 1))).isBetween(4.9999e-9, 5.0001e-9);
    }
}
