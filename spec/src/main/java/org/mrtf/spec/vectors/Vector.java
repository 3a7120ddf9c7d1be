package org.mrtf.spec.vectors;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * A line of {@code cases.tsv}, whose columns SPEC.md explains.
 *
 * @param tolerance none if the bits must be the same
 */
public record Vector(
        String name,
        String file,
        String task,
        Map<String, String> options,
        String expected,
        OptionalDouble tolerance,
        List<String> requirements,
        String about) {

    /** The cases stand in the order of their editions, and this is the last of the first edition. */
    private static final String LAST_OF_FIRST_EDITION = "empty-lowrank-cube";

    /** The cases that an implementation of an edition of the format must pass, in their order. */
    public static List<Vector> ofEdition(int edition) {
        List<Vector> all = all();
        return edition > 1
                ? all
                : all.subList(0, all.stream().map(Vector::name).toList().indexOf(LAST_OF_FIRST_EDITION) + 1);
    }

    /** All cases, in their order. */
    public static List<Vector> all() {
        return new String(bytes("cases.tsv"), StandardCharsets.UTF_8)
                .lines()
                .skip(1)
                .map(Vector::parse)
                .toList();
    }

    /** A file of the folder of vectors. */
    public static byte[] bytes(String name) {
        try (InputStream in = Vector.class.getResourceAsStream(name)) {
            return Objects.requireNonNull(in, name).readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Vector parse(String line) {
        String[] columns = line.split("\t", -1);
        String[] words = columns[2].split(" ", -1);
        Map<String, String> options = new TreeMap<>();
        for (int i = 1; i < words.length; i++) {
            String[] pair = words[i].split("=", 2);
            options.put(pair[0], pair[1]);
        }
        OptionalDouble tolerance =
                columns[4].equals("exact") ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(columns[4]));
        return new Vector(
                columns[0],
                columns[1],
                words[0],
                Map.copyOf(options),
                columns[3],
                tolerance,
                List.of(columns[5].split(" ", -1)),
                columns[6]);
    }

    /** Whether the file must be refused. */
    public boolean isRefusal() {
        return !expected.endsWith(".npy");
    }

    /** The value of an option that the task needs. */
    public String option(String key) {
        return Objects.requireNonNull(options.get(key), key);
    }
}
