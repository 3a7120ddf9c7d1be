package org.mrtf.format.tt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.format.tt.TtCross.EvaluationLimitException;
import org.mrtf.format.tt.TtCross.Result;

class TtCrossTest {
    private static Shape cube(int modes, int size) {
        return Shape.of(IntStream.range(0, modes).map(mode -> size).toArray());
    }

    private static double sum(int[] at) {
        return Arrays.stream(at).sum();
    }

    private static double hilbert(int[] at) {
        return 1 / (1 + sum(at));
    }

    private static double noise(int[] at) {
        return new SplittableRandom(Arrays.stream(at).asLongStream().reduce(0, (a, b) -> 1000 * a + b)).nextDouble();
    }

    /** A Gaussian about a centre, whose coordinates repeat if it has too few. */
    private static double bump(int[] at, int... centre) {
        double square = 0;
        for (int k = 0; k < at.length; k++) {
            square += Math.pow(at[k] - centre[k % centre.length], 2);
        }
        return Math.exp(-square);
    }

    private static double denseError(BaseTensor train, ToDoubleFunction<int[]> function) {
        DenseTensor exact = DenseTensor.generate(train.shape(), function);
        return train.toDense().subtract(exact).norm() / exact.norm();
    }

    private static double sampledError(BaseTensor train, ToDoubleFunction<int[]> function, int count) {
        SplittableRandom random = new SplittableRandom(99);
        double error = 0;
        double norm = 0;
        for (int i = 0; i < count; i++) {
            int[] at = Arrays.stream(train.shape().sizes())
                    .mapToInt(size -> random.nextInt((int) size))
                    .toArray();
            double exact = function.applyAsDouble(at);
            error = Math.hypot(
                    error, train.entry(Arrays.stream(at).asLongStream().toArray()) - exact);
            norm = Math.hypot(norm, exact);
        }
        return error / norm;
    }

    private static Arguments function(String name, Shape shape, double error, ToDoubleFunction<int[]> function) {
        return argumentSet(name, shape, error, function);
    }

    static Stream<Arguments> functions() {
        return Stream.of(
                function("one entry", Shape.of(1), 1e-8, at -> -3),
                function("one mode", Shape.of(20_000), 1e-8, TtCrossTest::noise),
                function("one mode among ones", Shape.of(1, 20_000, 1), 1e-8, TtCrossTest::noise),
                function("a small tensor", Shape.of(7, 1, 9, 4), 1e-4, at -> 1 / (1.0 + at[0] + 2 * at[2] * at[3])),
                function("a matrix", Shape.of(300, 500), 1e-10, at -> 1 / (1.0 + at[0] + 2 * at[1])),
                function("modes of size 1", Shape.of(1, 40, 1, 1, 50, 30, 1), 1e-8, TtCrossTest::hilbert),
                function(
                        "uneven modes", Shape.of(3, 50, 2, 17, 20), 1e-9, at -> Math.cos(0.02 * at[1] * at[4]) + at[0]),
                function("a loose error", cube(5, 10), 0.3, TtCrossTest::hilbert),
                function("a tight error", cube(5, 10), 1e-13, TtCrossTest::hilbert),
                function("huge values", cube(5, 10), 1e-8, at -> 1e300 * hilbert(at)),
                function("tiny values", cube(5, 10), 1e-8, at -> 1e-300 * hilbert(at)),
                function("huge values, whole", cube(3, 10), 1e-8, at -> 1e300 * hilbert(at)),
                function("tiny values, whole", cube(3, 10), 1e-8, at -> 1e-300 * hilbert(at)),
                function("float32 values", cube(5, 10), 1e-6, at -> (float) hilbert(at)),
                function("full rank", Shape.of(24, 22, 20), 1e-8, TtCrossTest::noise),
                function("a kink", cube(4, 18), 1e-2, at -> Math.abs(at[0] - 0.7 * at[1] + 0.31 * at[2] - at[3])),
                function("a step", cube(5, 10), 1e-8, at -> sum(at) > 28 ? 1 : 0),
                function("only the ends interact", cube(6, 8), 1e-8, at -> 1 / (1.0 + at[0] + at[5])),
                function("the ends are equal", cube(5, 12), 1e-8, at -> at[0] == at[4] ? 1 : 0),
                function("zero on the faces", cube(5, 10), 1e-8, at -> at[0] * at[2] * (9 - at[4]) * Math.sin(at[1])),
                function("a small box", cube(5, 12), 1e-8, at -> at[0] > 8 && at[1] == 3 && at[4] < 3 ? 1 + at[3] : 0),
                function("a box on a constant", cube(5, 12), 1e-8, at -> at[0] > 8 && at[1] == 3 && at[4] < 3 ? 2 : 1),
                function("two far peaks", cube(4, 24), 1e-8, at -> bump(at, 3, 20, 7) + bump(at, 19, 2, 15)),
                function("a spike in a corner", cube(5, 12), 1e-8, at -> sum(at) == 0 ? 2 : 1),
                function("the diagonal", cube(4, 20), 1e-8, at -> bump(at, at[0]) == 1 ? 1 : 0),
                function("a single entry", cube(4, 20), 1e-8, at -> bump(at, 3, 17, 8, 12) == 1 ? 5 : 0));
    }

    @ParameterizedTest
    @MethodSource("functions")
    void theErrorIsReachedAndEstimated(Shape shape, double error, ToDoubleFunction<int[]> function) {
        Result result = TtCross.approximate(shape, function, error);
        assertThat(result.tensor().shape()).isEqualTo(shape);
        double actual = denseError(result.tensor(), function);
        assertThat(actual).isLessThanOrEqualTo(error);
        assertThat(result.estimatedError()).isLessThanOrEqualTo(error).isCloseTo(actual, within(actual + 1e-13));
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2})
    void tenModesOfSixtyFourTakeFewEvaluations(long seed) {
        ToDoubleFunction<int[]> function = at -> 1 / (1 + sum(at) / 63);
        AtomicLong calls = new AtomicLong();
        Result result = TtCross.to(1e-8).withSeed(seed).approximate(cube(10, 64), at -> {
            calls.incrementAndGet();
            return function.applyAsDouble(at);
        });
        assertThat(result.evaluations()).isEqualTo(calls.get()).isLessThan(200_000);
        assertThat(sampledError(result.tensor(), function, 300)).isLessThan(1e-8);
    }

    @Test
    void aLongTrainTakesFewEvaluations() {
        ToDoubleFunction<int[]> function = at -> 1 / (1 + sum(at) / 3);
        Result result = TtCross.approximate(cube(300, 4), function, 1e-6);
        assertThat(result.evaluations()).isLessThan(250_000);
        assertThat(sampledError(result.tensor(), function, 100)).isLessThan(1e-6);
    }

    @Test
    void theRanksAreThoseOfTheClosedForm() {
        assertThat(TtCross.approximate(cube(8, 20), at -> Math.sin(0.1 * sum(at)), 1e-10)
                        .tensor()
                        .ranks()
                        .toArray())
                .containsOnly(2);
        assertThat(TtCross.approximate(cube(4, 30), at -> Math.pow(sum(at) - 50, 3) + at[0] * at[1], 1e-12)
                        .tensor()
                        .ranks())
                .isEqualTo(Ranks.of(4, 4, 4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 30})
    void zeroIsZero(int modes) {
        Result result = TtCross.to(1e-8).withMaxEvaluations(20_000).approximate(cube(modes, 10), at -> 0);
        assertThat(result.tensor().shape()).isEqualTo(cube(modes, 10));
        assertThat(result.tensor().norm()).isZero();
        assertThat(result.estimatedError()).isZero();
    }

    /** The norms of the first and the last are beyond float64, though their entries are not. */
    @ParameterizedTest
    @ValueSource(doubles = {-1e308, 1e-307, 3, 1e200})
    void aConstantOfManyModesHasRankOne(double value) {
        BaseTensor train = TtCross.approximate(cube(300, 6), at -> value, 1e-10).tensor();
        assertThat(train.ranks().max()).isEqualTo(1);
        assertThat(train.entry(new long[300]) / value).isCloseTo(1, within(1e-10));
    }

    @Test
    void aSumOverFourHundredModesHasItsNorm() {
        BaseTensor train =
                TtCross.approximate(cube(400, 2), TtCrossTest::sum, 1e-10).tensor();
        assertThat(train.ranks().max()).isEqualTo(2);
        // The mean square of a binomial variable is its squared mean plus its variance.
        assertThat(train.norm()).isCloseTo(Math.scalb(Math.sqrt(200 * 200 + 100), 200), withinPercentage(1e-8));
    }

    /** Every random entry underflows to zero, and so does the root mean square. */
    @Test
    void aNarrowPeakInManyModesIsFound() {
        ToDoubleFunction<int[]> peak = at -> Math.exp(
                -Arrays.stream(at).mapToDouble(i -> (i - 100.0) * (i - 100)).sum());
        BaseTensor train = TtCross.approximate(cube(60, 201), peak, 1e-8).tensor();
        double perMode =
                IntStream.range(-9, 10).mapToDouble(i -> Math.exp(-2.0 * i * i)).sum();
        assertThat(train.norm()).isCloseTo(Math.pow(perMode, 30), withinPercentage(1e-6));
    }

    /** The peak is 1e19 times the constant, and the two hold like shares of the norm. */
    @Test
    void aHighPeakDoesNotHideAConstant() {
        double height = Math.pow(20, 15);
        BaseTensor train = TtCross.approximate(cube(30, 20), at -> sum(at) == 0 ? height : 1, 1e-8)
                .tensor();
        assertThat(train.norm()).isCloseTo(Math.sqrt(2) * height, withinPercentage(1e-6));
        assertThat(train.entry(new long[30])).isCloseTo(height, withinPercentage(1e-5));
    }

    @Test
    void aStartNamesAnEntryThatNoSearchWouldFind() {
        int[] spike = {3, 41, 15, 9, 26, 5};
        BaseTensor train = TtCross.to(1e-10)
                .withStart(spike)
                .approximate(cube(6, 50), at -> Arrays.equals(at, spike) ? 1000 : 1)
                .tensor();
        assertThat(train.entry(3, 41, 15, 9, 26, 5)).isCloseTo(1000, within(1e-5));
        assertThat(train.entry(3, 41, 15, 9, 26, 6)).isCloseTo(1, within(1e-5));
    }

    @Test
    void aSeedFixesTheTrainInBothFormsEvenIfTheFunctionSpoilsItsArguments() {
        TtCross cross = TtCross.to(1e-6).withSeed(7);
        Result single = cross.approximate(cube(5, 10), TtCrossTest::hilbert);
        List<Integer> batches = new ArrayList<>();
        Result batched = cross.approximateInBatches(cube(5, 10), indices -> {
            batches.add(indices.length);
            double[] values =
                    Arrays.stream(indices).mapToDouble(TtCrossTest::hilbert).toArray();
            Arrays.stream(indices).forEach(at -> Arrays.fill(at, -1));
            return values;
        });
        assertThat(batched.tensor().toDense().values())
                .isEqualTo(single.tensor().toDense().values());
        assertThat(batches).hasSizeLessThan(60).allMatch(size -> size > 0 && size <= 16_384);
        assertThat(batches.stream().mapToLong(size -> size).sum()).isEqualTo(single.evaluations());
        assertThat(cross.withSeed(8)
                        .approximate(cube(5, 10), TtCrossTest::hilbert)
                        .estimatedError())
                .isNotEqualTo(single.estimatedError());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 100, 5000, 30_000})
    void theLimitIsNeverPassed(long limit) {
        AtomicLong calls = new AtomicLong();
        assertThatThrownBy(() -> TtCross.to(1e-6).withMaxEvaluations(limit).approximate(cube(6, 12), at -> {
                    calls.incrementAndGet();
                    return noise(at);
                }))
                .isInstanceOf(EvaluationLimitException.class)
                .hasMessageContainingAll("limit of " + limit + " evaluations", "withMaxEvaluations");
        assertThat(calls.get()).isLessThanOrEqualTo(limit);
    }

    @Test
    void theBestTrainOutlivesTheLimit() {
        Result best = catchThrowableOfType(
                        EvaluationLimitException.class,
                        () -> TtCross.to(1e-13).withMaxEvaluations(6000).approximate(cube(4, 20), TtCrossTest::hilbert))
                .best()
                .orElseThrow();
        double actual = denseError(best.tensor(), TtCrossTest::hilbert);
        assertThat(actual).isBetween(1e-13, 1e-2).isBetween(best.estimatedError() / 4, best.estimatedError() * 4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
    void aValueThatIsNotFiniteIsNamedWithItsIndex(double value) {
        assertThatThrownBy(() -> TtCross.approximate(cube(5, 10), at -> sum(at) == 45 ? value : 1, 1e-8))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining("gave " + value + " at [9, 9, 9, 9, 9]");
    }

    @Test
    void aFaultOfTheFunctionReachesTheCaller() {
        assertThatThrownBy(() -> TtCross.to(1e-8).approximateInBatches(cube(2, 3), indices -> new double[2]))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining("2 values for 9 indices");
        RuntimeException cancelled = new IllegalStateException();
        assertThatThrownBy(() -> TtCross.approximate(
                        cube(9, 9),
                        at -> {
                            throw cancelled;
                        },
                        1e-8))
                .isSameAs(cancelled);
    }

    @Test
    void wrongArgumentsAreRefused() {
        for (double error : new double[] {0, -1, 1e-16, 1, Double.NaN}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> TtCross.to(error))
                    .withMessageContaining("relative error");
        }
        TtCross cross = TtCross.to(1e-8);
        assertThatIllegalArgumentException().isThrownBy(() -> cross.withMaxEvaluations(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> cross.approximate(Shape.of(new long[0]), at -> 1))
                .withMessageContaining("at least one mode");
        for (int[] start : new int[][] {{1}, {0, 3}, {-1, 0}}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cross.withStart(start).approximate(cube(2, 3), at -> 1))
                    .withMessageContaining("no index of shape 3x3");
        }
    }
}
