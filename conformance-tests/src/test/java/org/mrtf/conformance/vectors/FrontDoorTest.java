package org.mrtf.conformance.vectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.MrtfReader;
import org.mrtf.compressor.MrtfFile;

/** The runner checks the codec. Users come through {@link MrtfFile}, which must agree with it on every vector. */
class FrontDoorTest {
    private static final Path VECTORS = Path.of("../spec/src/main/resources/org/mrtf/spec/vectors");

    private static List<Path> readWhole(boolean valid) throws IOException {
        List<Path> files = Files.readAllLines(VECTORS.resolve("cases.tsv")).stream()
                .map(line -> line.split("\t", -1))
                .filter(columns -> columns[2].equals("read") && columns[3].endsWith(".npy") == valid)
                .map(columns -> VECTORS.resolve(columns[1]))
                .toList();
        assertThat(files).hasSizeGreaterThan(50);
        return files;
    }

    @Test
    void aValidFileIsDescribedVerifiedAndRead() throws IOException {
        assertThat(readWhole(true)).allSatisfy(path -> {
            try (MrtfFile file = MrtfFile.open(path);
                    MrtfReader reader = MrtfReader.open(path)) {
                if (path.getFileName().toString().startsWith("dataset")) {
                    assertThat(file.summary().bytes()).isLessThan(Files.size(path));
                } else {
                    assertThat(file.summary().bytes()).isEqualTo(Files.size(path));
                }
                file.verify(Progress.NONE);
                TypedArray expected =
                        reader.read(Region.all(reader.header().info().shape()), BaseFormats.installed());
                assertThat(file.read(Region.all(file.info().shape())).bytes()).isEqualTo(expected.bytes());
            }
        });
    }

    @Test
    void anInvalidFileGivesNoValues() throws IOException {
        assertThat(readWhole(false))
                .allSatisfy(path -> assertThatThrownBy(() -> {
                            try (MrtfFile file = MrtfFile.open(path)) {
                                file.verify(Progress.NONE);
                                file.read(Region.all(file.info().shape()));
                            }
                        })
                        .isInstanceOf(MrtfException.class)
                        .hasMessageMatching(".*(the file (is|was)|not an MRTF file|is not installed).*"));
    }
}
