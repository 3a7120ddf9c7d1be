package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ArrayFiles;

/** Runs the examples of the manual's library page. */
class LibraryPageTest {
    @Test
    void theExamplesRun(@TempDir Path folder) throws Exception {
        ArrayFiles.write(
                SampleArrays.source(SampleArrays.waves(Shape.of(16, 32, 24), 0.01, 1), ValueType.FLOAT32),
                folder.resolve("cube.npy"));

        ManualPage.run("library.md", folder, "null");
        try (MrtfFile cube = MrtfFile.open(folder.resolve("cube.mrtf"));
                MrtfFile twice = MrtfFile.open(folder.resolve("sum.mrtf"))) {
            assertThat(twice.norm()).isCloseTo(2 * cube.norm(), withinPercentage(1));
        }
    }
}
