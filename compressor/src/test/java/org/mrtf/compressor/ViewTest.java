package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.read.Slice;

class ViewTest {
    private static final Shape SHAPE = Shape.of(11, 14, 9);
    private static final DenseTensor WAVES = SampleArrays.waves(SHAPE, 0.05, 1).scale(100);

    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void cleanUp() {
        scratch.close();
    }

    /** Tiles that are plain tensors, direct, and packed with gaps and corrections. */
    private List<MrtfFile> files() {
        TypedArray holed = TypedArray.of(WAVES, ValueType.INT16);
        IntStream.range(0, holed.count()).filter(i -> i % 7 == 0 || i < 400).forEach(i -> holed.set(i, -999));
        ArraySource packed = ArraySource.of(
                holed, ArrayInfo.of(SHAPE, ValueType.INT16).withFillValues(-999).withPacking(0.5, 10));
        return List.of(
                scratch.compressed(
                        Compressor.to(Target.rank(2, 2)).withTile(5, 6, 9),
                        SampleArrays.source(WAVES, ValueType.INT16)),
                scratch.compressed(
                        Compressor.to(Target.maxError(0)).withTile(4), SampleArrays.source(WAVES, ValueType.FLOAT32)),
                scratch.compressed(
                        Compressor.to(Target.maxError(1))
                                .withEncoding(Encoding.F32)
                                .withTile(6, 14, 5),
                        packed));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2:9,3:,:4       | 7x11x4 | 2 3 0  | 1 1 1
            ::3,-1          | 4x9    | 0 13 0 | 3 1 1
            ...,5           | 11x14  | 0 0 5  | 1 1 1
            ::-1,12:1:-5,:99| 11x3x9 | 10 12 0| -1 -5 1
            [::10, 4, -2:]  | 2x2    | 0 4 7  | 10 1 1
            3,4,5           | scalar | 3 4 5  | 1 1 1
            """)
    void selectsAsNumPyDoes(String slices, String shape, String start, String step) {
        int[] starts =
                Arrays.stream(start.split(" ")).mapToInt(Integer::parseInt).toArray();
        int[] steps = Arrays.stream(step.split(" ")).mapToInt(Integer::parseInt).toArray();
        Shape box = Shape.of(
                Slice.parse(slices, SHAPE).stream().mapToLong(Slice::count).toArray());
        for (MrtfFile file : files()) {
            for (View view : List.of(file.view(), file.view().asFloat64())) {
                DenseTensor all = view.readAll().toDense();
                DenseTensor expected = DenseTensor.generate(
                        box,
                        at -> all.get(IntStream.range(0, 3)
                                .map(m -> starts[m] + steps[m] * at[m])
                                .toArray()));
                TypedArray selected = view.select(slices).readAll();
                assertThat(selected.shape()).hasToString(shape);
                assertClose(selected.toDense(), expected);
            }
        }
    }

    private static void assertClose(DenseTensor actual, DenseTensor expected) {
        assertThat(actual.toArray())
                .usingElementComparator((a, b) -> Math.abs(a - b) < 1e-9 ? 0 : Double.compare(a, b))
                .containsExactly(expected.toArray());
    }

    @Test
    void blockMeansCrossTilesAndLeaveGapsOut() {
        for (MrtfFile file : files()) {
            View selected = file.view().asFloat64().select("1:,::-1");
            DenseTensor fine = selected.readAll().toDense();
            int[] factors = {2, 4, 7};
            DenseTensor expected = DenseTensor.generate(Shape.of(5, 4, 2), at -> {
                Region block = Region.all(fine.shape());
                for (int m = 0; m < 3; m++) {
                    long from = (long) at[m] * factors[m];
                    block = block.withRange(
                            m, from, Math.min(from + factors[m], fine.shape().size(m)));
                }
                return Arrays.stream(fine.slice(block).toArray())
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN);
            });
            View coarse = selected.downsample(factors);
            assertClose(coarse.readAll().toDense(), expected);
            Region corner = Region.of(new long[] {3, 2, 1}, Shape.of(2, 2, 1));
            assertClose(coarse.read(corner).toDense(), expected.slice(corner));
        }
        assertThat(files().get(2).view().downsample(2).readAll().get(0)).isEqualTo(-999);
    }

    @Test
    void coarseLevelsAloneAreTheirPartOfTheSum() {
        MrtfFile file =
                scratch.compressed(Compressor.to(Target.rank(2, 2, 2)), SampleArrays.source(WAVES, ValueType.FLOAT64));
        assertClose(
                file.view().upToLevel(1).readAll().toDense(),
                file.tensor().upToLevel(1).toDense());
        assertClose(file.view().upToLevel(9).readAll().toDense(), file.tensor().toDense());
    }

    @Test
    void coordinatesAndTheAffineFollowTheView() {
        ArrayInfo info = ArrayInfo.of(SHAPE, ValueType.FLOAT32)
                .withAxisNames(List.of("x", "y", "band"))
                .withAttribute("axis.2.values", Attribute.of(400, 410, 420, 430, 440, 450, 460, 470, 480))
                .withAttribute("affine", Attribute.of(2, 0, 0, 100, 0, 3, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1));
        View view = scratch.compressed(
                        Compressor.to(Target.rank(1)), ArraySource.of(TypedArray.of(WAVES, ValueType.FLOAT32), info))
                .view();
        ArrayInfo slice = view.select("0,:,4:").downsample(1, 2).info();
        assertThat(slice.axisNames()).containsExactly("y", "band");
        assertThat(slice.attributes()).isEqualTo(Map.of("axis.1.values", Attribute.of(445, 465, 480)));
        assertThat(view.select("4:").downsample(2, 1, 1).info().attributes())
                .containsEntry("affine", Attribute.of(4, 0, 0, 109, 0, 3, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1));
    }

    @Test
    void aSpacingAndThePlaceOfAFirstEditionMapFollowTheView() {
        ArrayInfo info = ArrayInfo.of(SHAPE, ValueType.FLOAT32)
                .withAttribute("axis.2.spacing", Attribute.of(2))
                .withAttribute("map.size", Attribute.of(11, 14));
        View view = scratch.compressed(
                        Compressor.to(Target.rank(1)), ArraySource.of(TypedArray.of(WAVES, ValueType.FLOAT32), info))
                .view();
        assertThat(view.info().attributes()).isEqualTo(info.attributes());
        assertThat(view.select("::-1,0,::2").downsample(1, 3).info().attributes())
                .isEqualTo(Map.of("axis.0.source", Attribute.of(10, -1, 11), "axis.1.spacing", Attribute.of(12)));
    }

    @Test
    void listsAndSourceIndicesFollowTheBands() {
        ArrayInfo info = ArrayInfo.of(SHAPE, ValueType.FLOAT32)
                .withAxisNames(List.of("y", "x", "band"))
                .withAttribute("axis.2.source", Attribute.of(100, 2, 9))
                .withAttribute("axis.2.labels.good", Attribute.of("1\n1\n0\n0\n1\n1\n1\n1\n0"));
        View view = scratch.compressed(
                        Compressor.to(Target.rank(1)), ArraySource.of(TypedArray.of(WAVES, ValueType.FLOAT32), info))
                .view();
        assertThat(view.downsample(2).info().attributes())
                .isEqualTo(Map.of(
                        "axis.2.source", Attribute.of(101, 4, 5), "axis.2.labels.good", Attribute.of("1\n0\n1\n1\n0")));
        assertThat(view.downsample(3).info().attributes()).isEqualTo(Map.of("axis.2.source", Attribute.of(102, 6, 3)));
        assertThat(view.select(":,:,3").info().attributes())
                .isEqualTo(Map.of("band.source", Attribute.of(106, 2, 1), "band.labels.good", Attribute.of("0")));
    }

    @Test
    void tellsBadTextFromSlicesThatDoNotFit() {
        View view = files().get(0).view();
        for (String bad : List.of("", "a", "1:2:3:4", "::0", "1,,2", "1.5", "...,...")) {
            assertThatThrownBy(() -> view.select(bad), bad).isInstanceOf(IllegalArgumentException.class);
        }
        for (String misfit : List.of("11", "-12", "5:5", "20:", "0,0,0,0")) {
            assertThatThrownBy(() -> view.select(misfit), misfit).isInstanceOf(MrtfException.class);
        }
        assertThatThrownBy(() -> view.downsample(2, 2)).isInstanceOf(MrtfException.class);
    }

    @Test
    void damagedTilesAreNamedAndRegionsThatAvoidThemStillRead() throws IOException {
        ArraySource source = SampleArrays.source(WAVES, ValueType.FLOAT32);
        Path path = scratch.newPath();
        Compressor.to(Target.rank(2)).withTile(3, 14, 9).compress(source, path);
        TypedArray before = scratch.open(path).view().select("3:9").readAll();
        byte[] bytes = Files.readAllBytes(path);
        bytes[bytes.length - 100] ^= 1;
        MrtfFile damaged = scratch.open(Files.write(scratch.newPath(), bytes));
        assertThatThrownBy(() -> damaged.verify(Progress.NONE)).hasMessageStartingWith("tile 3 (region 9:11,0:14,0:9)");
        bytes[1000] ^= 1;
        try (MrtfFile twice = MrtfFile.open(Files.newByteChannel(Files.write(scratch.newPath(), bytes)))) {
            assertThatThrownBy(() -> twice.verify(Progress.NONE))
                    .hasMessageStartingWith("2 of 4 tiles are damaged (0, 3)");
            assertThat(twice.view().select("3:9").readAll().bytes()).isEqualTo(before.bytes());
        }
    }

    @Test
    void verifyingAgainstAnotherArrayFails() {
        for (Target target : List.of(Target.error(0.1), Target.maxError(2), Target.rank(3))) {
            MrtfFile file = scratch.compressed(Compressor.to(target), SampleArrays.source(WAVES, ValueType.INT16));
            double stated = file.summary().accuracy().orElseThrow().error();
            DenseTensor rounded = TypedArray.of(WAVES, ValueType.INT16).toDense();
            assertThat(file.verifyAgainst(SampleArrays.source(rounded, ValueType.FLOAT64), Progress.NONE)
                            .error())
                    .isCloseTo(stated, within(1e-12));
            assertThatThrownBy(() ->
                            file.verifyAgainst(SampleArrays.source(WAVES.scale(1.5), ValueType.INT16), Progress.NONE))
                    .hasMessageContaining("check that this is the array");
        }
    }
}
