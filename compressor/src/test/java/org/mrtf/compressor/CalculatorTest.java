package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.multires.MultiresTensor;

class CalculatorTest {
    private static final Shape SHAPE = Shape.of(12, 10, 9);
    private static final int KINDS = 9;

    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void cleanUp() {
        scratch.close();
    }

    /** A file of each kind that arithmetic must take. */
    private MrtfFile operand(int kind) {
        DenseTensor waves = SampleArrays.waves(SHAPE, 0.02, kind);
        ArraySource plain = SampleArrays.source(waves, ValueType.FLOAT32);
        Compressor ranks = Compressor.to(Target.rank(2, 2));
        TypedArray stored = TypedArray.of(waves.scale(1000), ValueType.INT16);
        ArrayInfo packed =
                ArrayInfo.of(SHAPE, ValueType.INT16).withPacking(0.001, 2).withFillValues(-32768);
        if (kind == 8) {
            stored.set(77, -32768);
        }
        return switch (kind) {
            case 0 -> scratch.compressed(ranks, plain);
            case 1 ->
                scratch.compressed(
                        Compressor.to(Target.rank(2)).withFormat("tucker").withBatch(3, 1, 2), plain);
            case 2 -> scratch.compressed(ranks.withTile(5, 10, 4), plain);
            case 3 -> scratch.compressed(Compressor.to(Target.error(0.1)), plain);
            case 4 -> scratch.compressed(Compressor.to(Target.maxError(0)).withTile(6), plain);
            case 5 -> scratch.compressed(Compressor.to(Target.maxError(0.01)).withFormat("tt"), plain);
            case 6 -> scratch.compressed(ranks, SampleArrays.source(waves.scale(1e60), ValueType.FLOAT64));
            default -> scratch.compressed(ranks, ArraySource.of(stored, packed));
        };
    }

    private void assertResult(Consumer<Path> operation, DenseTensor expected, double error) {
        MrtfFile file = scratch.written(operation);
        double[] actual = file.readAll().toDense().toArray();
        double[] wanted = expected.toArray();
        assertThat(actual).hasSameSizeAs(wanted);
        for (int i = 0; i < wanted.length; i++) {
            assertThat(Double.isNaN(actual[i])).isEqualTo(Double.isNaN(wanted[i]));
        }
        double reached =
                known(file.readAll().toDense()).subtract(known(expected)).norm()
                        / known(expected).norm();
        double stated = file.summary().accuracy().orElseThrow().error();
        assertThat(reached).isLessThanOrEqualTo(stated + 1e-11);
        assertThat(stated).isLessThanOrEqualTo(error);
    }

    private static DenseTensor known(DenseTensor values) {
        return DenseTensor.wrap(
                Shape.of(values.count()),
                Arrays.stream(values.toArray())
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray());
    }

    @Test
    void aTrainOfManyModesAndAVastNormIsCompressedButNotComparedCellByCell() {
        int modes = 60;
        Random random = new Random(1);
        List<Part> cores = IntStream.range(0, modes)
                .mapToObj(k -> Part.of(
                        "core_" + k,
                        DenseTensor.generate(
                                Shape.of(k == 0 ? 1 : 2, 4, k == modes - 1 ? 1 : 2), at -> 1e4 * random.nextGaussian()),
                        Part.RANK,
                        k,
                        Part.RANK))
                .toList();
        Shape shape = Shape.of(IntStream.range(0, modes).map(k -> 4).toArray());
        MultiresTensor train =
                MultiresTensor.of(BaseFormats.installed().get("tt").fromParts(shape, cores));
        MrtfFile file = scratch.written(path -> Calculator.exact().write(train, path));
        MrtfFile small = scratch.compressed(Compressor.to(Target.error(0.1)).withDepth(0), file);
        MrtfFile difference = scratch.written(path -> Calculator.exact().subtract(file, small, path));
        assertThat(difference.norm() / train.norm()).isLessThanOrEqualTo(0.1);
        assertThatThrownBy(() -> small.verifyAgainst(file, Progress.NONE)).hasMessageContaining("subtract");
    }

    @Test
    void ranksApplyToACoreWithoutFactors() {
        BaseTensor bare = BaseFormats.installed()
                .get("tucker")
                .withFactorsOn(SHAPE, Set.of())
                .orElseThrow()
                .approximate(SampleArrays.waves(SHAPE, 0, 1), Truncation.EXACT)
                .tensor();
        MrtfFile file = scratch.written(path -> Calculator.exact().write(MultiresTensor.of(bare), path));
        assertThat(file.summary().numbers()).isEqualTo(SHAPE.count());
        assertThat(List.of(
                        scratch.written(path -> Calculator.to(Target.rank(2)).round(file, path)),
                        scratch.compressed(Compressor.to(Target.rank(2)), file),
                        scratch.compressed(Compressor.to(Target.error(0.2)).minimizing(Cost.NUMBERS), file)))
                .allSatisfy(result -> assertThat(result.summary().numbers()).isLessThan(SHAPE.count() / 2));
    }

    @Test
    void anyTwoFilesOfOneShapeCombine() {
        List<MrtfFile> files = IntStream.range(0, KINDS).mapToObj(this::operand).toList();
        for (int i = 0; i < KINDS; i++) {
            for (int j = 0; j < KINDS; j++) {
                MrtfFile first = files.get(i);
                MrtfFile second = files.get(j);
                DenseTensor a = SampleArrays.values(first);
                DenseTensor b = SampleArrays.values(second);
                double error = (i + j) % 2 == 0 ? 0 : 0.03;
                Calculator calculator = Calculator.to(Target.error(error));
                if (i < j) {
                    assertResult(path -> calculator.subtract(first, second, path), a.subtract(b), error);
                } else {
                    assertResult(path -> calculator.add(first, second, path), a.add(b), error);
                }
                assertResult(path -> calculator.multiply(first, second, path), a.hadamard(b), error);
                assertThat(first.dot(second))
                        .isCloseTo(known(a).inner(known(b)), within(1e-11 * first.norm() * second.norm()));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8})
    void oneFileIsScaledRoundedContractedAndMeasured(int kind) {
        MrtfFile file = operand(kind);
        DenseTensor values = SampleArrays.values(file);
        assertThat(file.norm()).isCloseTo(known(values).norm(), withinPercentage(1e-9));
        assertResult(path -> Calculator.exact().scale(file, -2.5e-100, path), values.scale(-2.5e-100), 0);
        assertResult(path -> Calculator.to(Target.error(0.2)).round(file, path), values, 0.2);
        assertResult(path -> Calculator.to(Target.rank(1)).round(file, path), values, 2);

        double[] vector = new Random(kind).doubles(12).toArray();
        DenseTensor contracted = values.mapAxis(0, ModeMap.contraction(vector));
        assertResult(path -> Calculator.exact().contract(file, 0, vector, path), contracted, 0);
        MrtfFile once = scratch.written(path -> Calculator.exact().contract(file, 0, vector, path));
        assertThat(once.info().shape()).isEqualTo(Shape.of(10, 9));
        double[] next = Arrays.copyOf(vector, 9);
        assertResult(
                path -> Calculator.exact().contract(once, 1, next, path),
                contracted.mapAxis(2, ModeMap.contraction(next)),
                0);
        MrtfFile flat = scratch.compressed(Compressor.to(Target.maxError(0)), ArraySource.of(once.readAll()));
        assertResult(path -> Calculator.exact().add(once, flat, path), contracted.scale(2), 0);
        assertResult(path -> Calculator.exact().add(flat, once, path), contracted.scale(2), 0);

        if (kind == 8) {
            assertThatThrownBy(file::tensor).hasMessageContaining("has gaps");
        } else {
            assertThat(file.tensor().toBaseTensor().toDense().subtract(values).norm())
                    .isLessThan(1e-12 * values.norm());
        }
    }

    @Test
    void refusesWhatDoesNotFit() {
        MrtfFile file = operand(6);
        MrtfFile other = scratch.written(path -> Calculator.exact().write(train(3, 5, 2), path));
        assertThatThrownBy(() -> Calculator.exact().add(file, other, scratch.newPath()))
                .hasMessageContainingAll("12x10x9", "5x5x5");
        assertThatThrownBy(() -> Calculator.exact().contract(file, 1, new double[9], scratch.newPath()))
                .hasMessageContaining("give one of 10");
        assertThatThrownBy(() -> Calculator.exact().contract(file, 3, new double[9], scratch.newPath()))
                .hasMessageContaining("no mode 3");
        assertThatThrownBy(() -> Calculator.exact().scale(file, 1e300, scratch.newPath()))
                .hasMessageContaining("too large for float64");
    }

    private static MultiresTensor train(int modes, int size, int rank) {
        Random random = new Random(size);
        List<Part> cores = IntStream.range(0, modes)
                .mapToObj(mode -> Part.of(
                        "core_" + mode,
                        DenseTensor.generate(
                                Shape.of(mode == 0 ? 1 : rank, size, mode == modes - 1 ? 1 : rank),
                                index -> ((index[0] == index[2] ? 1 : 0) + 0.01 * random.nextGaussian())
                                        / Math.sqrt(size)),
                        Part.RANK,
                        mode,
                        Part.RANK))
                .toList();
        Shape shape = Shape.of(LongStream.generate(() -> size).limit(modes).toArray());
        return MultiresTensor.of(BaseFormats.installed().get("tt").fromParts(shape, cores));
    }

    @ParameterizedTest
    @CsvSource({"5, 4096", "400, 4"})
    void tensorsBeyondAnyMemoryAreNeverExpanded(int modes, int size) {
        MultiresTensor train = train(modes, size, 2);
        MrtfFile file = scratch.written(path -> Calculator.exact().write(train, path));
        assertThat(file.norm()).isCloseTo(train.norm(), withinPercentage(1e-9));

        MrtfFile sum = scratch.written(path -> Calculator.to(Target.error(1e-8)).add(file, file, path));
        assertThat(sum.summary().numbers()).isLessThanOrEqualTo(train.numbers());
        assertThat(sum.dot(file)).isCloseTo(2 * train.inner(train), withinPercentage(1e-5));

        MrtfFile levels = scratch.compressed(Compressor.to(Target.rank(2, 2)).withSweeps(2), file);
        assertThat(levels.tensor().subtract(train).norm() / train.norm())
                .isLessThanOrEqualTo(levels.summary().accuracy().orElseThrow().error() + 1e-9);
        MrtfFile planned = scratch.compressed(Compressor.to(Target.error(0.05)).withDepth(0), file);
        assertThat(planned.tensor().subtract(train).norm()).isLessThanOrEqualTo(0.05 * train.norm());

        String entry = String.join(",", Collections.nCopies(modes, "0"));
        assertThat(file.view().select(entry).readAll().get(0))
                .isCloseTo(train.entry(new long[modes]), withinPercentage(1e-9));
        assertThatThrownBy(file::readAll).isInstanceOf(MrtfException.class);
        assertThatThrownBy(() -> scratch.compressed(Compressor.to(Target.maxError(1)), file))
                .isInstanceOf(MrtfException.class);
    }
}
