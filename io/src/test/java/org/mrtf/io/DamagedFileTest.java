package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.MrtfException;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** Truncates and mutates files of each type. Set {@code mrtf.fuzz} to the number of mutations for a longer run. */
@Timeout(value = 20, unit = java.util.concurrent.TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedFileTest {
    private static final int MUTATIONS = Integer.getInteger("mrtf.fuzz", 300);

    @TempDir
    Path folder;

    private Path sample(String name) {
        TypedArray array = name.matches(".*(png|csv)")
                ? Samples.random(ValueType.UINT16, 6, 5)
                : Samples.random(ValueType.UINT16, 3, 6, 5);
        ArrayInfo info = ArrayInfo.of(array.shape(), array.type())
                .withAttribute("units", Attribute.of("K"))
                .withAttribute("axis.1.values", Attribute.of(1, 2, 3, 4, 5, 6));
        ArrayFiles.write(ArraySource.of(array, info), folder.resolve(name));
        return folder.resolve(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a.npy",
                "a.npz",
                "a.mat",
                "a.nc",
                "a.h5",
                "a.img",
                "a.tif",
                "a.png",
                "a.nii",
                "a.nii.gz",
                "a.y4m"
            })
    void aTruncatedFileIsCalledSo(String name) throws IOException {
        Path file = sample(name);
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {whole.length - 5, whole.length * 7 / 8, whole.length / 2 + 1, 20}) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> Samples.read(file), "%d bytes", length)
                    .isInstanceOf(MrtfException.class)
                    .hasMessageContaining("truncated")
                    .hasMessageContaining(name);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a.npy", "a.npz", "a.nc", "a.hdr", "a.tif", "a.png", "a.nii", "a.y4m", "a.csv", "a.mat", "a.h5"})
    void mutationsOfOurFilesAreReadOrRefused(String name) throws IOException {
        fuzz(sample(name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "testmatrix_4.2c_SOL2.mat",
                "example_3_maskedvals.nc",
                "shapes_lzw_predictor3.tif",
                "w_stack_f32_bigtiff.tif",
                "multipage.tif"
            })
    void mutationsOfOthersFilesAreReadOrRefused(String name) throws IOException {
        fuzz(Files.write(
                folder.resolve(name), Files.readAllBytes(Samples.sharedFiles().resolve(name))));
    }

    private static void fuzz(Path file) throws IOException {
        byte[] whole = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(whole.length);
        byte[] telling = "\0\1\177\200\377 \n\"{}=,;.-09".getBytes(StandardCharsets.ISO_8859_1);
        int refused = 0;
        for (int round = 0; round < MUTATIONS; round++) {
            byte[] bytes = whole.clone();
            for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
                int near = random.nextInt(Math.min(bytes.length, 600));
                int position = random.nextBoolean()
                        ? near
                        : random.nextBoolean() ? bytes.length - 1 - near : random.nextInt(bytes.length);
                bytes[position] =
                        random.nextBoolean() ? (byte) random.nextInt() : telling[random.nextInt(telling.length)];
            }
            Files.write(file, bytes);
            try {
                readEverything(file);
            } catch (MrtfException e) {
                assertThat(e.getMessage())
                        .as("round %d", round)
                        .contains(file.getFileName().toString())
                        .doesNotContain("\n", "Exception", "java.");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    private static void readEverything(Path file) {
        for (String name :
                ArrayFiles.describe(file, ReadOptions.defaults()).arrays().keySet()) {
            try (ArraySource source =
                    ArrayFiles.open(file, ReadOptions.defaults().withVariable(name))) {
                source.readAll();
            }
        }
    }
}
