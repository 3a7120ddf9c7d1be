package org.mrtf.codec.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Limits;
import org.mrtf.codec.MrtfDatasetReader;
import org.mrtf.codec.MrtfReader;
import org.mrtf.spec.proto.Schema;
import org.mrtf.spec.vectors.Vector;

/** Runs Jazzer from the vectors: briefly and with a fixed seed, or for {@code -Dmrtf.fuzz.seconds} with a new one. */
class FuzzTest {
    private static final Integer SECONDS = Integer.getInteger("mrtf.fuzz.seconds");
    private static final int QUICK_RUNS = 2000;

    @Test
    void anOutlineGivesItsFileBack() throws IOException {
        for (String name : List.of("walk.mrtf", "tt.mrtf", "patches.mrtf", "quantized-slabs.mrtf")) {
            assertThat(Outline.toFile(Outline.of(Vector.bytes(name)))).as(name).isEqualTo(Vector.bytes(name));
        }
        byte[] dataset = Vector.bytes("dataset-primary.mrtf");
        assertThat(Outline.toFile(Outline.ofDataset(dataset))).isEqualTo(dataset);
    }

    @Test
    void theDecoderThrowsOnlyItsOwnExceptions(@TempDir Path corpus) throws IOException, InterruptedException {
        seed(corpus);
        Path findings = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
        Path log = findings.resolve("log");
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:MaxDirectMemorySize=64m",
                        "-XX:+UseSerialGC",
                        "-XX:ActiveProcessorCount=1",
                        "-XX:TieredStopAtLevel=" + (SECONDS == null ? 1 : 4),
                        "-XX:-OmitStackTraceInFastThrow",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + DecoderTarget.class.getName(),
                        "--instrumentation_includes=org.mrtf.**",
                        "--instrumentation_excludes=org.mrtf.codec.fuzz.**",
                        // The sanitizers look for injections and the like, which a decoder of numbers cannot have.
                        "--custom_hook_includes=none",
                        "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.RegexRoadblocks",
                        // Tracing every comparison would slow the entropy decoders.
                        "--trace=cov",
                        "-dict=" + Files.write(findings.resolve("dictionary"), dictionary()),
                        "-max_len=4096",
                        "-timeout=300",
                        "-print_final_stats=1",
                        SECONDS == null ? "-seed=1" : "-seed=0",
                        SECONDS == null ? "-runs=" + QUICK_RUNS : "-max_total_time=" + SECONDS,
                        corpus.toString())
                .directory(findings.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = jazzer.waitFor();
            String said = Files.readString(log, StandardCharsets.ISO_8859_1);
            assertThat(status)
                    .as(
                            "Jazzer's status; its findings are in %s%n%s",
                            findings, said.substring(Math.max(0, said.length() - 4000)))
                    .isZero();
            assertThat(said).containsPattern("Done \\d{4,} runs");
        } finally {
            jazzer.destroyForcibly();
        }
    }

    /** Varints around the powers of two where sums and casts overflow, which mutating bytes would seldom make. */
    private static List<String> dictionary() {
        List<String> words = new ArrayList<>();
        for (int power : new int[] {7, 8, 14, 16, 21, 28, 30, 31, 32, 33, 48, 53, 61, 62, 63}) {
            for (long number : new long[] {(1L << power) - 2, (1L << power) - 1, 1L << power, -(1L << power), -1, -2}) {
                ByteString field =
                        Schema.Direct.newBuilder().setLength(number).build().toByteString();
                words.add('"'
                        + HexFormat.of()
                                .withPrefix("\\x")
                                .formatHex(field.substring(1).toByteArray())
                        + '"');
            }
        }
        return words.stream().distinct().toList();
    }

    private static void seed(Path corpus) throws IOException {
        for (String name : Vector.all().stream().map(Vector::file).distinct().toList()) {
            Files.write(corpus.resolve(name), outlineIfFramed(Vector.bytes(name)));
        }
    }

    private static byte[] outlineIfFramed(byte[] file) {
        try (MrtfDatasetReader reader = MrtfDatasetReader.open(file, Limits.defaults())) {
            if (reader.hasCatalogue()) {
                return Outline.ofDataset(file);
            }
            MrtfReader.open(file, Limits.defaults()).close();
            return Outline.of(file);
        } catch (CodecException | IOException notFramed) {
            return file;
        }
    }
}
