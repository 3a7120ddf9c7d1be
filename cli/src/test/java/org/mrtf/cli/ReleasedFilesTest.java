package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.TypedArray;
import org.mrtf.io.ArrayFiles;

/** Files that a release wrote still give the values that it restored from them. */
final class ReleasedFilesTest extends CommandFixture {
    static List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("..", "tests", "releases"))) {
            return files.filter(file -> file.toString().endsWith(".mrtf"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void aReleasedFileGivesItsValues(Path file) throws IOException {
        Files.copy(file, folder.resolve("old.mrtf"));
        succeed("verify @old.mrtf");
        succeed("decompress @old.mrtf @back.npy");

        TypedArray actual = read(folder.resolve("back.npy"));
        TypedArray expected = read(Path.of(file.toString().replaceFirst("mrtf$", "npy")));
        assertThat(actual.type()).isEqualTo(expected.type());
        assertThat(actual.shape()).isEqualTo(expected.shape());
        double tolerance = file.getFileName().toString().startsWith("lossless") ? 0 : lastDigit(expected);
        assertThat(values(actual)).containsExactly(values(expected), within(tolerance));
    }

    /** The order of a sum is free, so the last digit of a float may differ. */
    private static double lastDigit(TypedArray array) {
        double largest = 0;
        for (double value : values(array)) {
            largest = Double.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
        }
        return switch (array.type()) {
            case FLOAT16 -> 0x1p-10 * largest;
            case FLOAT32 -> 0x1p-23 * largest;
            case FLOAT64 -> 1e-12 * largest;
            default -> 0;
        };
    }

    private static double[] values(TypedArray array) {
        return IntStream.range(0, (int) array.shape().count())
                .mapToDouble(array::get)
                .toArray();
    }

    private static TypedArray read(Path file) {
        try (ArraySource source = ArrayFiles.open(file)) {
            return source.readAll();
        }
    }
}
