package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;

/** What holds beside a target, on fields for which meeting it is not enough. */
class SafeTargetsTest {
    private static final Shape SHAPE = Shape.of(6, 24, 30);
    private static final DenseTensor WAVES = SampleArrays.waves(SHAPE, 0.02, 3);
    private static final ArraySource RAIN = field(ValueType.FLOAT32, value -> Math.max(0, value));
    private static final ArraySource KELVIN = field(ValueType.FLOAT32, value -> 288 + 3 * value);

    private final ScratchFolder scratch = new ScratchFolder();

    private static ArraySource field(ValueType type, DoubleUnaryOperator of) {
        return SampleArrays.source(SHAPE, type, at -> of.applyAsDouble(WAVES.get(at)));
    }

    private static double least(ArraySource array) {
        return Arrays.stream(array.readAll().toDense().toArray()).min().orElseThrow();
    }

    @AfterEach
    void close() {
        scratch.close();
    }

    @Test
    void rainStaysAboveZeroWhileArithmeticSeesUnclampedValuesWithinTheTarget() {
        MrtfFile file = scratch.compressed(Compressor.to(Target.error(0.1)), RAIN);
        DenseTensor original = RAIN.readAll().toDense();
        assertThat(least(file)).isZero();
        assertThat(least(file.view().downsample(2))).isZero();
        assertThat(least(file.view().asFloat64())).isNegative();
        assertThat(file.tensor().toDense().subtract(original).norm()).isLessThanOrEqualTo(0.1 * original.norm());
    }

    @Test
    void ranksFewestNumbersAndTheFirstEditionAreNotClamped() {
        Compressor loose = Compressor.to(Target.error(0.3));
        for (Compressor compressor :
                List.of(Compressor.to(Target.rank(2)), loose.minimizing(Cost.NUMBERS), loose.withEdition(1))) {
            assertThat(least(scratch.compressed(compressor, RAIN))).isNegative();
        }
    }

    @Test
    void aClampThatWouldChangeNothingIsNotWritten() {
        ArraySource spiked = SampleArrays.source(
                Shape.of(400), ValueType.FLOAT32, at -> at[0] < 2 ? at[0] - 0.5 : 0.01 * Math.sin(at[0] / 30.0));
        MrtfFile file = scratch.compressed(Compressor.to(Target.rmse(0.036)).withFormat("tucker"), spiked);
        assertThat(file.describe(0).hasClamp()).isFalse();
    }

    @Test
    void aTargetThatAConstantMeetsGivesTheMeanAndAWarning() {
        double[] values = KELVIN.readAll().toDense().toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        double deviation = Math.sqrt(Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElseThrow());
        Path path = scratch.newPath();
        Summary summary = Compressor.to(Target.error(0.01)).compress(KELVIN, path);
        assertThat(scratch.open(path).readAll().toDense().toArray()).containsOnly((float) mean);
        assertThat(summary.accuracy().orElseThrow().rmse()).isCloseTo(deviation, within(1e-6));
        assertThat(summary.warnings()).singleElement().asString().contains("standard deviation is", "--nrmse");
        assertThat(Compressor.to(Target.error(1e-4))
                        .compress(KELVIN, scratch.newPath())
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"FLOAT16", "FLOAT32", "FLOAT64", "INT8", "INT64"})
    void aRelativeBoundHoldsForTheSmallestValuesAndKeepsTheSignOfZero(ValueType type) {
        long sign = 1L << (8 * type.bytes() - 1);
        ArraySource tiny = SampleArrays.ofBits(
                Shape.of(20, 30), type, i -> !type.isFloat() ? i % 200 - 100 : i / 2 | (i % 2 == 0 ? 0 : sign));
        for (Compressor compressor : List.of(
                Compressor.to(Target.maxRelativeError(0.1)),
                Compressor.to(Target.maxRelativeError(0.1)).withFormat("tucker"))) {
            MrtfFile file = scratch.compressed(compressor, tiny);
            Promise.assertKept(Target.maxRelativeError(0.1), tiny, file);
            if (type.isFloat()) {
                assertThat(file.readAll().bits(1)).isEqualTo(sign);
            }
        }
    }

    @Test
    void aConstantArrayAndAConstantSliceComeBackExactly() {
        ArraySource constant = field(ValueType.FLOAT64, value -> 0.1);
        assertThat(scratch.compressed(Compressor.to(Target.nrmse(0.5)), constant)
                        .readAll()
                        .bytes())
                .isEqualTo(constant.readAll().bytes());
        ArraySource level = SampleArrays.source(SHAPE, ValueType.FLOAT64, at -> at[0] == 2 ? 0.1 : WAVES.get(at));
        MrtfFile file = scratch.compressed(Compressor.to(Target.nrmse(0.5).perSlice(0)), level);
        assertThat(file.view().select("2").readAll().toDense().toArray()).containsOnly(0.1);
    }

    @Test
    void verificationNamesTheSliceOrTheZerosThatAreOff() {
        ArraySource named = ArraySource.of(RAIN.readAll(), RAIN.info().withAxisNames(List.of("level", "y", "x")));
        MrtfFile file = scratch.compressed(
                Compressor.to(Target.rmse(0.01).perSlice("level").keepingZeros())
                        .withTile(4, 24, 30),
                named);
        assertThat(file.summary().target())
                .contains(Target.rmse(0.01).perSlice(0).keepingZeros());
        assertThat(file.verifyAgainst(named, Progress.NONE).worstSlice()).isBetween(0.008, 0.01);
        ArraySource wetter = SampleArrays.source(
                SHAPE, ValueType.FLOAT32, at -> Math.max(0, WAVES.get(at)) + (at[0] == 5 ? 0.011 : 0));
        assertThatThrownBy(() -> file.verifyAgainst(wetter, Progress.NONE)).hasMessageContaining("in slice 5: rmse is");
        ArraySource drier = field(ValueType.FLOAT32, value -> value < 0.01 ? 0 : value);
        assertThatThrownBy(() -> file.verifyAgainst(drier, Progress.NONE)).hasMessageContaining("zeros have changed");
    }

    @Test
    void theCellErrorsAreThoseOfTheValuesThatComeBack() {
        ArraySource stored =
                SampleArrays.source(Shape.of(4), ValueType.FLOAT64, at -> new double[] {1, 2.5, -4, 0}[at[0]]);
        ArraySource other =
                SampleArrays.source(Shape.of(4), ValueType.FLOAT64, at -> new double[] {0, 2, -4, 0}[at[0]]);
        Accuracy found =
                scratch.compressed(Compressor.to(Target.maxError(0)), stored).compareWith(other, Progress.NONE);
        assertThat(found.meanError()).isEqualTo(0.375);
        assertThat(found.maxRelativeError()).isEqualTo(0.25);
        assertThat(found.changedZeros()).hasValue(1);
    }

    @Test
    void optionsThatMeanNothingTogetherAreRefused() {
        assertThatThrownBy(() -> Target.maxRelativeError(1)).hasMessageContaining("from 0 to under 1");
        assertThatThrownBy(() -> Target.ratio(5).keepingZeros())
                .hasMessageContaining("--keep-zeros does not go with --ratio");
        assertThatThrownBy(() -> Target.maxError(1).perSlice(0))
                .hasMessageContaining("--per-slice does not go with --max-error");
        assertThatThrownBy(() -> scratch.compressed(Compressor.to(Target.rmse(1).perSlice("depth")), RAIN))
                .hasMessageContaining("'depth' is no mode");
    }
}
