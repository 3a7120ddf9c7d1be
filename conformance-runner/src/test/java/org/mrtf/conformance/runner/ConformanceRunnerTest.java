package org.mrtf.conformance.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.BaseFormats;
import org.mrtf.spec.vectors.Vector;

class ConformanceRunnerTest {
    private static final int CASES = Vector.all().size();

    @TempDir
    Path folder;

    /** The report on the cases whose names match. */
    private static String report(ConformanceRunner runner, String names, boolean conforms) {
        List<Vector> some = Vector.all().stream()
                .filter(vector -> vector.name().matches(names))
                .toList();
        StringJoiner report = new StringJoiner("\n");
        assertThat(runner.run(some, report::add)).as("%s", report).isEqualTo(conforms);
        return report.toString();
    }

    private Path listing(String text) throws IOException {
        return Files.writeString(folder.resolve("failures.txt"), text);
    }

    private static ConformanceRunner java() {
        return ConformanceRunner.of(FaultyImplementation.java(JavaImplementation.class));
    }

    @Test
    void javaPassesEveryCaseAndTheReportHasALineForEachRequirement() {
        String report = report(java(), ".*", true);
        assertThat(report).endsWith("Conforms: " + CASES + " passed").containsSubsequence("QUANT-2 ", "QUANT-10 ");
        Vector.all().stream()
                .flatMap(vector -> vector.requirements().stream())
                .distinct()
                .forEach(label -> assertThat(report).containsPattern("(?m)^" + label + " +\\d+ passed$"));
    }

    @Test
    void skippingChecksumsBreaksTheirRequirement() {
        assertThat(report(FaultyImplementation.SKIPS_CHECKSUMS.runner(), "checksum-.*|walk|no-version", false))
                .containsPattern("checksum-header .* breaks FRAME-4: gave an array, where a refusal as corrupt was due")
                .containsPattern("checksum-tile .* breaks FRAME-4")
                .containsPattern("checksum-data .* breaks FRAME-4")
                .containsPattern("checksum-index .* breaks FRAME-4")
                .doesNotContain("breaks TENSOR", "breaks HEAD");
    }

    @Test
    void swappingTwoAxesBreaksTheFormulaOfTheFormat() {
        assertThat(report(FaultyImplementation.SWAPS_TWO_AXES.runner(), "lowrank|png", false))
                .containsPattern("lowrank .* breaks FORMAT-3: gave .* for cell 1 in row-major order, not ")
                .containsPattern("(?m)^refuse +\\d+ passed$");
    }

    @Test
    void wrongWritingAndArithmeticAreCaughtAndOnlyOptionalGroupsMayBeLeftOut() {
        assertThat(report(
                        FaultyImplementation.CUTS_CORNERS.runner(),
                        "(add|norm|ext)-tt|write-rounds-to-f32|write-metadata|cp-f32",
                        false))
                .containsPattern("add-tt .* breaks ARITH-1: gave ")
                .containsPattern("norm-tt .* breaks ARITH-2: gave a file, where a number was due")
                .containsPattern(
                        "write-rounds-to-f32 .* breaks WRITE-1: did not write the parts that it was given as f32")
                .containsPattern("write-metadata .* breaks WRITE-2: gave other axis names")
                .containsPattern("cp-f32 .* breaks FORMAT-5: does not support it \\(no f32\\)")
                .containsPattern("(?m)^EXT-1 +\\d+ not offered$");
    }

    @Test
    void theRunGoesOnAfterAHangADeathAndRubbish() {
        assertThat(report(
                        FaultyImplementation.BREAKS_DOWN.runner().withTimeout(Duration.ofSeconds(6)),
                        "walk|metadata|scalar|deep|tiles",
                        false))
                .containsPattern("metadata .* breaks PIPE-1: did not answer within 6.0 s")
                .containsPattern("scalar .* breaks HEAD-6: exited with status 139 \\(segmentation fault\\)")
                .containsPattern("deep .* breaks PIPE-1: printed something that is not a response")
                .endsWith("2 passed, 3 FAILED");
    }

    @ParameterizedTest
    @DisabledOnOs(OS.WINDOWS)
    @CsvSource(
            delimiter = '|',
            value = {
                "cat | 30 | echoed the request",
                "yes | 30 | printed something that is not a response",
                "cat /dev/zero | 30 | ",
                "exit 3 | 30 | exited with status 3",
                "exec >&-; sleep 600 | 30 | closed its output",
                "sleep 600; true | 1 | did not answer within 1.0 s"
            })
    void aProgramThatDoesNotSpeakTheProtocolIsToldSoAndEnded(String script, int seconds, String reason) {
        String report = report(
                ConformanceRunner.of(List.of("sh", "-c", script)).withTimeout(Duration.ofSeconds(seconds)),
                ".*",
                false);
        if (reason == null) {
            assertThat(report).contains("gave no result").endsWith(CASES + " FAILED");
        } else {
            assertThat(report)
                    .contains("breaks PIPE-1: " + reason)
                    .endsWith((CASES - 2) + " not run since it does not answer");
        }
        ProcessHandle.current()
                .descendants()
                .forEach(left -> assertThat(left.onExit()).succeedsWithin(Duration.ofSeconds(20)));
    }

    @Test
    void aKnownFailureThatPassesFailsTheRun() {
        Report report = new Report(Set.of("walk"));
        report.passed(new Case(Vector.all().get(0), BaseFormats.installed()), true);
        List<String> lines = new ArrayList<>();
        assertThat(report.print(lines::add, 0)).isFalse();
        assertThat(lines).anyMatch(line -> line.matches(" *walk .* does not fail; remove it"));
    }

    @Test
    void knownFailuresAreAllowed() throws IOException {
        Path known = listing(
                "# No CRC yet.\r\nchecksum-header\nchecksum-tile  # the message\n\nchecksum-data\nchecksum-index\ndamaged-tile\n");
        assertThat(report(
                        FaultyImplementation.SKIPS_CHECKSUMS.runner().withKnownFailures(known),
                        "checksum-.*|damaged-tile|walk",
                        true))
                .endsWith("Conforms: 1 passed, 5 known to fail");
    }

    @Test
    void anUnknownCaseAMissingListAndAMissingProgramAreNamed() throws IOException {
        Path known = listing("FRAME-4");
        assertThatThrownBy(() -> java().withKnownFailures(known))
                .hasMessageContaining("'FRAME-4', which is not a case");
        assertThatThrownBy(() -> java().withKnownFailures(folder.resolve("none")))
                .hasMessageContaining("cannot read");
        assertThatThrownBy(() -> report(ConformanceRunner.of(List.of("./no-such-program")), ".*", false))
                .hasMessageContaining("cannot start ./no-such-program");
    }
}
