package org.mrtf.io.envi;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Text;

/** The fields of an ENVI header: lines of {@code key = value}, where a value in braces may span lines. */
final class EnviHeader {
    static final Map<Integer, ValueType> TYPES = Map.of(
            1,
            ValueType.UINT8,
            2,
            ValueType.INT16,
            3,
            ValueType.INT32,
            4,
            ValueType.FLOAT32,
            5,
            ValueType.FLOAT64,
            12,
            ValueType.UINT16,
            13,
            ValueType.UINT32,
            14,
            ValueType.INT64,
            15,
            ValueType.UINT64);

    /** How each interleave nests lines (0), samples (1) and bands (2), slowest first. */
    static final Map<String, int[]> NESTINGS =
            Map.of("bip", new int[] {0, 1, 2}, "bil", new int[] {0, 2, 1}, "bsq", new int[] {2, 0, 1});

    /** The prefix of the attributes that keep a header's other fields as they were typed. */
    static final String PREFIX = "envi.";

    private record Field(String value, int line) {}

    private final Map<String, Field> fields = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();

    static boolean recognizes(Input input) throws IOException {
        String head = Text.head(input).replace('\u00a0', ' ');
        return Pattern.compile("(?i)\\A(\\s*+[;#].*+)*+\\s*+ENVI\\b[^=]*+=")
                .matcher(head)
                .find();
    }

    EnviHeader(Input input) throws IOException {
        List<String> lines = Text.read(input)
                .replace('\u00a0', ' ')
                .lines()
                .map(String::strip)
                .toList();
        int next = 0;
        while (next < lines.size()) {
            String line = lines.get(next++);
            int number = next;
            int equals = line.indexOf('=');
            if (isComment(line) || equals < 0) {
                if (line.matches("(?i)(byte order|header offset|data ignore value)\\b.*")) {
                    throw new BadFile("line " + number + " of the ENVI header lacks its =; add it");
                }
                continue;
            }
            String key =
                    line.substring(0, equals).strip().toLowerCase(Locale.ROOT).replaceAll("[\\s_]+", " ");
            StringBuilder value =
                    new StringBuilder(line.substring(equals + 1).strip().replaceFirst("^\"(.*)\"$", "$1"));
            if (value.isEmpty() && next < lines.size() && lines.get(next).startsWith("{")) {
                value.append(lines.get(next++));
            }
            for (boolean open = value.indexOf("{") == 0 && value.indexOf("}") < 0; open; ) {
                if (next == lines.size() || lines.get(next).matches("[\\w ]+=\\s*\\{.*")) {
                    throw new BadFile("the { on line " + number + " of the ENVI header is never closed; add its }");
                }
                String more = lines.get(next++);
                if (!more.startsWith(";") && !more.isEmpty()) {
                    value.append('\n').append(more);
                    open = !more.contains("}");
                }
            }
            Field earlier = fields.put(key, new Field(value.toString(), number));
            if (earlier != null && !earlier.value().contentEquals(value) && !key.equals("description")) {
                throw new BadFile("lines " + earlier.line() + " and " + number + " of the ENVI header disagree on "
                        + BadFile.quote(key) + "; delete one");
            }
        }
    }

    private static boolean isComment(String line) {
        return line.startsWith(";") || line.startsWith("#");
    }

    /** A value without its braces, quotes or trailing comment. */
    Optional<String> text(String key) {
        used.add(key);
        return Optional.ofNullable(fields.get(key))
                .map(field -> field.value().startsWith("{")
                        ? field.value().substring(1, field.value().indexOf('}'))
                        : field.value().replaceFirst("(;|\\s#).*", ""))
                .map(value -> value.strip().replaceAll("^[\"']|[\"']$", "").replace('\u2212', '-'))
                .filter(value -> !value.isEmpty());
    }

    Optional<Long> integer(String key, long least) {
        return text(key).map(value -> {
            if (!value.matches("\\+?\\d{1,15}(\\.0{1,2})?") || (long) Double.parseDouble(value) < least) {
                throw invalid(key, "a whole number from " + least + " up");
            }
            return (long) Double.parseDouble(value);
        });
    }

    long required(String key) {
        return integer(key, 1).orElseThrow(() -> missing(key));
    }

    /** A list with one number for each band. */
    Optional<double[]> perBand(String key, long bands) {
        return text(key).map(value -> {
            String[] items = value.strip().split("\\s*,\\s*|\\s+", 0);
            if (items.length != bands
                    || !Arrays.stream(items)
                            .allMatch(item -> item.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?|NaN"))) {
                throw invalid(key, bands + " numbers, one for each band, with decimal points and commas between them");
            }
            return Arrays.stream(items).mapToDouble(Double::parseDouble).toArray();
        });
    }

    /** The fields that nothing has asked for. */
    Map<String, String> rest() {
        Map<String, String> rest = new TreeMap<>();
        fields.forEach((key, field) -> rest.put(key, field.value()));
        rest.keySet().removeAll(used);
        return rest;
    }

    BadFile invalid(String key, String expected) {
        Field field = Objects.requireNonNull(fields.get(key));
        return new BadFile("line " + field.line() + " of the ENVI header gives " + key + " as "
                + BadFile.quote(field.value()) + "; it must be " + expected);
    }

    static BadFile missing(String key) {
        return new BadFile("the ENVI header has no line '" + key + " = ...'; add it");
    }
}
