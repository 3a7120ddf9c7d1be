package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.ArrayFiles;

/** The warning about a huge undeclared value, and the option that it names. */
class FillOptionTest extends CommandFixture {
    private void write(String name, ValueType type, double marker) {
        DenseTensor values = DenseTensor.generate(
                Shape.of(20, 30),
                at -> at[0] == 3 && at[1] < 4 ? marker : 280 + 9 * Math.sin(at[0] * 0.3 + at[1] * 0.1));
        ArrayFiles.write(ArraySource.of(TypedArray.of(values, type)), folder.resolve(name));
    }

    @ParameterizedTest
    @CsvSource({
        "1e20, --nrmse 0.01",
        "-9999, --nrmse 0.01",
        "1e20, --nrmse 0.01 --per-slice 0",
        "1e20, --ratio 5",
        "1e20, --psnr 60"
    })
    void everyRelativeTargetWarns(String marker, String target) {
        write("t.npy", ValueType.FLOAT32, Double.parseDouble(marker));
        assertThat(run("compress @t.npy @lost.mrtf " + target).err()).contains("warning: 4 cells hold", "--fill");
        succeed("compress @t.npy @t.mrtf " + target + " --fill " + marker);
    }

    @Test
    void theWarningNamesAnOptionThatCuresIt() {
        write("t.npy", ValueType.FLOAT32, 9.96921e36);
        Result warned = run("compress @t.npy @lost.mrtf --error 0.001 --tile 10");
        assertThat(warned.status()).isZero();
        assertThat(warned.err()).hasLineCount(1).contains("warning: 4 cells hold", "--fill 9.96921e36");
        succeed("compress @t.npy @absolute.mrtf --rmse 0.1");

        succeed("compress @t.npy @t.mrtf --error 0.001 --fill 9.96921e36");
        succeed("verify @t.mrtf --against @t.npy");
        succeed("verify @t.mrtf --against @t.npy --fill 9.96921e36");
        succeed("decompress @t.mrtf @back.npy");
        succeed("convert @t.npy @converted.npy --fill 9.96921e36");
        for (String name : List.of("back.npy", "converted.npy")) {
            try (ArraySource back = ArrayFiles.open(folder.resolve(name))) {
                assertThat(back.readAll().get(3 * 30)).isNaN();
                assertThat(back.readAll().get(0)).isBetween(278.0, 282.0);
            }
        }
    }

    @Test
    void aFillValueMustBeOneOfTheType() {
        write("t.npy", ValueType.INT16, -9999);
        assertThat(succeed("compress @t.npy @t.mrtf --error 0.01 --fill -9999")).contains("ratio");
        assertThat(succeed("info @t.mrtf --json")).contains("-9999");
        assertThat(refuse(1, "convert @t.npy @u.npy --fill 1e20")).contains("not a value of type int16");
        assertThat(refuse(1, "convert @t.npy @u.npy --fill 0.5")).contains("not a value of type int16");
        assertThat(refuse(2, "convert @t.npy @u.npy --fill none")).contains("--fill 'none'");
    }
}
