package org.mrtf.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;
import org.mrtf.io.envi.EnviReader;

/** A recognised file and its variables. It chooses the array that the user means. */
final class OpenFile implements AutoCloseable {
    private static final int MOST_LISTED = 20;

    private final Input input;
    private final ReadOptions options;
    private final FileType type;
    private final List<Variable> variables;

    private OpenFile(Input input, ReadOptions options) throws IOException {
        this.input = input;
        this.options = options;
        Input content = options.raw().isEmpty() && isGzipped(input) ? gunzip(input) : input;
        this.type = FileType.of(content, options);
        this.variables = type.reader().variables(content, options);
    }

    static OpenFile of(Input input, ReadOptions options) {
        return input.closingOnFailure(() -> new OpenFile(input, options));
    }

    private static boolean isGzipped(Input input) throws IOException {
        return input.peek(0, 3).equals("\37\213\10") && (input.name().endsWith(".gz") || !EnviReader.recognizes(input));
    }

    private static Input gunzip(Input input) throws IOException {
        try (InputStream stream = new GZIPInputStream(input.stream(0, input.size()), 1 << 16)) {
            return input.unpack(stream, Long.MAX_VALUE);
        }
    }

    FileType type() {
        return type;
    }

    List<Variable> variables() {
        return variables;
    }

    FileContents contents() {
        return input.attempt(() -> {
            Map<String, ArrayInfo> arrays = new LinkedHashMap<>();
            Map<String, String> unreadable = new LinkedHashMap<>();
            for (Variable variable :
                    options.variable().map(name -> List.of(named(name))).orElse(variables)) {
                if (variable instanceof Variable.Array array) {
                    arrays.put(array.name(), array.info());
                } else if (variable instanceof Variable.Unreadable other) {
                    unreadable.put(other.name(), other.reason());
                }
            }
            return new FileContents(type.title(), arrays, unreadable);
        });
    }

    /** The chosen array, which takes over the duty to close the file. */
    ArraySource array() {
        return input.closingOnFailure(() -> {
            Variable chosen = options.variable().map(this::named).orElseGet(this::obvious);
            Variable.Array array = chosen.readable();
            Cells cells = array.loader().load();
            return new ArraySource() {
                @Override
                public ArrayInfo info() {
                    return array.info();
                }

                @Override
                public TypedArray read(Region region) {
                    region.requireInside(info().shape());
                    return input.attempt(() -> cells.read(region));
                }

                @Override
                public void close() {
                    input.close();
                }
            };
        });
    }

    private Variable named(String name) {
        String path = name.startsWith("/") ? name.substring(1) : name;
        List<Variable> matches = filter(variables, variable -> variable.name().equals(path));
        if (matches.isEmpty()) {
            matches = filter(variables, variable -> variable.name().endsWith("/" + path));
        }
        if (matches.size() > 1) {
            throw new BadFile("several arrays are called '" + name + "'; choose one with --var: " + list(matches));
        }
        if (matches.isEmpty()) {
            throw new BadFile("it has no array '" + name + "'; "
                    + (variables.stream().allMatch(variable -> variable.name().isEmpty())
                            ? "leave out --var, since it holds no named ones"
                            : "choose one with --var: " + list(variables)));
        }
        return matches.get(0);
    }

    private Variable obvious() {
        int best = variables.stream().mapToInt(Variable::prominence).max().orElse(0);
        List<Variable> rivals = filter(variables, variable -> variable.prominence() == best);
        if (rivals.size() == 1) {
            return rivals.get(0);
        }
        if (rivals.stream().noneMatch(Variable.Array.class::isInstance)) {
            throw new BadFile("it holds no array of real numbers" + (rivals.isEmpty() ? "" : ": " + list(rivals)));
        }
        throw new BadFile("it holds several arrays; choose one with --var: " + list(rivals));
    }

    private static List<Variable> filter(List<Variable> all, Predicate<Variable> test) {
        return all.stream().filter(test).toList();
    }

    private static String list(List<Variable> listed) {
        return listed.stream()
                        .limit(MOST_LISTED)
                        .map(variable -> variable.name() + " (" + variable.summary() + ")")
                        .collect(Collectors.joining(", "))
                + (listed.size() > MOST_LISTED ? " and more, which mrtf info lists" : "");
    }

    @Override
    public void close() {
        input.close();
    }
}
