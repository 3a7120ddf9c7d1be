package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Packing;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Edition;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.MrtfReader;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.MultiresTensor;

/** Sums that copy their operands' tiles. The first edition, which computes every part, says what they must give. */
class SmallSumTest {
    private static final Shape SHAPE = Shape.of(16, 12, 9);
    private static final Calculator EXACT = Calculator.exact();
    private static final ScratchFolder SCRATCH = new ScratchFolder();
    private static final Compressor LOSSLESS = Compressor.to(Target.maxError(0));
    private static final Compressor LEVELS = Compressor.to(Target.rank(2, 2, 2));

    enum Kind {
        QUANTIZED(Compressor.to(Target.error(0.1)).withFormat("tucker"), floats(1)),
        TRAIN(LEVELS, floats(2)),
        OTHER_GRID(Compressor.to(Target.rank(2, 2)).withBatch(4, 2, 1), floats(3)),
        TUCKER_LEVELS(LEVELS.withFormat("tucker").withEncoding(Encoding.QUANTIZED), floats(4)),
        COSINES(LEVELS.withExt(ExtKind.COSINE, ExtKind.BLOCK, ExtKind.COSINE), integers(Packing.of(0.1, 5), false)),
        CLAMPED(
                Compressor.to(Target.error(0.05)).withFormat("tucker"),
                SampleArrays.source(
                        SHAPE, ValueType.FLOAT32, at -> Math.max(0, Math.sin(0.1 * at[0] * at[1] + at[2])))),
        MAPPED(Compressor.to(Target.error(0.1).perSlice(2).keepingZeros()), floats(9)),
        DIRECT(LOSSLESS, floats(5)),
        CORRECTED(Compressor.to(Target.maxError(0.01)).withFormat("tt"), floats(6)),
        VAST(LEVELS, SampleArrays.source(waves(7).scale(1e200), ValueType.FLOAT64)),
        PACKED(LEVELS, integers(Packing.of(0.001, 2), false)),
        PACKED_WITH_GAPS(LEVELS, integers(Packing.of(-0.5, 7), true)),
        PACKED_BY_SLICE(LOSSLESS, integers(Packing.along(2, ramp(), ramp()), true)),
        INFINITE(LEVELS, SampleArrays.source(SHAPE, ValueType.FLOAT32, at -> 1.0 / (at[0] + at[1]) * (at[2] - 4)));

        @SuppressWarnings("ImmutableEnumChecker") // A file is only read.
        private final MrtfFile file;

        Kind(Compressor compressor, ArraySource source) {
            file = SCRATCH.compressed(compressor, source);
        }
    }

    private static DenseTensor waves(long seed) {
        return SampleArrays.waves(SHAPE, 0.02, seed);
    }

    private static ArraySource floats(long seed) {
        return SampleArrays.source(waves(seed), ValueType.FLOAT32);
    }

    private static double[] ramp() {
        return IntStream.rangeClosed(1, SHAPE.intSize(2)).asDoubleStream().toArray();
    }

    /** With gaps, there is a fill value, a cell beyond the valid range and a masked one. */
    private static ArraySource integers(Packing packing, boolean gaps) {
        TypedArray stored = TypedArray.of(waves(8).scale(1000), ValueType.INT16);
        ArrayInfo info = ArrayInfo.of(SHAPE, ValueType.INT16).withPacking(packing);
        if (!gaps) {
            return ArraySource.of(stored, info);
        }
        TypedArray mask = TypedArray.zeros(SHAPE, ValueType.BOOL);
        stored.set(77, -32768);
        mask.setBits(300, 1);
        return ArraySource.of(
                stored.withMask(mask),
                info.withFillValues(-32768).withMask(true).withValidRange(ValidRange.of(ValueType.INT16, -700, 700)));
    }

    @AfterAll
    static void cleanUp() {
        SCRATCH.close();
    }

    @ParameterizedTest
    @EnumSource(names = "COSINES", mode = EnumSource.Mode.EXCLUDE)
    void aMultipleIsSmallAndWhatItAlwaysWas(Kind kind) {
        assertSmallAndUnchanged((calculator, path) -> calculator.scale(kind.file, -2.5, path), kind.file);
    }

    @ParameterizedTest
    @EnumSource(names = "COSINES", mode = EnumSource.Mode.EXCLUDE)
    void aDifferenceIsSmallAndWhatItAlwaysWas(Kind kind) {
        for (Kind other : List.of(kind, Kind.OTHER_GRID, Kind.COSINES, Kind.PACKED_WITH_GAPS)) {
            assertSmallAndUnchanged(
                    (calculator, path) -> calculator.subtract(kind.file, other.file, path), kind.file, other.file);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"COSINES", "TRAIN", "TUCKER_LEVELS"})
    void cosineLevelsAddAsTheirTensorsDo(Kind other) {
        MrtfFile sum = SCRATCH.written(path -> EXACT.add(Kind.COSINES.file, other.file, path));
        assertSmall(sum, Kind.COSINES.file, other.file);
        assertClose(sum, SampleArrays.values(Kind.COSINES.file).add(SampleArrays.values(other.file)));
        MultiresTensor levels = Kind.COSINES.file.tensor().add(other.file.tensor());
        assertClose(sum.view().upToLevel(1), levels.upToLevel(1).toDense());
    }

    @Test
    void sumsOfSumsAreWhatTheyAlwaysWere() {
        MrtfFile left = SCRATCH.written(path -> EXACT.add(Kind.TRAIN.file, Kind.PACKED.file, path));
        MrtfFile right = SCRATCH.written(path -> EXACT.add(Kind.OTHER_GRID.file, Kind.TUCKER_LEVELS.file, path));
        assertSmallAndUnchanged((calculator, path) -> calculator.subtract(left, right, path), left, right);
        assertClose(
                SCRATCH.written(path -> EXACT.multiply(left, right, path)),
                SampleArrays.values(left).hadamard(SampleArrays.values(right)));
        assertThat(left.dot(right))
                .isCloseTo(SampleArrays.values(left).inner(SampleArrays.values(right)), within(1e-9));
    }

    private static void assertSmallAndUnchanged(BiConsumer<Calculator, Path> operation, MrtfFile... operands) {
        MrtfFile copied = SCRATCH.written(path -> operation.accept(EXACT, path));
        MrtfFile computed = SCRATCH.written(path -> operation.accept(EXACT.withEdition(Edition.FIRST), path));
        assertSmall(copied, operands);
        assertThat(copied.info()).isEqualTo(computed.info());
        assertThat(copied.summary().format()).isEqualTo(computed.summary().format());
        assertThat(copied.summary().depth()).isEqualTo(computed.summary().depth());
        for (int level = 0; level <= 2; level++) {
            assertClose(
                    copied.view().upToLevel(level),
                    computed.view().upToLevel(level).readAll().toDense());
        }
        assertClose(
                copied.view().downsample(3),
                computed.view().downsample(3).readAll().toDense());
        if (!computed.describe(0).hasGaps() && !computed.describe(0).isDirect()) {
            assertThat(copied.tensor().ranks()).isEqualTo(computed.tensor().ranks());
        }
    }

    private static void assertSmall(MrtfFile result, MrtfFile... operands) {
        long together = Arrays.stream(operands)
                .mapToLong(file -> file.summary().bytes())
                .sum();
        assertThat(result.summary().bytes()).isLessThanOrEqualTo(together + 100);
    }

    private static void assertClose(ArraySource actual, DenseTensor expected) {
        double[] wanted = expected.toArray();
        double largest = Arrays.stream(wanted)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
        double[] found = actual.readAll().toDense().toArray();
        assertThat(IntStream.range(0, wanted.length)
                        .filter(i -> Double.compare(found[i], wanted[i]) != 0
                                && !(Math.abs(found[i] - wanted[i]) <= 1e-12 * largest)))
                .isEmpty();
    }

    @Test
    void theRanksAreDescribedWithoutDecoding() {
        for (Kind kind : List.of(Kind.QUANTIZED, Kind.TRAIN, Kind.TUCKER_LEVELS)) {
            MrtfFile copied = SCRATCH.written(path -> EXACT.add(kind.file, kind.file, path));
            MrtfFile computed = SCRATCH.written(path -> EXACT.withEdition(1).add(kind.file, kind.file, path));
            assertThat(copied.describe(0).stored()).hasSize(2);
            assertThat(copied.summary().numbers()).isEqualTo(computed.summary().numbers());
            assertThat(copied.describe(0).levels().stream().map(level -> level.ranks()))
                    .containsExactlyElementsOf(computed.describe(0).levels().stream()
                            .map(level -> level.ranks())
                            .toList());
        }
    }

    @Test
    void aTileCostsNoExtraByteHoweverSmall() {
        MrtfFile tiled =
                SCRATCH.compressed(LOSSLESS.withTile(4, 3, 3), integers(Packing.along(2, ramp(), ramp()), true));
        MrtfFile tripled = SCRATCH.written(path -> EXACT.scale(tiled, 3, path));
        assertSmall(tripled, tiled);
        assertThat(SampleArrays.values(tripled).toArray())
                .containsExactly(SampleArrays.values(tiled).scale(3).toArray());
    }

    @Test
    void theFirstEditionIsKeptWhereItIsAsSmall() {
        MrtfFile scaled = SCRATCH.written(path -> EXACT.scale(Kind.TRAIN.file, 2, path));
        assertThat(scaled.summary().edition()).isEqualTo(Edition.FIRST);
    }

    @Test
    void aRunningAverageStaysSmallPastTheLimitOnNesting() {
        MrtfFile term = Kind.DIRECT.file;
        MrtfFile average = term;
        DenseTensor expected = SampleArrays.values(term);
        for (int step = 0; step < 20; step++) {
            MrtfFile before = average;
            MrtfFile faded = SCRATCH.written(path -> EXACT.scale(before, 0.9, path));
            average = SCRATCH.written(path -> EXACT.add(term, faded, path));
            assertSmall(average, before, term);
            expected = expected.scale(0.9).add(SampleArrays.values(term));
        }
        assertClose(average, expected);
    }

    @Test
    void roundAndCompressMakeOneOfMany() {
        MrtfFile sum = SCRATCH.written(path -> EXACT.add(Kind.QUANTIZED.file, Kind.QUANTIZED.file, path));
        for (MrtfFile one : List.of(
                SCRATCH.written(path -> Calculator.to(Target.error(0.1)).round(sum, path)),
                SCRATCH.compressed(Compressor.to(Target.error(0.1)), sum))) {
            assertThat(one.describe(0).stored()).hasSize(1);
            assertThat(one.summary().bytes()).isLessThan(sum.summary().bytes());
            assertThat(one.verifyAgainst(sum, Progress.NONE).error()).isLessThanOrEqualTo(0.1);
        }
    }

    @Test
    void onlyAnExactResultOfTenTimesItsOperandsGivesAWarning() {
        MrtfFile small = SCRATCH.compressed(
                Compressor.to(Target.error(0.3)).withFormat("tucker"),
                SampleArrays.source(SampleArrays.waves(Shape.of(30, 30, 30), 0, 1), ValueType.FLOAT32));
        MrtfFile other = SCRATCH.compressed(Compressor.to(Target.maxError(0.3)).withTile(15), small);
        assertThat(EXACT.add(other, small, SCRATCH.newPath()).warnings())
                .singleElement()
                .asString()
                .contains("times as large", "--error");
        assertThat(EXACT.add(small, small, SCRATCH.newPath()).warnings()).isEmpty();
        assertThat(Calculator.to(Target.error(1e-9))
                        .add(other, small, SCRATCH.newPath())
                        .warnings())
                .isEmpty();
    }

    @Test
    void aResultBeyondFloat64IsRefused() {
        MrtfFile direct = SCRATCH.compressed(LOSSLESS, Kind.VAST.file);
        for (MrtfFile vast : List.of(direct, SCRATCH.compressed(Compressor.to(Target.error(0.1)), Kind.VAST.file))) {
            assertThatThrownBy(() -> EXACT.scale(vast, 1e200, SCRATCH.newPath()))
                    .hasMessageContaining("too large for float64");
            MrtfFile larger = SCRATCH.written(path -> EXACT.scale(vast, 1e100, path));
            assertSmall(larger, vast);
            assertClose(larger, SampleArrays.values(vast).scale(1e100));
        }
    }

    @Test
    void aDamagedOperandIsNotCopied() throws IOException {
        Path path = SCRATCH.newPath();
        LOSSLESS.compress(floats(1), path);
        byte[] bytes = Files.readAllBytes(path);
        bytes[bytes.length / 2] ^= 1;
        MrtfFile damaged = SCRATCH.open(Files.write(path, bytes));
        Path result = SCRATCH.newPath();
        assertThatThrownBy(() -> EXACT.scale(damaged, 2, result)).hasMessageContaining("checksum");
        assertThat(result).doesNotExist();
    }

    @ParameterizedTest
    @EnumSource(names = {"PACKED_WITH_GAPS", "DIRECT"})
    void aTileThatLeavesItsFileKeepsItsWeight(Kind kind) {
        Path path = SCRATCH.newPath();
        EXACT.scale(kind.file, 3, path);
        try (MrtfReader reader = MrtfReader.open(path)) {
            EncodedTile moved = EncodedTile.fromBytes(reader.tile(0).toBytes(), SHAPE, ValueType.FLOAT64);
            assertClose(
                    ArraySource.of(moved.decode(BaseFormats.installed()).read(Region.all(SHAPE))),
                    SampleArrays.values(kind.file).scale(3));
        }
    }
}
