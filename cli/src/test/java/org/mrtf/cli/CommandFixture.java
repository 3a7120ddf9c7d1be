package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.cli.output.Terminal;
import org.mrtf.io.ArrayFiles;

/** Runs commands in this JVM. In a command line, {@code @name} stands for a file in the test's folder. */
abstract class CommandFixture {
    @TempDir
    Path folder;

    record Result(int status, String out, String err) {}

    Result run(String line) {
        String[] args = Arrays.stream(line.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(new Terminal(out, err, false), args);
        return new Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The standard output of a command that must succeed in silence. */
    String succeed(String line) {
        Result result = run(line);
        assertThat(result.err()).isEmpty();
        assertThat(result.status()).isZero();
        return result.out();
    }

    /** The one line of a command that must fail, and leave the folder as it was. */
    String refuse(int status, String line) {
        Map<String, Integer> before = contents();
        Result result = run(line);
        assertThat(result.err()).startsWith("mrtf: ").hasLineCount(1).doesNotContain("Exception", "internal error");
        assertThat(result.status()).as(result.err()).isEqualTo(status);
        assertThat(result.out()).isEmpty();
        assertThat(contents()).isEqualTo(before);
        return result.err();
    }

    private Map<String, Integer> contents() {
        Map<String, Integer> hashes = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                hashes.put(file.getFileName().toString(), Arrays.hashCode(Files.readAllBytes(file)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return hashes;
    }

    /** Saves a smooth 24 x 20 x 12 array; each phase gives another. */
    DenseTensor saveWaves(String name, double phase, ValueType type) {
        return save(
                name,
                DenseTensor.generate(
                        Shape.of(24, 20, 12), i -> 120 + 100 * Math.sin(phase + i[0] * i[1] / 90.0 + i[2] / 5.0)),
                type);
    }

    DenseTensor save(String name, DenseTensor values, ValueType type) {
        TypedArray array = TypedArray.of(values, type);
        ArrayFiles.write(ArraySource.of(array), folder.resolve(name));
        return array.toDense();
    }

    DenseTensor load(String name) {
        try (ArraySource source = ArrayFiles.open(folder.resolve(name))) {
            return source.readAll().toDense();
        }
    }

    /** What decompress gives for a file with the given options. */
    DenseTensor restore(String name, String options) {
        succeed("decompress @" + name + " @restored.npy --force " + options);
        return load("restored.npy");
    }

    static double error(DenseTensor actual, DenseTensor expected) {
        assertThat(actual.shape()).isEqualTo(expected.shape());
        return actual.subtract(expected).norm() / expected.norm();
    }

    static double field(String json, String name) {
        Matcher value = Pattern.compile("\"" + name + "\": ([^,}]+)").matcher(json);
        assertThat(value.find()).as("%s in %s", name, json).isTrue();
        return Double.parseDouble(value.group(1));
    }
}
