package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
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
import org.mrtf.io.core.RangeChannel;

/** What we write, we read. That other libraries agree is tested under tests/. */
class RoundTripTest {
    @TempDir
    Path folder;

    private Path write(ArraySource source, String name) {
        ArrayFiles.write(source, folder.resolve(name));
        return folder.resolve(name);
    }

    @ParameterizedTest
    @EnumSource(ValueType.class)
    void everyTypeKeepsItsValues(ValueType type) {
        TypedArray array = Samples.random(type, 5, 70, 9);
        for (String name : List.of(
                "a.npy", "a.npz", "a.mat", "a.nc", "a.h5", "a.hdr", "b.bsq", "c.bil", "a.tif", "a.nii", "a.nii.gz")) {
            try (ArraySource back = ArrayFiles.open(write(ArraySource.of(array), name))) {
                TypedArray values = back.readAll();
                assertThat(values.shape()).as(name).isEqualTo(array.shape());
                if (values.type() == type) {
                    assertThat(values.bytes()).as(name).isEqualTo(array.bytes());
                } else {
                    assertThat(type).as(name).isIn(ValueType.BOOL, ValueType.INT8, ValueType.FLOAT16);
                    assertThat(values.toDense().toArray())
                            .as(name)
                            .containsExactly(array.toDense().toArray());
                }
                Samples.assertRegionsAgree(back, values);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "a.png, uint8, 6x7", "a.png, uint16, 6x7x2", "a.png, uint8, 6x7x3", "a.png, uint16, 6x7x4",
                "a.y4m, uint8, 3x5x7",
        "a.y4m, uint16, 3x5x7", "a.csv, float64, 6x7", "a.tsv, float64, 9", "a.csv, int64, 4x3", "a.csv, uint64, 4x3",
        "a.tif, int16, 2x3x4x5x3", "a.tif, int16, 1x2x1x5x6", "a.tif, float32, 1x6x7", "a.tif, uint8, 6x7x1",
                "a.nii, uint8, 40000x2",
        "a.npy, uint8, 1x1x1x2x1x1x3x1x1x1x1x2", "a.npy, float32, 40x300x400"
    })
    void shapesSurvive(String name, String type, String shape) {
        long[] sizes =
                Arrays.stream(shape.split("x", -1)).mapToLong(Long::parseLong).toArray();
        TypedArray array = Samples.random(ValueType.named(type), sizes);
        try (ArraySource back = ArrayFiles.open(write(ArraySource.of(array), name))) {
            assertThat(back.info().toString()).isEqualTo(shape + " " + type);
            assertThat(back.readAll().bytes()).isEqualTo(array.bytes());
            Samples.assertRegionsAgree(back, array);
        }
    }

    private static ArraySource packed() {
        TypedArray stored =
                TypedArray.of(DenseTensor.wrap(Shape.of(1, 2, 2), new double[] {1, -9, 3, 4}), ValueType.INT16);
        return ArraySource.of(
                stored,
                ArrayInfo.of(stored.shape(), stored.type())
                        .withPacking(0.5, 10)
                        .withFillValues(-9)
                        .withAxisNames(List.of("time", "y", "band"))
                        .withAttribute("name", Attribute.of("température"))
                        .withAttribute("units", Attribute.of("°C"))
                        .withAttribute("axis.2.values", Attribute.of(400.5, 410))
                        .withAttribute("axis.2.units", Attribute.of("nm")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.nc", "a.h5"})
    void selfDescribingTypesKeepEverything(String name) {
        try (ArraySource back = ArrayFiles.open(write(packed(), name))) {
            assertThat(back.info()).isEqualTo(packed().info());
            assertThat(back.readAll().bytes()).isEqualTo(packed().readAll().bytes());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "a.npy, false",
        "a.mat, false",
        "a.tif, false",
        "a.nii, false",
        "a.csv, false",
        "a.hdr, true",
        "a.nc, true"
    })
    void physicalValuesAreTheSameEverywhere(String name, boolean stored) {
        try (ArraySource back = ArrayFiles.open(write(packed(), name))) {
            assertThat(back.info().isPacked()).isEqualTo(stored);
            assertThat(ArrayFiles.physical(back).readAll().toDense().toArray())
                    .containsExactly(10.5, Double.NaN, 11.5, 12);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "a.png, float32, .tif",
        "a.png, uint8, .tif",
        "a.y4m, int16, .tif",
        "a.csv, uint8, .npy",
        "a.hdr, uint8, .nc",
        "a.jpg, uint8, .png"
    })
    void aWriterThatCannotHoldTheValuesNamesOneThatCan(String name, String type, String other) {
        ArraySource source = ArraySource.of(Samples.random(ValueType.named(type), 2, 3, 4, 5));
        assertThatThrownBy(() -> write(source, name))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining(other);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFailedWriteLeavesBothFilesOfAPairAlone() throws IOException {
        Path header = write(packed(), "a.hdr");
        String before = Files.readString(header);
        WriteOptions failing = WriteOptions.defaults().withReplace(true).withProgress(done -> {
            throw new CancellationException();
        });
        ArraySource other = ArraySource.of(Samples.random(ValueType.UINT8, 3, 3, 3));
        assertThatThrownBy(() -> ArrayFiles.write(other, header, failing)).isInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> write(other, "a.img")).hasMessageContaining("--force");
        assertThat(header).hasContent(before);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.hdr", "a.img");
    }

    /** Zeros in tiles, which remembers what it was asked for. */
    private record Tiled(ArrayInfo info, Shape chunk, List<Region> asked) implements ArraySource {
        @Override
        public TypedArray read(Region region) {
            asked.add(region);
            return TypedArray.zeros(region.shape(), info.type());
        }
    }

    @Test
    void writersPullWholeTilesAndNeverTheWholeArray() {
        Tiled source = new Tiled(
                ArrayInfo.of(Shape.of(100, 300, 200), ValueType.FLOAT64), Shape.of(100, 64, 64), new ArrayList<>());
        write(source, "a.npy");
        assertThat(source.asked())
                .hasSizeGreaterThan(1)
                .allMatch(region -> region.shape().size(0) == 100 && region.start(1) % 64 == 0);
        assertThat(source.asked().stream()
                        .mapToLong(region -> region.shape().count())
                        .sum())
                .isEqualTo(6_000_000);
    }

    @Test
    void whatNoDiskHoldsIsRefusedAtOnce() {
        Tiled source = new Tiled(
                ArrayInfo.of(Shape.of(4096, 4096, 4096, 4096, 4096), ValueType.FLOAT64),
                Shape.of(1, 1, 1, 1, 1),
                new ArrayList<>());
        assertThatThrownBy(() -> write(source, "a.npy")).hasMessageContaining("--region");
        assertThat(source.asked()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.npy", "a.npz", "a.h5", "a.nc", "a.mat", "a.tif", "a.hdr", "a.y4m", "a.nii.gz"})
    void otherFileSystemsAndStreamsServeAsWell(String name) throws IOException {
        TypedArray array = Samples.random(ValueType.UINT8, 4, 5, 6);
        Path file = write(ArraySource.of(array), name);
        ChannelOpener remote = uri -> {
            byte[] bytes = Files.readAllBytes(folder.resolve(uri.substring("store://".length())));
            return new RangeChannel(
                    (position, into) -> into.put(bytes, (int) position, into.remaining()), 0, bytes.length);
        };
        try (ArraySource back = ArrayFiles.open("store://" + name, remote, ReadOptions.defaults())) {
            Samples.assertRegionsAgree(back, array);
        }
        if (!name.equals("a.hdr")) {
            try (ArraySource back =
                    ArrayFiles.open(new ByteArrayInputStream(Files.readAllBytes(file)), ReadOptions.defaults())) {
                assertThat(back.readAll().bytes()).isEqualTo(array.bytes());
            }
            assertThat(Samples.read(Files.move(file, folder.resolve("misnamed.csv")))
                            .bytes())
                    .isEqualTo(array.bytes());
        }
    }

    @Test
    void offsetsBeyondFourGigabytesAreRead() throws IOException {
        Path file = folder.resolve("sparse.raw");
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SPARSE)) {
            channel.write(ByteBuffer.wrap(new byte[] {1, 2}), 6_000_000_000L - 2);
        }
        ReadOptions raw = ReadOptions.defaults().withRaw(Shape.of(1, 3_000_000_000L), ValueType.UINT16);
        try (ArraySource source = ArrayFiles.open(file, raw.withByteOrder(ByteOrder.BIG_ENDIAN))) {
            assertThat(source.read(Region.of(new long[] {0, 2_999_999_999L}, Shape.of(1, 1)))
                            .get(0))
                    .isEqualTo(258);
        }
        assertThatThrownBy(() -> ArrayFiles.open(file, raw.withRaw(Shape.of(5), ValueType.UINT8)))
                .hasMessageContaining("check --shape");
    }

    @Test
    void framesComeInNaturalOrderAndMustMatch() {
        for (int number : new int[] {10, 9, 100}) {
            write(
                    ArraySource.of(
                            TypedArray.of(DenseTensor.generate(Shape.of(1, 1), index -> number), ValueType.UINT8)),
                    "f" + number + ".png");
        }
        assertThat(Samples.read(folder).toDense().toArray()).containsExactly(9, 10, 100);
        write(ArraySource.of(Samples.random(ValueType.UINT8, 2, 1)), "f11.png");
        assertThatThrownBy(() -> Samples.read(folder))
                .hasMessageContaining("f9.png is 1x1 uint8 and f11.png is 2x1 uint8");
    }
}
