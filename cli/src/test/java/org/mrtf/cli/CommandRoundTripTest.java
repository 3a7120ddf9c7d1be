package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;

class CommandRoundTripTest extends CommandFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--minimize numbers",
                "--format tucker --encoding f32",
                "--tile 12,20,12 --threads 2",
                "--format tt --depth 1 --batch 2,2,1 --solver alternating --sweeps 3 --memory 64M"
            })
    void theErrorThatIsPrintedIsTheErrorThatComesBack(String options) throws IOException {
        DenseTensor original = saveWaves("a.npy", 0, ValueType.UINT8);
        String json = succeed("compress @a.npy @a.mrtf --error 0.02 --json " + options);
        double error = error(restore("a.mrtf", ""), original);
        assertThat(error).isLessThanOrEqualTo(0.02);
        for (String printed :
                List.of(json, succeed("info @a.mrtf --json"), succeed("verify @a.mrtf --against @a.npy --json"))) {
            assertThat(printed).startsWith("{\"shape\": [24, 20, 12], \"dtype\": \"uint8\", \"format\": ");
            assertThat(field(printed, "error")).isCloseTo(error, withinPercentage(1e-3));
            assertThat(field(printed, "bytes")).isEqualTo((double) Files.size(folder.resolve("a.mrtf")));
        }
    }

    @Test
    void theErrorBeforeRoundingIsThatOfTheFloat64Values() {
        DenseTensor original = saveWaves("a.npy", 0, ValueType.UINT8);
        String json = succeed("compress @a.npy @a.mrtf --rank 4 --depth 1 --json");
        assertThat(field(json, "error_before_rounding"))
                .isCloseTo(error(restore("a.mrtf", "--dtype float64"), original), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"psnr, psnr, 40, 50", "rmse, rmse, 0.5, 2", "max-error, max_error, 0, 3", "ratio, ratio, 20, 30"})
    void everyTargetReachesTheLibrary(String option, String figure, double low, double high) {
        saveWaves("a.npy", 0, ValueType.FLOAT32);
        double asked = option.endsWith("psnr") || option.equals("ratio") ? low : high;
        assertThat(field(succeed("compress @a.npy @a.mrtf --json --" + option + " " + asked), figure))
                .isBetween(low, high);
    }

    @Test
    void partsOfAFileComeBack() {
        saveWaves("a.npy", 0, ValueType.FLOAT64);
        succeed("compress @a.npy @a.mrtf --rank 3 --depth 1");
        DenseTensor whole = restore("a.mrtf", "");
        DenseTensor corner = whole.slice(Region.of(new long[] {19, 0, 11}, Shape.of(5, 20, 1)));
        assertThat(error(restore("a.mrtf", "--region -5:,:,-1"), corner.reshape(Shape.of(5, 20))))
                .isLessThan(1e-13);
        assertThat(restore("a.mrtf", "--downsample 2,1,1").get(1, 3, 4))
                .isCloseTo((whole.get(2, 3, 4) + whole.get(3, 3, 4)) / 2, within(1e-10));
        DenseTensor coarse = restore("a.mrtf", "--up-to-level 0");
        assertThat(coarse.get(2, 2, 2)).isCloseTo(coarse.get(3, 3, 3), within(1e-10));
    }

    @Test
    void aCompressedFileCanBeCompressedInPlace() {
        saveWaves("a.npy", 0, ValueType.FLOAT64);
        succeed("compress @a.npy @a.mrtf --rank 12 --depth 0");
        DenseTensor before = restore("a.mrtf", "");
        succeed("compress @a.mrtf @a.mrtf --force --error 0.05");
        assertThat(error(restore("a.mrtf", ""), before)).isBetween(1e-3, 0.05);
    }

    @Test
    void rawFilesAndTablesTakeTheirOptions() throws IOException {
        Files.write(folder.resolve("a.bin"), new byte[] {0, 1, 0, 2, 1, 0, -1, -1});
        succeed("convert @a.bin @a.npy --shape 2x2 --type int16 --big-endian");
        assertThat(load("a.npy").toArray()).containsExactly(1, 2, 256, -1);
        Files.writeString(folder.resolve("b.txt"), "0\t2020\t2021\n7\t1,500\t2,250\n");
        succeed("convert @b.txt @b.npy --delimiter tab --decimal , --header-rows 1 --label-columns 1");
        assertThat(load("b.npy").toArray()).containsExactly(1.5, 2.25);
    }

    @Test
    void infoDescribesBothKindsOfFile() {
        saveWaves("a.npy", 0, ValueType.FLOAT32);
        assertThat(succeed("info @a.npy")).contains("NumPy", "float32", "23 kB");
        assertThat(succeed("info @a.npy --json")).contains("\"shape\": [24, 20, 12]");
        succeed("compress @a.npy @a.mrtf --rank 2,3 --format tt");
        assertThat(succeed("info @a.mrtf")).contains("stability", "2x2", "3x3", "12x10x6");
    }

    @Test
    void formatsAreListedIdFirst() {
        assertThat(succeed("formats").lines().map(line -> line.split(" ", 2)[0]))
                .containsExactly("cp", "lowrank", "tt", "tucker");
    }

    @Test
    void theDemoShowsAGainAtEqualStorage() {
        assertThat(succeed("demo @new/demo")).contains("plain", "multiresolution");
        String plain = succeed("verify @new/demo/plain.mrtf --against @new/demo/sample.npy --json");
        String levels = succeed("verify @new/demo/levels.mrtf --against @new/demo/sample.npy --json");
        assertThat(field(levels, "bytes")).isCloseTo(field(plain, "bytes"), withinPercentage(5));
        assertThat(field(levels, "error")).isLessThan(0.9 * field(plain, "error"));
    }
}
