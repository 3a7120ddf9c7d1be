package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.codec.Limits;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.MrtfDatasetReader;
import org.mrtf.io.DatasetFiles;

class MrtfDatasetTest {
    private static Dataset waves(int variables) {
        Map<String, ArraySource> arrays = new LinkedHashMap<>();
        for (int i = 0; i < variables; i++) {
            arrays.put(
                    "run/v" + i, SampleArrays.source(SampleArrays.waves(Shape.of(12, 10), 0.01, i), ValueType.FLOAT32));
        }
        return Dataset.of(arrays);
    }

    private static byte[] compress(Compressor compressor, Dataset dataset) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(compressor.compress(dataset, out).bytes()).isEqualTo(out.size());
        return out.toByteArray();
    }

    @Test
    void theExamplesOfTheManualRun(@TempDir Path folder) throws Exception {
        ManualPage.run("datasets.md", folder, "null");
        try (MrtfDataset file = MrtfDataset.open(folder.resolve("flow.mrtf"));
                Dataset original = DatasetFiles.open(folder.resolve("flow.nc"));
                Dataset corner = DatasetFiles.open(folder.resolve("corner.nc"))) {
            assertThat(file.verifyAgainst(original, Progress.NONE).get("p").maxError())
                    .isBetween(1.0, 5.0);
            assertThat(corner.variable("p").sizes()).containsExactly(5L, 25L);
        }
    }

    @Test
    void theBytesDoNotDependOnTheThreads() {
        Compressor compressor = Compressor.to(Target.error(0.05));
        assertThat(compress(compressor.withThreads(3), waves(7)))
                .isEqualTo(compress(compressor.withThreads(1), waves(7)));
    }

    @Test
    void aVariableTooShortForTheRatioIsStoredExactly() {
        DatasetSummary summary = Compressor.to(Target.ratio(50)).compress(waves(2), OutputStream.nullOutputStream());
        assertThat(summary.variable("v1").flatMap(Summary::target)).contains(Target.maxError(0));
        assertThat(summary.warnings()).hasSize(2).allMatch(warning -> warning.contains("stored exactly"));
    }

    @Test
    void theItemsAreLimited() {
        byte[] file = compress(Compressor.to(Target.maxError(0)), waves(3));
        assertThat(MrtfDatasetReader.open(file, Limits.defaults().with(Limit.ITEMS, 5))
                        .description()
                        .variables())
                .hasSize(3);
        assertThatThrownBy(() -> MrtfDatasetReader.open(file, Limits.defaults().with(Limit.ITEMS, 4)))
                .hasMessageContaining("5 items");
    }
}
