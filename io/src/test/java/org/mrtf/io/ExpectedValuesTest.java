package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.TypedArray;

/** Real files against the values that each file type's own library gives. */
class ExpectedValuesTest {
    @TestFactory
    Stream<DynamicTest> everyRow() throws IOException {
        Path files = Samples.sharedFiles();
        return Files.readAllLines(files.resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(row -> DynamicTest.dynamicTest(row[0] + " " + row[1], () -> check(files.resolve(row[0]), row)));
    }

    private static void check(Path file, String[] row) {
        ReadOptions options = row[1].equals("-")
                ? ReadOptions.defaults()
                : ReadOptions.defaults().withVariable(row[1]);
        try (ArraySource source = ArrayFiles.open(file, options)) {
            assertThat(source.info().toString()).isEqualTo(row[2] + " " + row[3]);
            TypedArray stored = source.readAll();
            TypedArray physical = ArrayFiles.physical(source).readAll();
            int[] present = IntStream.range(0, stored.count())
                    .filter(i -> !Double.isNaN(physical.get(i)))
                    .toArray();
            assertThat(stored.count() - present.length).isEqualTo(Integer.parseInt(row[4]));
            compare(stored, present, row[5], row[6]);
            assertThat(source.info().isPacked()).isEqualTo(!row[7].equals("-"));
            if (source.info().isPacked()) {
                compare(physical, present, row[7], row[8]);
            }
            Samples.assertRegionsAgree(source, stored);
        }
    }

    private static void compare(TypedArray values, int[] present, String sum, String first) {
        assertThat(Arrays.stream(present).mapToDouble(values::get).sum())
                .isCloseTo(Double.parseDouble(sum), withinPercentage(1e-9));
        double[] expected = Arrays.stream(first.split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(IntStream.range(0, expected.length).mapToDouble(values::get).toArray())
                .containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "gulfport_v5.mat, 31x20x72",
        "L7_ETMs.tif, 352x349x6",
        "Tstorm.cdf, 64x33x36",
        "corn_bil.raw, 31x43x580",
        "avirisng_bil, 10x10x425",
        "chessboard_RGB_U8.npz, 200x200x3",
        "testmulti_7.4_GLNX86.mat, 3x5"
    })
    void theObviousArrayNeedsNoName(String file, String shape) {
        try (ArraySource source = ArrayFiles.open(Samples.sharedFiles().resolve(file))) {
            assertThat(source.info().shape()).hasToString(shape);
        }
    }

    @Test
    void rivalsAreListedWithTheirShapes() {
        Path file = Samples.sharedFiles().resolve("bcsd_obs_1999.nc");
        assertThatThrownBy(() -> ArrayFiles.open(file))
                .hasMessageEndingWith("--var: pr (12x33x81 float32), tas (12x33x81 float32)");
    }
}
