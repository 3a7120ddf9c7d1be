package org.mrtf.conformance.vectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.CodecException.Kind;
import org.mrtf.compressor.MrtfFile;

/** Damages small files of every encoding in every place, and reads them as a user does. */
class DamageTest {
    @TempDir
    Path folder;

    /** f32; f64; quantised; verbatim; coded; a unit; corrections, replacements and gaps; a mask; tiles; spare bytes. */
    static Stream<String> files() {
        return Stream.of(
                "walk",
                "no-batch",
                "quantized-vector",
                "gaps-over-verbatim",
                "coded-no-taps",
                "coded-unit-overflow",
                "patches",
                "gaps-coded-mask",
                "type-int8",
                "unknown-fields");
    }

    private Path copy(String name) throws IOException {
        try (InputStream in = ClassLoader.getSystemResourceAsStream("org/mrtf/spec/vectors/" + name + ".mrtf")) {
            Path path = Files.write(folder.resolve(name + ".mrtf"), in.readAllBytes());
            verify(path);
            return path;
        }
    }

    private static void verify(Path path) {
        try (MrtfFile file = MrtfFile.open(path)) {
            file.verify(Progress.NONE);
        }
    }

    private static void readAll(Path path) {
        try (MrtfFile file = MrtfFile.open(path)) {
            file.read(Region.all(file.info().shape()));
        }
    }

    private static CodecException refusal(Runnable reading, String damage) {
        try {
            reading.run();
        } catch (CodecException e) {
            return e;
        }
        return fail("%s went unnoticed", damage);
    }

    private static void flip(FileChannel channel, int bit) throws IOException {
        ByteBuffer cell = ByteBuffer.allocate(1);
        channel.read(cell, bit / 8);
        channel.write(cell.put(0, (byte) (cell.get(0) ^ (1 << (bit % 8)))).flip(), bit / 8);
    }

    private static FileChannel edit(Path path) throws IOException {
        return FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    }

    @ParameterizedTest
    @MethodSource("files")
    void everyFlippedBitIsRefused(String name) throws IOException {
        Path path = copy(name);
        try (FileChannel channel = edit(path)) {
            for (int bit = 0; bit < 8 * channel.size(); bit++) {
                flip(channel, bit);
                Kind kind = refusal(() -> verify(path), "verifying bit " + bit).kind();
                assertThat(refusal(() -> readAll(path), "reading bit " + bit).kind())
                        .isEqualTo(kind);
                // Damage between the two ends must never send a user looking for a newer reader or a plug-in.
                if (bit >= 8 * 8 && bit < 8 * (channel.size() - 4)) {
                    assertThat(kind).as("bit %d", bit).isEqualTo(Kind.CORRUPT);
                }
                flip(channel, bit);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void everyTruncationIsNamed(String name) throws IOException {
        Path path = copy(name);
        try (FileChannel channel = edit(path)) {
            while (channel.size() > 0) {
                String damage =
                        "a cut to " + channel.truncate(channel.size() - 1).size() + " bytes";
                assertThat(refusal(() -> verify(path), damage)).hasMessageContaining("is truncated");
                assertThat(refusal(() -> readAll(path), damage).kind()).isEqualTo(Kind.TRUNCATED);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n>\n", "\n>\r\n", "\r?\n>\r\n", "\r\n?>\n", "\r?\n>\r", "\n>\r", "\r>\n", "\r>"})
    void everyConversionOfLineEndsIsNamed(String rule) throws IOException {
        Path path = copy("tt");
        String[] sides = rule.split(">", -1);
        Files.writeString(
                path,
                Files.readString(path, StandardCharsets.ISO_8859_1).replaceAll(sides[0], sides[1]),
                StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> verify(path)).hasMessageContainingAll("conversion of line ends", "binary mode");
    }

    @Test
    void damageAnywhereInOneTileIsNamedAndSparesTheOthers() throws IOException {
        Path path = copy("tiles");
        Region beside;
        ByteBuffer expected;
        long start = 8L + 1 + Files.readAllBytes(path)[8] + 4;
        long length;
        try (MrtfFile file = MrtfFile.open(path)) {
            beside = Region.all(file.info().shape())
                    .withRange(1, 0, file.describe(0).grid().shape().size(1));
            expected = file.read(beside).bytes();
            start += file.describe(0).byteSize();
            length = file.describe(1).byteSize();
        }
        try (FileChannel channel = edit(path)) {
            for (int at = (int) start; at < start + length; at++) {
                flip(channel, 8 * at + at % 8);
                assertThat(refusal(() -> verify(path), "byte " + at)).hasMessageStartingWith("tile 1 (region ");
                try (MrtfFile file = MrtfFile.open(path)) {
                    assertThat(file.read(beside).bytes()).isEqualTo(expected);
                }
                flip(channel, 8 * at + at % 8);
            }
        }
    }
}
