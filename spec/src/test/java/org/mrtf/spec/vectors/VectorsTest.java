package org.mrtf.spec.vectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mrtf.spec.proto.Protocol;

/** Holds the specification and its vectors to each other. */
class VectorsTest {
    private static final Path FOLDER = Path.of("src/main/resources/org/mrtf/spec/vectors");

    /** These say what a file must be, but no file breaks them alone, or none that a reader has to notice. */
    private static final Set<String> WITHOUT_REFUSAL = Set.of("VALUE-6", "MAP-5");

    private final String spec = Files.readString(Path.of("SPEC.md"));
    private final List<Vector> vectors = Vector.all();

    VectorsTest() throws IOException {}

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex, Pattern.MULTILINE | Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private List<String> requirements() {
        return matches("^\\*\\*([A-Z]+-\\d+)\\.\\*\\*", spec);
    }

    private static Set<String> cited(Stream<Vector> some) {
        return some.flatMap(vector -> vector.requirements().stream()).collect(Collectors.toCollection(TreeSet::new));
    }

    private static List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".mrtf") || name.endsWith(".npy"))
                    .toList();
        }
    }

    @Test
    void everyRequirementHasAVectorAndEveryLabelIsARequirement() {
        assertThat(requirements()).doesNotHaveDuplicates().containsExactlyInAnyOrderElementsOf(cited(vectors.stream()));
        assertThat(requirements()).containsAll(matches("\\b(?!CRC|UTF|SHA)([A-Z]{3,}-\\d+)\\b", spec));
    }

    @Test
    void everyRequirementOnAFileHasAnInvalidFile() {
        Set<String> musts = new TreeSet<>();
        for (String text : matches("^\\*\\*([A-Z]+-\\d+\\.\\*\\*.*?)(?=^\\*\\*[A-Z]+-\\d|^#)", spec)) {
            if (text.contains("must")) {
                musts.add(text.substring(0, text.indexOf('.')));
            }
        }
        musts.removeAll(WITHOUT_REFUSAL);
        assertThat(cited(vectors.stream().filter(Vector::isRefusal))).containsAll(musts);
        assertThat(musts).contains("FRAME-1", "CORRECT-1");
    }

    @Test
    void everyKindOfRefusalIsTheOnlyRightAnswerToSomeFile() {
        assertThat(vectors.stream()
                        .filter(Vector::isRefusal)
                        .map(vector -> vector.expected().replaceAll(":.*", "")))
                .containsAll(Arrays.stream(Protocol.Refusal.Kind.values())
                        .filter(kind -> kind != Protocol.Refusal.Kind.KIND_UNSPECIFIED
                                && kind != Protocol.Refusal.Kind.UNRECOGNIZED)
                        .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                        .toList());
    }

    @Test
    void theBytesAreFrozen() throws IOException, NoSuchAlgorithmException {
        Map<String, String> pinned = new TreeMap<>();
        for (String line : Files.readAllLines(FOLDER.resolve("SHA256SUMS"))) {
            assertThat(pinned.put(line.substring(66), line.substring(0, 64)))
                    .as("an earlier sum in %s", line)
                    .isNull();
        }
        assertThat(pinned.keySet()).containsExactlyInAnyOrderElementsOf(files());
        for (String name : files()) {
            byte[] sum = MessageDigest.getInstance("SHA-256").digest(Vector.bytes(name));
            assertThat(HexFormat.of().formatHex(sum))
                    .as("%s is frozen; add another vector instead", name)
                    .isEqualTo(pinned.get(name));
        }
    }

    @Test
    void casesHaveTheirOwnNamesAndUseEveryFile() throws IOException {
        assertThat(vectors).extracting(Vector::name).doesNotHaveDuplicates();
        Set<String> used = new TreeSet<>();
        for (Vector vector : vectors) {
            used.add(vector.file());
            used.add(vector.options().getOrDefault("with", vector.file()));
            used.add(vector.isRefusal() ? vector.file() : vector.expected());
        }
        assertThat(used).containsExactlyInAnyOrderElementsOf(files());
    }

    @Test
    void theWalkThroughAFileShowsThatFile() {
        String walk = spec.substring(spec.indexOf("## 17. A file, byte by byte"));
        byte[] file = Vector.bytes("walk.mrtf");
        int position = 0;
        for (String line : matches("```text\\n(.*?)```", walk).get(0).lines().toList()) {
            byte[] shown = HexFormat.ofDelimiter(" ").parseHex(line.substring(0, line.indexOf("  ")));
            assertThat(shown).as(line).isEqualTo(Arrays.copyOfRange(file, position, position + shown.length));
            for (String offset : matches("frame, at offset (\\d+)", line)) {
                assertThat(position).as(line).isEqualTo(Integer.parseInt(offset));
            }
            for (String length : matches("frame.*: (\\d+) bytes", line)) {
                assertThat(shown).as(line).containsExactly(Byte.parseByte(length));
            }
            position += shown.length;
        }
        assertThat(position).isEqualTo(file.length);
        assertThat(walk).contains("both rows of the array are (2, 2, 255)");
        assertThat(Vector.bytes("walk.npy")).endsWith(2, 2, -1, 2, 2, -1);
    }
}
