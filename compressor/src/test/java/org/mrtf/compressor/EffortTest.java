package org.mrtf.compressor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** The efforts on arrays that are large enough for the block coding, which those of {@link PromiseProperties} are not. */
class EffortTest {
    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void cleanUp() {
        scratch.close();
    }

    static Stream<Arguments> effortsAndTargets() {
        List<Target> targets = List.of(
                Target.error(0.01),
                Target.psnr(55),
                Target.nrmse(0.01),
                Target.ratio(5),
                Target.maxError(0.01),
                Target.maxError(0),
                Target.maxRelativeError(0.02),
                Target.rmse(0.004).keepingZeros(),
                Target.error(0.01).perSlice(0));
        return Stream.of(Effort.FAST, Effort.NORMAL)
                .flatMap(effort -> targets.stream().map(target -> Arguments.of(effort, target)));
    }

    /** Noisy waves with some zeros, of the least size at which an effort takes the block coding. */
    private static TypedArray large(Effort effort) {
        Shape shape = effort == Effort.NORMAL ? Shape.of(16, 65, 64) : Shape.of(6, 41, 40);
        TypedArray values = TypedArray.of(SampleArrays.waves(shape, 0.05, 1), ValueType.FLOAT32);
        IntStream.range(900, 1000).forEach(cell -> values.set(cell, 0));
        return values;
    }

    private static boolean namesBlockCoding(Path file) throws IOException {
        return Files.readString(file, ISO_8859_1).contains("block-coding");
    }

    @ParameterizedTest
    @MethodSource("effortsAndTargets")
    void thePromiseHoldsAndTheSummaryIsWhatAFreshReadMeasures(Effort effort, Target target) throws IOException {
        TypedArray values = large(effort);
        // Without gaps the writer measures its own reconstruction, and with them it decodes the tile.
        if (target.kind() == Target.Kind.PSNR || target.kind() == Target.Kind.MAX_RELATIVE_ERROR) {
            IntStream.range(2000, 2300).forEach(cell -> values.set(cell, Double.NaN));
        }
        ArraySource source = ArraySource.of(values);
        Path path = scratch.newPath();
        Summary summary = Compressor.to(target).withEffort(effort).compress(source, path);
        MrtfFile file = scratch.open(path);

        assertThat(namesBlockCoding(path)).isTrue();
        Promise.assertKept(target, source, file);
        Accuracy stated = summary.accuracy().orElseThrow();
        Accuracy measured = file.verifyAgainst(source, Progress.NONE);
        for (ToDoubleFunction<Accuracy> figure : List.<ToDoubleFunction<Accuracy>>of(
                Accuracy::error, Accuracy::rmse, Accuracy::nrmse, Accuracy::maxError)) {
            assertThat(figure.applyAsDouble(stated)).isCloseTo(figure.applyAsDouble(measured), withinPercentage(1e-7));
        }
        if (target.kind() == Target.Kind.MAX_RELATIVE_ERROR) {
            assertThat(stated.maxRelativeError()).isCloseTo(measured.maxRelativeError(), withinPercentage(1e-7));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theFirstEditionIsWrittenOnRequest(Effort effort) throws IOException {
        ArraySource source = ArraySource.of(large(effort));
        for (Target target : List.of(Target.error(0.01), Target.maxError(0.01))) {
            Path path = scratch.newPath();
            Compressor.to(target).withEffort(effort).withEdition(1).compress(source, path);
            assertThat(namesBlockCoding(path)).isFalse();
            assertThat(scratch.open(path).summary().edition()).isEqualTo(1);
            scratch.open(path).verifyAgainst(source, Progress.NONE);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theBytesDoNotDependOnTheThreads(Effort effort) {
        ArraySource source = ArraySource.of(large(effort));
        for (Target target : List.of(Target.error(0.01), Target.maxError(0.01))) {
            Compressor compressor = Compressor.to(target).withEffort(effort);
            Path alone = scratch.newPath();
            Path shared = scratch.newPath();
            compressor.withThreads(1).compress(source, alone);
            compressor.withThreads(3).compress(source, shared);
            assertThat(shared).hasSameBinaryContentAs(alone);
        }
    }
}
