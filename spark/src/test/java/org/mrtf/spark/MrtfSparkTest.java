package org.mrtf.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import org.mrtf.compressor.Target;
import org.mrtf.io.ArrayFiles;
import org.mrtf.io.DatasetFiles;
import org.mrtf.io.ReadOptions;
import org.mrtf.multires.ExtKind;

class MrtfSparkTest {
    private static final Shape SHAPE = Shape.of(12, 30, 20);
    private static final TypedArray WAVES = TypedArray.of(
            DenseTensor.generate(SHAPE, at -> 900 * Math.sin(0.3 * at[0] + 0.01 * at[1] * at[2])), ValueType.INT16);
    private static final Compressor LOSSLESS = inFourTiles(Target.maxError(0));

    private static SparkSession session;
    private static MrtfSpark spark;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        session = SparkSession.builder().master("local[2]").getOrCreate();
        spark = MrtfSpark.on(session);
    }

    @AfterAll
    static void stop() {
        session.stop();
    }

    static Stream<Target> targets() {
        return Stream.of(
                Target.error(0.05),
                Target.maxError(9),
                Target.ratio(8),
                Target.rank(2),
                Target.maxRelativeError(0.1),
                Target.nrmse(0.2).perSlice(0).keepingZeros());
    }

    @ParameterizedTest
    @MethodSource("targets")
    void theFileIsThatOfOneMachine(Target target) throws IOException {
        assertSameAsAlone(inFourTiles(target), saved("waves.npy"));
        assertThat(names()).containsExactly("alone.mrtf", "spark.mrtf", "waves.npy");
    }

    static Stream<Compressor> options() {
        return Stream.of(
                inFourTiles(Target.nrmse(0.05).keepingZeros()),
                inFourTiles(Target.maxRelativeError(0.05)),
                inFourTiles(Target.error(0.05).perSlice(0)),
                inFourTiles(Target.error(0.05)).withEdition(1),
                inFourTiles(Target.rank(2)).withExt(ExtKind.COSINE));
    }

    @ParameterizedTest
    @MethodSource("options")
    void optionsReachTheExecutors(Compressor compressor) {
        assertSameAsAlone(compressor, saved("waves.npy"));
    }

    /** The tiles are large enough for the block coding. */
    @ParameterizedTest
    @EnumSource
    void everyEffortWritesTheFileOfOneMachine(Effort effort) {
        Shape shape = effort == Effort.BEST ? Shape.of(60, 40) : Shape.of(512, 260);
        Random random = new Random(1);
        DenseTensor noise = DenseTensor.generate(shape, at -> random.nextGaussian());
        ArrayFiles.write(ArraySource.of(TypedArray.of(noise, ValueType.FLOAT32)), folder.resolve("noise.npy"));
        Compressor compressor = Compressor.to(Target.error(0.02)).withEffort(effort);
        assertSameAsAlone(compressor.withTile(shape.size(0) / 2, shape.size(1)), in("noise.npy"));
    }

    @Test
    void complexValuesKeepTheirComponentsTogether() {
        TypedArray pairs = WAVES.reshape(Shape.of(12, 30, 10, 2));
        TypedArray values = TypedArray.of(pairs.toDense(), ValueType.FLOAT32);
        ArrayInfo info = ArrayInfo.of(values.shape(), values.type()).withComplex(true);
        ArrayFiles.write(ArraySource.of(values, info), folder.resolve("complex.npy"));
        assertSameAsAlone(inFourTiles(Target.error(0.05)), in("complex.npy"));
    }

    @Test
    void aDatasetIsThatOfOneMachine() {
        ArrayInfo info = ArrayInfo.of(SHAPE, ValueType.INT16)
                .withAxisNames(List.of("time", "y", "x"))
                .withAttribute("name", Attribute.of("waves"))
                .withAttribute("axis.0.values", Attribute.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12));
        ArrayFiles.write(ArraySource.of(WAVES, info), folder.resolve("a.nc"));
        ReadOptions options = ReadOptions.defaults().withVariable("waves");
        Compressor compressor = LOSSLESS.withTargetFor("w*", Target.error(0.05).perSlice("time"));

        DatasetSummary summary = spark.compressDataset(compressor, in("a.nc"), options, in("spark.mrtf"));

        assertThat(summary.variable("time").flatMap(Summary::target)).contains(Target.maxError(0));
        assertThat(summary.variable("waves").orElseThrow().tileCount()).isEqualTo(4);
        try (Dataset dataset = DatasetFiles.open(folder.resolve("a.nc"), options)) {
            compressor.compress(dataset, folder.resolve("alone.mrtf"));
        }
        assertThat(folder.resolve("spark.mrtf")).hasSameBinaryContentAs(folder.resolve("alone.mrtf"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b.hdr", "a.nc", "a.h5", "a.tif"})
    void otherFileTypesAreReadThroughHadoop(String name) {
        assertSameAsAlone(LOSSLESS, saved(name));
    }

    @Test
    void readOptionsReachTheExecutorsAndTasksTakeSeveralTiles() {
        ReadOptions raw = ReadOptions.defaults().withRaw(SHAPE, ValueType.INT16);
        spark.compress(LOSSLESS.withTile(3, 8, 5), saved("waves.raw"), raw, in("out.mrtf"));
        assertHoldsWaves("out.mrtf");
    }

    @Test
    void aFileOfOursIsAnInputAndAnotherFileSystemCanReplaceOne() throws IOException {
        session.sparkContext()
                .hadoopConfiguration()
                .set("fs.viewfs.mounttable.test.link./data", folder.toUri().toString());
        LOSSLESS.compress(ArraySource.of(WAVES), folder.resolve("in.mrtf"));
        Files.writeString(folder.resolve("out.mrtf"), "old");
        spark.compress(LOSSLESS.replacing(true), "viewfs://test/data/in.mrtf", "viewfs://test/data/out.mrtf");
        assertHoldsWaves("out.mrtf");
    }

    @Test
    void aFileSystemWithOnlyPlainRenamesCanReplaceAFileAndKeepsItOnFailure() throws IOException {
        session.sparkContext().hadoopConfiguration().set("fs.plain.impl", PlainFileSystem.class.getName());
        String waves = saved("waves.npy");
        Files.writeString(folder.resolve("out.mrtf"), "old");
        spark.compress(LOSSLESS.replacing(true), waves, "plain://" + in("out.mrtf"));
        assertHoldsWaves("out.mrtf");

        Path kept = Files.writeString(folder.resolve(PlainFileSystem.UNREACHABLE), "precious");
        assertRefused(() -> spark.compress(LOSSLESS.replacing(true), waves, "plain://" + kept), "cannot write");
        assertThat(kept).hasContent("precious");
        assertThat(names()).containsExactly("out.mrtf", PlainFileSystem.UNREACHABLE, "waves.npy");
    }

    @Test
    void tilesHoldThePhysicalValues() {
        ArrayInfo packed = ArrayInfo.of(SHAPE, ValueType.INT16).withPacking(0.5, 10);
        LOSSLESS.compress(ArraySource.of(WAVES, packed), folder.resolve("packed.mrtf"));
        List<Tile> tiles = spark.tiles(in("packed.mrtf")).collectAsList();

        assertThat(tiles).extracting(Tile::getNumber).containsExactly(0L, 1L, 2L, 3L);
        TypedArray whole = TypedArray.zeros(SHAPE, ValueType.FLOAT64);
        tiles.forEach(tile -> tile.values().copy(Region.all(tile.region().shape()), whole, tile.region()));
        for (int i = 0; i < whole.count(); i++) {
            assertThat(whole.get(i)).isEqualTo(WAVES.get(i) * 0.5 + 10);
        }
    }

    @Test
    void aFailureIsOneLineAndLosesNothing() throws IOException {
        String waves = saved("waves.npy");
        String old = Files.writeString(folder.resolve("old.mrtf"), "precious").toString();
        Compressor replacing = LOSSLESS.replacing(true);
        Compressor hopeless =
                inFourTiles(Target.error(0.01)).withEncoding(Encoding.F32).withFormat("lowrank");

        assertRefused(() -> spark.compress(LOSSLESS, waves, old), "already exists");
        assertRefused(() -> spark.compress(replacing, in("absent.npy"), old), "there is no such file");
        assertRefused(() -> spark.compress(replacing, "nosuch:///waves.npy", old), "connector");
        assertRefused(() -> spark.compress(replacing, folder.toString(), old), "is a folder");
        assertRefused(() -> spark.compress(replacing, waves, in("./waves.npy")), "is the input");
        assertRefused(() -> spark.compress(replacing, waves, old + "/inside.mrtf"), "cannot write");
        assertRefused(() -> spark.compress(hopeless.replacing(true), waves, old), "cannot hold shape");
        assertRefused(() -> spark.tiles(waves), "MRTF");

        Path damaged = folder.resolve("damaged.mrtf");
        LOSSLESS.compress(ArraySource.of(WAVES), damaged);
        byte[] bytes = Files.readAllBytes(damaged);
        bytes[bytes.length - 100] ^= 1;
        Files.write(damaged, bytes);
        assertRefused(() -> spark.compress(replacing, damaged.toString(), old), "tile 3");

        assertThat(Path.of(old)).hasContent("precious");
        assertThat(names()).containsExactly("damaged.mrtf", "old.mrtf", "waves.npy");
    }

    private static Compressor inFourTiles(Target target) {
        return Compressor.to(target).withTile(12, 16, 10);
    }

    private static void assertRefused(ThrowingCallable call, String cause) {
        assertThatThrownBy(call)
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("\n");
    }

    private void assertSameAsAlone(Compressor compressor, String input) {
        try (ArraySource array = ArrayFiles.open(Path.of(input))) {
            assertThat(spark.compress(compressor, input, in("spark.mrtf")))
                    .hasToString(compressor
                            .compress(array, folder.resolve("alone.mrtf"))
                            .toString());
        }
        assertThat(folder.resolve("spark.mrtf")).hasSameBinaryContentAs(folder.resolve("alone.mrtf"));
    }

    private void assertHoldsWaves(String name) {
        try (MrtfFile file = MrtfFile.open(folder.resolve(name))) {
            assertThat(file.readAll().bytes()).isEqualTo(WAVES.bytes());
        }
    }

    private String saved(String name) {
        ArrayFiles.write(ArraySource.of(WAVES), folder.resolve(name));
        return in(name);
    }

    private String in(String name) {
        return folder.resolve(name).toString();
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
