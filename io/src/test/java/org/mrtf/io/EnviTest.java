package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.MrtfException;

class EnviTest {
    private static final String CLEAN =
            "ENVI\nsamples = 2\nlines = 1\nbands = 2\ndata type = 12\ninterleave = bsq\nbyte order = 1\nwavelength = {400.5, 410}\n";

    @TempDir
    Path folder;

    private ArraySource open(String header, Charset charset) throws IOException {
        Files.write(folder.resolve("cube.dat"), new byte[] {0, 1, 0, 2, 0, 3, 1, 0});
        return ArrayFiles.open(Files.writeString(folder.resolve("cube.hdr"), header, charset));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ENVI | '\ufeffENVI'",
                "ENVI | '; note/ ENVI '",
                "samples = 2 | '\tSamples=2 ; across'",
                "bsq | BSQ",
                "{400.5, 410} | \"{400.5, 410}\"",
                "byte order | Byte_Order",
                "'{400.5, 410}' | '/{/400.5,/; bad band/4.1e2,/}'",
                "lines = 1 | 'description = {é,/lines = 9}/lines = 1'"
            })
    void headersAsPeopleTypeThemGiveTheCleanResult(String from, String to) throws IOException {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
            try (ArraySource cube = open(CLEAN.replace(from, to.replace("/", "\r\n")), charset)) {
                assertThat(cube.readAll().toDense().toArray()).containsExactly(1, 3, 2, 256);
                assertThat(cube.info().attributes()).containsEntry("axis.2.values", Attribute.of(400.5, 410));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "samples = 2 | samples = two | line 2",
                "samples = 2 | samples = 3 | truncated",
                "type = 12 | type = 1 | describes 4 bytes",
                "type = 12 | type = 6 | complex",
                "interleave = bsq | '' | interleave",
                "400.5 | 400,5 | 2 numbers",
                "410} | 410 | never closed",
                "order = 1 | order 1 | lacks its =",
                "lines = 1 | lines = 99999999999999 | truncated"
            })
    void aWrongHeaderIsNeverGuessedAt(String from, String to, String message) {
        assertThatThrownBy(() ->
                        open(CLEAN.replace(from, to), StandardCharsets.UTF_8).readAll())
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining(message);
    }
}
