package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of the manual's page on functions, and checks what the page says of them. */
class FunctionsPageTest {
    @Test
    void theExamplesRun(@TempDir Path folder) throws Exception {
        double[] found = (double[]) ManualPage.run(
                "functions.md",
                folder,
                "new double[] {meanSquare, levels.grid().depth(), levels.numbers(), peak.tensor().entry(40, 200, 90)}");

        assertThat(found[0]).isCloseTo(meanSquare(), withinPercentage(0.5));
        assertThat(found[1]).isPositive();
        assertThat(found[2]).as("fewer numbers than a plain train of rank 1").isLessThan(6 * 256);
        assertThat(found[3]).isCloseTo(1, withinPercentage(1e-3));
        assertThat(Files.size(folder.resolve("square.mrtf"))).isLessThan(20_000);
        try (MrtfFile file = MrtfFile.open(folder.resolve("square.mrtf"))) {
            assertThat(file.tensor().entry(100, 150, 120, 130, 90, 175)).isCloseTo(1 / 16.0, withinPercentage(8));
        }
    }

    /** The function depends on the sum of the indices alone, whose distribution is a convolution. */
    private static double meanSquare() {
        double[] shares = {1};
        for (int mode = 0; mode < 6; mode++) {
            double[] before = shares;
            shares = new double[before.length + 255];
            Arrays.setAll(
                    shares,
                    sum -> Arrays.stream(before, Math.max(0, sum - 255), Math.min(before.length, sum + 1))
                                    .sum()
                            / 256);
        }
        double mean = 0;
        for (int sum = 0; sum < shares.length; sum++) {
            mean += shares[sum] / Math.pow(1 + sum / 255.0, 2);
        }
        return mean;
    }
}
