package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.job.Assembly;
import org.mrtf.compressor.job.Job;
import org.mrtf.compressor.job.SerializedTile;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.TileValues;

class CompressorTest {
    private static final ArraySource CUBE =
            SampleArrays.source(SampleArrays.waves(Shape.of(24, 32, 20), 0.02, 1), ValueType.FLOAT32);

    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void cleanUp() {
        scratch.close();
    }

    private static byte[] bytes(Compressor compressor, ArraySource source) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        compressor.compress(source, out);
        return out.toByteArray();
    }

    @Test
    void ranksTakeTheDefaultsAndPlanNothing() {
        ArraySource matrix = SampleArrays.source(SampleArrays.waves(Shape.of(32, 48), 0.1, 2), ValueType.FLOAT64);
        Summary lowRank = Compressor.to(Target.rank(2)).compress(matrix, scratch.newPath());
        assertThat(lowRank.format()).isEqualTo("lowrank");
        assertThat(lowRank.depth()).isEqualTo(3);
        assertThat(lowRank.numbers()).isEqualTo(2 * (80 + 40 + 20 + 10));
        assertThat(lowRank.bytes()).isGreaterThan(8 * lowRank.numbers());

        Summary train = Compressor.to(Target.rank(0, 3)).compress(CUBE, scratch.newPath());
        assertThat(train.format()).isEqualTo("tt");
        assertThat(train.depth()).isEqualTo(1);
        assertThat(train.numbers()).isEqualTo(24 * 3 + 3 * 32 * 3 + 3 * 20);
    }

    @Test
    void quantisingGivenRanksAddsAtMostAHundredthToTheError() {
        Compressor plain = Compressor.to(Target.rank(2));
        Summary exact = plain.compress(CUBE, scratch.newPath());
        Summary quantized = plain.withEncoding(Encoding.QUANTIZED).compress(CUBE, scratch.newPath());
        assertThat(quantized.accuracy().orElseThrow().error())
                .isLessThanOrEqualTo(1.01 * exact.accuracy().orElseThrow().error());
        assertThat(quantized.bytes()).isLessThan(exact.bytes() * 2 / 3);
    }

    @Test
    void theErrorBeforeRoundingIsThatOfTheFloat64Values() {
        DenseTensor original = TypedArray.of(
                        SampleArrays.waves(Shape.of(30, 30), 0.1, 3).scale(5), ValueType.INT8)
                .toDense();
        Path path = scratch.newPath();
        Accuracy accuracy = Compressor.to(Target.rank(2))
                .compress(SampleArrays.source(original, ValueType.INT8), path)
                .accuracy()
                .orElseThrow();
        double before =
                SampleArrays.values(scratch.open(path)).subtract(original).norm() / original.norm();
        assertThat(accuracy.errorBeforeRounding())
                .isCloseTo(before, within(1e-12))
                .isNotEqualTo(accuracy.error());
    }

    @Test
    void anUnreachableTargetNamesWhatCanBeReached() {
        assertThatThrownBy(() -> Compressor.to(Target.error(1e-12))
                        .withEncoding(Encoding.F32)
                        .compress(
                                SampleArrays.source(
                                        SampleArrays.waves(CUBE.info().shape(), 0.02, 1), ValueType.FLOAT64),
                                scratch.newPath()))
                .isInstanceOf(MrtfException.class)
                .hasMessageMatching("--error 1e-12 cannot be reached with these options, only \\d.*e-0[78];.*");
        assertThatThrownBy(() -> Compressor.to(Target.ratio(1e6)).compress(CUBE, scratch.newPath()))
                .isInstanceOfSatisfying(MrtfException.class, refusal -> {
                    assertThat(scratch.files()).isEmpty();
                    double named = Double.parseDouble(refusal.getMessage().replaceAll(".* ", ""));
                    assertThat(Compressor.to(Target.ratio(named))
                                    .compress(CUBE, scratch.newPath())
                                    .ratio())
                            .isBetween(named, 1.01 * named);
                });
    }

    @Test
    void impossibleOptionsAreRefusedWhenTheyAreSet() {
        Compressor compressor = Compressor.to(Target.rank(1, 2, 3));
        Stream.<Runnable>of(
                        () -> Target.error(-1),
                        () -> Target.ratio(0),
                        () -> Target.psnr(Double.NaN),
                        () -> compressor.withDepth(5),
                        () -> compressor.withBatch(2, 0),
                        () -> compressor.withTile(),
                        () -> compressor.withThreads(0),
                        () -> Calculator.to(Target.psnr(40)))
                .forEach(call -> assertThatThrownBy(call::run).isInstanceOf(IllegalArgumentException.class));
    }

    @Test
    void optionsThatDoNotFitTheArrayAreRefusedBeforeItIsRead() {
        ArraySource unread = new ArraySource() {
            @Override
            public ArrayInfo info() {
                return ArrayInfo.of(Shape.of(4000, 4000, 4000), ValueType.UINT8);
            }

            @Override
            public TypedArray read(Region region) {
                throw new AssertionError("read " + region);
            }
        };
        Compressor compressor = Compressor.to(Target.error(0.1));
        Map.of(
                        compressor.withFormat("lowrank"), "cannot hold shape",
                        compressor.withFormat("wavelet"), "not installed",
                        compressor.withBatch(2, 2), "do not fit shape",
                        compressor.withTile(2, 2), "do not fit shape",
                        compressor.withTile(1), "too many tiles",
                        compressor.withTile(4000), "smaller --tile",
                        compressor.withTile(300).withMemory(1 << 20), "more --memory",
                        compressor.withMemory(1000), "--memory 1M")
                .forEach((misfit, message) -> assertThatThrownBy(() -> misfit.compress(unread, scratch.newPath()))
                        .isInstanceOf(MrtfException.class)
                        .hasMessageContaining(message));
        assertThat(scratch.files()).isEmpty();
    }

    @Test
    void aFailureLeavesAnExistingFileAsItWas() throws IOException {
        Path path = Files.writeString(scratch.newPath(), "precious");
        Compressor compressor = Compressor.to(Target.error(0.1)).withTile(12, 16, 20);
        assertThatThrownBy(() -> compressor.compress(CUBE, path)).hasMessageContaining("already exists");
        Progress cancelling = fraction -> {
            if (fraction > 0.5) {
                throw new CancellationException();
            }
        };
        assertThatThrownBy(() -> compressor
                        .replacing(true)
                        .withThreads(2)
                        .withProgress(cancelling)
                        .compress(CUBE, path))
                .isInstanceOf(CancellationException.class);
        assertThat(scratch.files()).containsExactly(path);
        assertThat(path).hasContent("precious");
    }

    @Test
    void aFullDiskIsOneLine() {
        OutputStream full = new OutputStream() {
            private int room = 100;

            @Override
            public void write(int value) throws IOException {
                if (room-- <= 0) {
                    throw new IOException("No space left on device");
                }
            }
        };
        assertThatThrownBy(() -> Compressor.to(Target.error(0.1)).withTile(12).compress(CUBE, full))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining("No space left");
    }

    @Test
    void littleMemoryMeansTilesAndThreadsChangeNoByte() throws IOException {
        Compressor compressor = Compressor.to(Target.error(0.05)).withMemory(400_000);
        byte[] alone = bytes(compressor.withThreads(1), CUBE);
        assertThat(bytes(compressor.withThreads(3), CUBE)).isEqualTo(alone);
        MrtfFile file = scratch.open(Files.write(scratch.newPath(), alone));
        assertThat(file.summary().tileCount()).isGreaterThan(3);
        Promise.assertKept(Target.error(0.05), CUBE, file);
    }

    @Test
    void busyTilesGetTheBytesAndTheErrorThatEmptyOnesLeave() {
        Random random = new Random(4);
        ArraySource source = SampleArrays.source(
                Shape.of(256, 64), ValueType.FLOAT32, index -> (index[0] < 64 ? 1 : 1e-3) * random.nextGaussian());
        MrtfFile file = scratch.compressed(Compressor.to(Target.error(0.1)).withTile(64), source);
        assertThat(IntStream.range(1, 4).mapToLong(tile -> file.describe(tile).byteSize()))
                .allMatch(size -> size < 40);
        assertThat(file.summary().accuracy().orElseThrow().error()).isBetween(0.097, 0.1);
    }

    @Test
    void aMaskThatRepeatsCostsLittle() {
        DenseTensor waves = SampleArrays.waves(Shape.of(24, 40, 40), 0.01, 5);
        Compressor compressor = Compressor.to(Target.rmse(0.008));
        ArraySource masked = SampleArrays.source(
                waves.shape(),
                ValueType.FLOAT32,
                index -> Math.hypot(index[1] - 15, index[2] - 22) < 11 ? Double.NaN : 280 + waves.get(index));
        ArraySource whole = SampleArrays.source(waves.shape(), ValueType.FLOAT32, index -> 280 + waves.get(index));
        MrtfFile file = scratch.compressed(compressor, masked);
        assertThat(file.describe(0).gapBytes()).isLessThan(120);
        assertThat(file.summary().bytes())
                .isLessThan(scratch.compressed(compressor, whole).summary().bytes() * 5 / 4);
    }

    @Test
    void theStagesGiveTheSameFileAfterTravelling() {
        Compressor compressor = Compressor.to(Target.psnr(35)).withTile(12, 32, 10);
        Job job = new Job(sent(new Settings(Target.psnr(35)).withTile(12, 32, 10)), CUBE);
        List<TileValues> tiles =
                IntStream.range(0, 4).mapToObj(tile -> job.read(CUBE, tile)).toList();
        List<Allowance> allowances =
                job.share(tiles.stream().map(tile -> sent(job.survey(tile))).toList());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Assembly assembly = job.assemble(out);
        for (int tile = 0; tile < 4; tile++) {
            SerializedTile parcel =
                    new SerializedTile(job.encode(tiles.get(tile), sent(allowances.get(tile)), Progress.NONE));
            assembly.append(sent(parcel).open());
        }
        assembly.finish();
        assertThat(out.toByteArray()).isEqualTo(bytes(compressor, CUBE));
    }

    @SuppressWarnings("unchecked")
    private static <T extends Serializable> T sent(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
            out.flush();
            return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }
}
