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
import org.mrtf.io.core.PlainText;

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

    /** A field's key and value as they were typed. */
    private record Field(String key, String typed, int line) {
        String value() {
            return typed.replaceFirst("^\"(.*)\"$", "$1");
        }
    }

    private final Map<String, Field> fields = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();

    static boolean recognizes(Input input) throws IOException {
        String head = PlainText.head(input).replace('\u00a0', ' ');
        return Pattern.compile("(?i)\\A(\\s*+[;#].*+)*+\\s*+ENVI\\b[^=]*+=")
                .matcher(head)
                .find();
    }

    EnviHeader(Input input) throws IOException {
        List<String> lines = PlainText.read(input)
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
            String spelled = line.substring(0, equals).strip();
            String key = normal(spelled);
            StringBuilder value = new StringBuilder(line.substring(equals + 1).strip());
            if (value.isEmpty() && next < lines.size() && lines.get(next).startsWith("{")) {
                value.append(lines.get(next++));
            }
            for (boolean open = value.indexOf("{") == 0 && value.indexOf("}") < 0; open; ) {
                if (next == lines.size() || startsField(lines.get(next))) {
                    throw new BadFile("the { on line " + number + " of the ENVI header is never closed; add its }");
                }
                String more = lines.get(next++);
                if (!more.startsWith(";") && !more.isEmpty()) {
                    value.append('\n').append(more);
                    open = !more.contains("}");
                }
            }
            Field earlier = fields.put(key, new Field(spelled, value.toString(), number));
            if (earlier != null && !earlier.typed().contentEquals(value) && !key.equals("description")) {
                throw new BadFile("lines " + earlier.line() + " and " + number + " of the ENVI header disagree on "
                        + BadFile.quote(key) + "; delete one");
            }
        }
    }

    /** A key in the one spelling that stands for all of its own. */
    static String normal(String key) {
        return key.toLowerCase(Locale.ROOT).replaceAll("[\\s_]+", " ");
    }

    static boolean startsField(String line) {
        return line.matches("[\\w ]+=\\s*\\{.*");
    }

    /** The items of a value in braces, and of any other none. */
    static List<String> items(String value) {
        return value.startsWith("{") && value.indexOf('}') == value.length() - 1
                ? Arrays.stream(value.substring(1, value.length() - 1).split(",", -1))
                        .map(String::strip)
                        .toList()
                : List.of();
    }

    private static boolean isComment(String line) {
        return line.startsWith(";") || line.startsWith("#");
    }

    /** A value without its braces, quotes or trailing comment. */
    Optional<String> text(String key) {
        Optional<String> text = peek(key);
        text.ifPresent(present -> used.add(key));
        return text;
    }

    /** The same for a field that stays among the {@link #rest}. */
    Optional<String> peek(String key) {
        return Optional.ofNullable(fields.get(key))
                .map(field -> field.value().startsWith("{") && field.value().contains("}")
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

    /** Takes a field from among the {@link #rest}. */
    void consume(String key) {
        used.add(key);
    }

    /** A list with one number for each band, which stays among the {@link #rest}. */
    Optional<double[]> perBand(String key, long bands) {
        return peek(key).map(value -> {
            String[] items = value.strip().split("\\s*,\\s*|\\s+", 0);
            if (items.length != bands
                    || !Arrays.stream(items)
                            .allMatch(
                                    item -> item.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?|(?i)nan"))) {
                throw invalid(key, bands + " numbers, one for each band, with decimal points and commas between them");
            }
            return Arrays.stream(items)
                    .mapToDouble(item -> item.equalsIgnoreCase("nan") ? Double.NaN : Double.parseDouble(item))
                    .toArray();
        });
    }

    /** The fields that nothing has asked for, as they were typed. */
    Map<String, String> rest() {
        Map<String, String> rest = new TreeMap<>();
        fields.forEach((key, field) -> {
            if (!used.contains(key)) {
                rest.put(field.key(), field.typed());
            }
        });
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
