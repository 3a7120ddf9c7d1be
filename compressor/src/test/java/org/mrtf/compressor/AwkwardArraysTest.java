package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** The arrays that break other compressors. */
class AwkwardArraysTest {
    private static final Shape PRIMES = Shape.of(13, 17, 7);

    static Stream<Named<ArraySource>> arrays() {
        Random random = new Random(1);
        DenseTensor waves = SampleArrays.waves(PRIMES, 0.001, 2);
        return Stream.of(
                Named.of("zeros", SampleArrays.source(PRIMES, ValueType.FLOAT32, index -> 0)),
                Named.of("constant", SampleArrays.source(PRIMES, ValueType.FLOAT64, index -> Math.PI)),
                Named.of("only NaN", SampleArrays.source(PRIMES, ValueType.FLOAT32, index -> Double.NaN)),
                Named.of("one value", SampleArrays.source(Shape.of(1), ValueType.FLOAT64, index -> -2.5)),
                Named.of("scalar", SampleArrays.source(Shape.of(new long[0]), ValueType.INT16, index -> 7)),
                Named.of("one mode", waves(Shape.of(1009))),
                Named.of("a dozen modes", waves(Shape.of(2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3))),
                Named.of("axes of size 1", waves(Shape.of(1, 31, 1, 29, 1))),
                Named.of("one long axis", waves(Shape.of(2, 6007, 1))),
                Named.of("largest float32", SampleArrays.source(waves.scale(3.3e38), ValueType.FLOAT32)),
                Named.of("smallest float32", SampleArrays.source(waves.scale(1e-42), ValueType.FLOAT32)),
                Named.of("largest float64", SampleArrays.source(waves.scale(1.7e308), ValueType.FLOAT64)),
                Named.of("smallest float64", SampleArrays.source(waves.scale(1e-320), ValueType.FLOAT64)),
                Named.of("noise", SampleArrays.source(PRIMES, ValueType.FLOAT64, index -> random.nextGaussian())),
                Named.of("ends of int8", SampleArrays.source(waves.scale(1000), ValueType.INT8)),
                Named.of("ends of int64", SampleArrays.source(waves.scale(1e20), ValueType.INT64)),
                Named.of("random uint64", SampleArrays.ofBits(PRIMES, ValueType.UINT64, i -> random.nextLong())),
                Named.of("beyond 2^53", SampleArrays.ofBits(PRIMES, ValueType.INT64, i -> (1L << 60) + i % 97)));
    }

    private static ArraySource waves(Shape shape) {
        return SampleArrays.source(SampleArrays.waves(shape, 0.001, 3), ValueType.FLOAT32);
    }

    @ParameterizedTest
    @MethodSource("arrays")
    void keepsThePromiseInAboutTheSizeOfTheInput(ArraySource source) {
        List<Target> targets = List.of(
                Target.error(0.02), Target.error(1e-12), Target.psnr(50), Target.maxError(3), Target.maxError(0));
        try (ScratchFolder scratch = new ScratchFolder()) {
            for (Target target : targets) {
                MrtfFile file = scratch.compressed(Compressor.to(target), source);
                Promise.assertKept(target, source, file);
                assertThat(file.summary().bytes())
                        .as("bytes at %s", target)
                        .isLessThan(source.readAll().bytes().capacity() + 200L);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.7e308, 1e-310})
    void extremeMagnitudesCompressAsWellAsOrdinaryOnes(double scale) {
        DenseTensor waves = SampleArrays.waves(Shape.of(40, 30, 20), 0, 4);
        Compressor compressor = Compressor.to(Target.error(0.01)).withTile(20, 30, 20);
        try (ScratchFolder scratch = new ScratchFolder()) {
            long ordinary = scratch.compressed(compressor, SampleArrays.source(waves, ValueType.FLOAT64))
                    .summary()
                    .bytes();
            MrtfFile extreme =
                    scratch.compressed(compressor, SampleArrays.source(waves.scale(scale), ValueType.FLOAT64));
            assertThat(extreme.summary().bytes()).isLessThan(ordinary * 5 / 4);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSpikeCostsAFewBytesUnderABoundOnEveryCell(boolean fixedFormat) {
        TypedArray array = TypedArray.of(SampleArrays.waves(Shape.of(30, 40, 20), 0, 5), ValueType.FLOAT32);
        Target target = Target.maxError(1e-3);
        Compressor compressor = fixedFormat ? Compressor.to(target).withFormat("tt") : Compressor.to(target);
        try (ScratchFolder scratch = new ScratchFolder()) {
            long smooth = scratch.compressed(compressor, ArraySource.of(array))
                    .summary()
                    .bytes();
            array.set(12_345, 1e36);
            MrtfFile file = scratch.compressed(compressor, ArraySource.of(array));
            Promise.assertKept(target, ArraySource.of(array), file);
            assertThat(file.summary().bytes()).isLessThan(smooth + 400);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aBoundOfAFewUlpsHoldsAndCostsNoMoreThanNone(int ulps) {
        ArraySource source = SampleArrays.source(
                DenseTensor.generate(PRIMES, at -> 1.5 + 0.4 * Math.sin(0.3 * at[0] + 0.02 * at[1] * at[2])),
                ValueType.FLOAT32);
        Target target = Target.maxError(ulps * Math.ulp(1f));
        try (ScratchFolder scratch = new ScratchFolder()) {
            Promise.assertKept(
                    target, source, scratch.compressed(Compressor.to(target).withFormat("tt"), source));
            MrtfFile file = scratch.compressed(Compressor.to(target), source);
            Promise.assertKept(target, source, file);
            MrtfFile lossless = scratch.compressed(Compressor.to(Target.maxError(0)), source);
            // The header holds the bound, unless it is 0.
            assertThat(file.summary().bytes())
                    .isLessThanOrEqualTo(lossless.summary().bytes() + 9);
        }
    }
}
