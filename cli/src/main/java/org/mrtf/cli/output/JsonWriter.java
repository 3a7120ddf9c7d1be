package org.mrtf.cli.output;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists, numbers and text as JSON. A library for this alone would slow the start of {@code info}. */
public final class JsonWriter {
    private final StringBuilder text = new StringBuilder();

    private JsonWriter() {}

    /** One line of ASCII. JSON has no NaN or infinity, so they become null. */
    public static String of(Map<String, ?> object) {
        JsonWriter json = new JsonWriter();
        json.value(object);
        return json.text.toString();
    }

    private void value(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            enclose('{', map.entrySet(), '}');
        } else if (value instanceof Map.Entry<?, ?> entry) {
            value(entry.getKey());
            text.append(": ");
            value(entry.getValue());
        } else if (value instanceof List<?> list) {
            enclose('[', list, ']');
        } else if (value instanceof long[] numbers) {
            text.append(Arrays.toString(numbers));
        } else if (value instanceof int[] numbers) {
            text.append(Arrays.toString(numbers));
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            text.append("null");
        } else if (value == null || value instanceof Number || value instanceof Boolean) {
            text.append(value);
        } else {
            quote(value.toString());
        }
    }

    private void enclose(char open, Iterable<?> items, char close) {
        text.append(open);
        String separator = "";
        for (Object item : items) {
            text.append(separator);
            value(item);
            separator = ", ";
        }
        text.append(close);
    }

    private void quote(String string) {
        text.append('"');
        for (int i = 0; i < string.length(); i++) {
            char c = string.charAt(i);
            if (c == '"' || c == '\\') {
                text.append('\\').append(c);
            } else if (c < ' ' || c > '~') {
                text.append(Formatting.format("\\u%04x", (int) c));
            } else {
                text.append(c);
            }
        }
        text.append('"');
    }
}
