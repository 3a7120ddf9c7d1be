package org.mrtf.codec.quantized;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.Pyramids;

/** The transforms against their definitions as sums, which share nothing with lifting. */
class TransformTest {
    /** The analysis filters of Cohen, Daubechies and Feauveau, from the centre outwards. */
    private static final double[] LOW_PASS = {
        0.852698679009, 0.377402855613, -0.110624404418, -0.023849465020, 0.037828455507
    };

    private static final double[] HIGH_PASS = {0.788485616406, -0.418092273222, -0.040689417609, 0.064538882629};

    private static double[] noise(int count) {
        return new Random(count).doubles(count, -1, 1).toArray();
    }

    private static void assertClose(double[] actual, double[] expected, double tolerance) {
        assertThat(actual).hasSameSizeAs(expected);
        assertThat(IntStream.range(0, actual.length)
                        .mapToDouble(i -> Math.abs(actual[i] - expected[i]))
                        .max()
                        .orElseThrow())
                .isLessThan(tolerance);
    }

    /** The coefficients, once it is checked that they give the values back. */
    private static double[] forward(double[] values, int[] sizes, AxisTransform... transforms) {
        Pyramids pyramids = new Pyramids(sizes, List.of(transforms));
        double[] coefficients = values.clone();
        pyramids.forward(coefficients);
        double[] back = coefficients.clone();
        pyramids.inverse(back);
        assertClose(back, values, 1e-13);
        return coefficients;
    }

    private static double[] forward(double[] line, AxisTransform transform) {
        return forward(line, new int[] {line.length}, transform);
    }

    private static double filtered(double[] line, int centre, double[] filter) {
        int period = 2 * line.length - 2;
        double sum = 0;
        for (int k = 1 - filter.length; k < filter.length; k++) {
            int at = Math.floorMod(centre + k, period);
            sum += filter[Math.abs(k)] * line[Math.min(at, period - at)];
        }
        return sum;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 16, 37})
    void cdf97IsItsFiltersOnTheMirroredLine(int size) {
        double[] line = noise(size);
        int lows = (size + 1) / 2;
        double[] expected = new double[size];
        Arrays.setAll(
                expected,
                i -> i < lows ? filtered(line, 2 * i, LOW_PASS) : filtered(line, 2 * (i - lows) + 1, HIGH_PASS));
        assertClose(forward(line, AxisTransform.cdf97(1, 0)), expected, 1e-11);
    }

    @Test
    void haarIsSumsAndDifferencesAndALoneValuePairsWithItself() {
        double root = Math.sqrt(2);
        assertClose(
                forward(new double[] {1, 3, 8, 4, 5}, AxisTransform.haar(2, 0)),
                new double[] {16 / 2.0, 20 / 2.0, 8 / 2.0, 2 / root, -4 / root},
                1e-14);
    }

    @ParameterizedTest
    @CsvSource({"8, 8, 0", "24, 8, 0", "23, 8, 3", "17, 4, 1", "64, 64, 63"})
    void aCosineOnOneStretchIsOneCoefficientAmongItsFrequency(int size, int length, int shift) {
        int position = 0;
        for (int k = 0; k < length; k++) {
            for (int first = 0; first + k < size; first += length, position++) {
                int m = Math.min(length, size - first);
                double[] line = new double[size];
                for (int i = 0; i < m; i++) {
                    line[(first + i + shift) % size] = Math.cos(Math.PI * k * (i + 0.5) / m);
                }
                double[] expected = new double[size];
                expected[position] = Math.sqrt(k == 0 ? m : m / 2.0);
                assertClose(forward(line, AxisTransform.dct(length, shift, 0, 0)), expected, 1e-12);
            }
        }
    }

    @Test
    void separatePyramidsTransformAProductFactorByFactor() {
        int[] sizes = {7, 20, 37};
        AxisTransform[] transforms = {AxisTransform.haar(3, 2), AxisTransform.dct(4, 1, 2, 0), AxisTransform.cdf97(3, 1)
        };
        double[][] lines = Arrays.stream(sizes).mapToObj(TransformTest::noise).toArray(double[][]::new);
        double[][] each = IntStream.range(0, 3)
                .mapToObj(axis -> forward(lines[axis], transforms[axis]))
                .toArray(double[][]::new);
        assertClose(forward(outer(lines), sizes, transforms), outer(each), 1e-13);
    }

    @Test
    void onePyramidSplitsOnlyItsLowCornerAgain() {
        int[] sizes = {9, 12};
        double[] values = noise(9 * 12);
        AxisTransform once = AxisTransform.cdf97(1, 0);
        double[] expected = forward(values, sizes, once, once);
        double[] corner = IntStream.range(0, 5 * 6)
                .mapToDouble(i -> expected[i / 6 * 12 + i % 6])
                .toArray();
        double[] again = forward(corner, new int[] {5, 6}, once, once);
        IntStream.range(0, again.length).forEach(i -> expected[i / 6 * 12 + i % 6] = again[i]);
        assertClose(forward(values, sizes, AxisTransform.cdf97(2, 0), AxisTransform.cdf97(2, 0)), expected, 1e-13);
    }

    private static double[] outer(double[][] lines) {
        double[] product = {1};
        for (double[] line : lines) {
            product = Arrays.stream(product)
                    .flatMap(left -> Arrays.stream(line).map(right -> left * right))
                    .toArray();
        }
        return product;
    }

    /** Many lines side by side take another path through the code than a line alone. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8, 21})
    void linesSideBySideGetTheBitsOfEachAlone(int size) {
        AxisTransform dct = AxisTransform.dct(Math.min(size, 6), 1, 0, 0);
        for (AxisTransform transform : List.of(AxisTransform.cdf97(1, 0), AxisTransform.haar(1, 0), dct)) {
            double[] values = noise(size * 40);
            double[] together = forward(values, new int[] {size, 40}, transform, AxisTransform.NONE);
            double[] alone = forward(
                    IntStream.range(0, size)
                            .mapToDouble(i -> values[40 * i + 7])
                            .toArray(),
                    transform);
            assertThat(IntStream.range(0, size)
                            .mapToDouble(i -> together[40 * i + 7])
                            .toArray())
                    .isEqualTo(alone);
        }
    }
}
