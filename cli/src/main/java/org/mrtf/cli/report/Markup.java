package org.mrtf.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.mrtf.cli.output.Formatting;

/** A piece of HTML. Whatever is put into a template is escaped unless it is markup itself, so a file's text stays text. */
final class Markup {
    static final Markup EMPTY = new Markup("");

    private final String html;

    private Markup(String html) {
        this.html = html;
    }

    /** A template with each {@code {}} replaced by the next value. */
    static Markup of(String template, Object... values) {
        String[] pieces = template.split("\\{}", -1);
        if (pieces.length != values.length + 1) {
            throw new IllegalArgumentException(values.length + " values do not fit " + template);
        }
        StringBuilder html = new StringBuilder(pieces[0]);
        for (int i = 0; i < values.length; i++) {
            html.append(values[i] instanceof Markup markup ? markup.html : escape(values[i].toString()))
                    .append(pieces[i + 1]);
        }
        return new Markup(html.toString());
    }

    static Markup join(List<Markup> pieces) {
        return new Markup(pieces.stream().map(Markup::toString).collect(Collectors.joining()));
    }

    /** A file that ships beside this class. */
    static Markup resource(String name) {
        try (InputStream stream = Objects.requireNonNull(Markup.class.getResourceAsStream(name), name)) {
            return new Markup(new String(stream.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String times(long[] sizes) {
        return Formatting.shortened(Formatting.joined(sizes, " \u00d7 "), 60);
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    @Override
    public String toString() {
        return html;
    }
}
