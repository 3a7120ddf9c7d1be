package org.mrtf.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.api.internal.Glob;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.LazyArray;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Variable;
import org.mrtf.io.envi.EnviReader;

/** A recognised file and its variables. It chooses the array that the user means. */
final class OpenFile implements AutoCloseable {
    private static final int MOST_LISTED = 20;

    private final Input input;
    private final ReadOptions options;
    private final FileType type;
    private final List<Variable> variables;
    private final @Nullable Dataset whole;

    private OpenFile(Input input, ReadOptions options) throws IOException {
        this.input = input;
        this.options = options;
        Input content = options.raw().isEmpty() && isGzipped(input) ? gunzip(input) : input;
        this.type = FileType.of(content, options);
        ArrayReader reader = type.reader();
        Inventory inventory = reader instanceof DatasetReader named ? named.inventory(content) : null;
        List<Variable> all = inventory == null ? reader.variables(content, options) : inventory.variables();
        if (inventory == null && !options.skipped().isEmpty()) {
            throw new BadFile("it holds no named variables; leave out --skip");
        }
        this.whole = inventory == null
                ? null
                : inventory.dataset().without(options.skipped()).closing(input::close);
        List<Glob> skipped = options.skipped().stream().map(Glob::new).toList();
        this.variables = filter(all, variable -> skipped.stream().noneMatch(glob -> glob.matches(pathOf(variable))));
    }

    /** A variable's path in the dataset. The field s.cube of MATLAB is s/cube there. */
    private String pathOf(Variable variable) {
        boolean matlab = type == FileType.MATLAB_5 || type == FileType.MATLAB_73;
        return matlab ? variable.name().replace('.', '/') : variable.name();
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
            Variable.Array array = chosen().readable();
            ArraySource source;
            if (whole != null && whole.model() != Dataset.Model.ARRAYS) {
                source = whole.array(array.name());
            } else {
                Cells cells = array.loader().load();
                source = new LazyArray(input, array.info(), () -> cells);
            }
            return new ArrayView(source.info(), source.chunk(), source::read, input::close);
        });
    }

    /** The whole file, or the variable that the options name. The dataset takes over the duty to close the file. */
    Dataset dataset() {
        return input.closingOnFailure(() -> options.declareFillValues(withPrimary()));
    }

    private Dataset withPrimary() {
        boolean asked = options.variable().isPresent();
        if (whole != null && !asked) {
            try {
                input.attempt(() -> chosen().readable());
            } catch (MrtfException refusal) {
                if (whole.variables().isEmpty()
                        && (whole.model() == Dataset.Model.ARRAYS
                                || !whole.omissions().isEmpty())) {
                    throw refusal;
                }
                return whole.withoutPrimary(String.valueOf(refusal.getMessage()));
            }
        }
        Variable chosen = chosen();
        if (whole != null && whole.find(pathOf(chosen)).isPresent()) {
            return asked ? whole.select(pathOf(chosen.readable())) : whole.withPrimary(pathOf(chosen));
        }
        Variable.Array array = chosen.readable();
        DatasetVariable only = array.inDataset(Metadata.variableName(array.info()), input);
        return Dataset.of(Dataset.Model.ARRAYS, List.of(only))
                .withPrimary(only.path())
                .withOmissions(whole == null || asked ? List.of() : whole.omissions())
                .closing(input::close);
    }

    private Variable chosen() {
        return options.variable().map(this::named).orElseGet(() -> {
            List<Variable> candidates = candidates();
            if (candidates.size() != 1) {
                throw noLoneArray();
            }
            return candidates.get(0);
        });
    }

    private Variable named(String name) {
        String path = name.startsWith("/") ? name.substring(1) : name;
        List<Variable> matches = filter(variables, variable -> variable.name().equals(path));
        if (matches.isEmpty()) {
            matches = filter(variables, variable -> variable.name().endsWith("/" + path));
        }
        if (matches.isEmpty()) {
            // The path may lead through a link to a group.
            matches = filter(variables, variable -> variable.name().equals(targetOf(path)));
        }
        if (matches.stream().map(match -> targetOf(match.name())).distinct().count() > 1) {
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

    /** The path of the variable that a name leads to, which for a link is another. */
    private String targetOf(String name) {
        return whole == null || whole.model() == Dataset.Model.ARRAYS
                ? name
                : whole.find(name).map(DatasetVariable::path).orElse(name);
    }

    /** The variables that a user is likeliest to mean. A second name for a variable does not count as another. */
    private List<Variable> candidates() {
        List<Variable> distinct =
                filter(variables, variable -> targetOf(variable.name()).equals(variable.name()));
        int best = distinct.stream().mapToInt(Variable::prominence).max().orElse(0);
        return filter(distinct, variable -> variable.prominence() == best);
    }

    private BadFile noLoneArray() {
        List<Variable> candidates = candidates();
        return new BadFile(
                candidates.stream().noneMatch(Variable.Array.class::isInstance)
                        ? "it holds no array of real numbers" + (candidates.isEmpty() ? "" : ": " + list(candidates))
                        : "it holds several arrays; choose one with --var: " + list(candidates));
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
