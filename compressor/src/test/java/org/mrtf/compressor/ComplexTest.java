package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

class ComplexTest {
    @TempDir
    Path folder;

    private static ArraySource noise(double size, long... sizes) {
        TypedArray values = TypedArray.zeros(Shape.of(sizes), ValueType.FLOAT64);
        SplittableRandom random = new SplittableRandom(3);
        IntStream.range(0, values.count()).forEach(i -> values.set(i, size * random.nextGaussian()));
        return ArraySource.of(
                values, ArrayInfo.of(values.shape(), values.type()).withComplex(true));
    }

    private static double[] errors(ArraySource original, Path path) {
        try (MrtfFile file = MrtfFile.open(path)) {
            TypedArray a = original.readAll();
            TypedArray b = file.readAll();
            return IntStream.range(0, a.count() / 2)
                    .mapToDouble(i -> Math.hypot(a.get(2 * i) - b.get(2 * i), a.get(2 * i + 1) - b.get(2 * i + 1)))
                    .toArray();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1, 1e300})
    void theLargestErrorIsAModulusAtAnyMagnitude(double size) {
        ArraySource array = noise(size, 20, 9, 2);
        Path path = folder.resolve("a.mrtf");
        Summary summary = Compressor.to(Target.maxError(0.1 * size)).compress(array, path);
        double largest = Arrays.stream(errors(array, path)).max().orElseThrow();
        assertThat(largest).isBetween(0.08 * size, 0.1 * size);
        assertThat(summary.accuracy().orElseThrow().maxError()).isCloseTo(largest, withinPercentage(1e-9));
    }

    @Test
    void tilesThatTheMemorySetsKeepTheComponentsTogether() {
        ArraySource array = noise(1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2);
        Path path = folder.resolve("a.mrtf");
        Summary summary = Compressor.to(Target.maxError(0)).withMemory(1 << 20).compress(array, path);
        assertThat(summary.tileCount()).isGreaterThan(1);
        assertThat(errors(array, path)).containsOnly(0);
    }

    @Test
    void aTensorThatIsCompressedAnewKeepsAnRmseOverCells() {
        Path first = folder.resolve("a.mrtf");
        Path second = folder.resolve("b.mrtf");
        Compressor.to(Target.rank(12)).withDepth(0).compress(noise(1, 24, 24, 2), first);
        try (MrtfFile file = MrtfFile.open(first)) {
            Summary summary =
                    Compressor.to(Target.rmse(0.5)).minimizing(Cost.NUMBERS).compress(file, second);
            double[] errors = errors(file, second);
            double rmse = Math.sqrt(Arrays.stream(errors).map(e -> e * e).sum() / errors.length);
            assertThat(rmse).isBetween(0.3, 0.5);
            assertThat(summary.info().isComplex()).isTrue();
            assertThat(summary.accuracy().orElseThrow().rmse()).isGreaterThanOrEqualTo(rmse * (1 - 1e-9));
        }
    }

    @Test
    void onlyPairsOfPlainFloatsAreComplex() {
        ArrayInfo pairs = ArrayInfo.of(Shape.of(3, 2), ValueType.FLOAT32);
        assertThat(pairs.withComplex(true)).hasToString("3 complex64").isNotEqualTo(pairs);
        for (ArrayInfo other : List.of(
                ArrayInfo.of(Shape.of(2, 3), ValueType.FLOAT32),
                ArrayInfo.of(Shape.of(3, 2), ValueType.INT32),
                pairs.withFillValues(0),
                pairs.withPacking(2, 0))) {
            assertThatThrownBy(() -> other.withComplex(true)).isInstanceOf(IllegalArgumentException.class);
        }
    }
}
