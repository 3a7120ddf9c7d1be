package org.mrtf.compressor.dataset;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayDescriber;
import org.mrtf.api.internal.Glob;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.settings.VariableTarget;

/** Chooses the target of each variable of a dataset, and the options that fit it. */
final class VariableSettings {
    private final Settings settings;
    private final Dataset dataset;
    private final ExactVariables exact;
    private final Map<String, Target> named = new HashMap<>();
    private final Set<Target> sliced = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();

    VariableSettings(Settings settings, Dataset dataset) {
        this.settings = settings;
        this.dataset = dataset;
        this.exact = new ExactVariables(dataset);
        List<String> paths =
                dataset.variables().stream().map(DatasetVariable::path).toList();
        for (VariableTarget given : settings.get(Option.VARIABLE_TARGETS).orElse(List.of())) {
            List<String> matches = new Glob(given.pattern()).requireMatches(paths);
            matches.forEach(path -> named.put(path, given.target()));
            if (!given.target().equals(DatasetJob.LOSSLESS)
                    && matches.stream()
                            .map(dataset::variable)
                            .noneMatch(variable -> variable.type().isNumber())) {
                warnings.add("'" + given.pattern() + "' matches no variable of numbers, so its target has no effect");
            }
        }
        dataset.variables().stream()
                .filter(variable -> !isExact(variable) && hasSliceMode(variable))
                .map(this::given)
                .forEach(sliced::add);
        if (!settings.target().equals(DatasetJob.LOSSLESS)
                && named.isEmpty()
                && dataset.variables().stream().allMatch(this::isExact)) {
            warnings.add(
                    "every variable is of a kind that is stored exactly, such as integers or coordinates; name one with --for to give it a target");
        }
    }

    List<String> warnings() {
        return warnings;
    }

    private boolean isPrimary(DatasetVariable variable) {
        return dataset.primary().filter(variable::equals).isPresent();
    }

    private boolean isAskedFor(DatasetVariable variable) {
        return isPrimary(variable) || named.containsKey(variable.path());
    }

    private boolean isExact(DatasetVariable variable) {
        return !variable.type().isNumber()
                || (!isAskedFor(variable) && exact.reason(variable).isPresent());
    }

    private Target given(DatasetVariable variable) {
        return named.getOrDefault(variable.path(), settings.target());
    }

    /** A target in each slice holds for the whole of a variable that lacks the mode, provided that another has it. */
    private Target fitted(DatasetVariable variable) {
        Target target = given(variable);
        if (!sliced.contains(target) || hasSliceMode(variable)) {
            return target;
        }
        return target.keepsZeros() ? target.alone().keepingZeros() : target.alone();
    }

    private boolean hasSliceMode(DatasetVariable variable) {
        return given(variable)
                .sliceMode()
                .filter(mode -> IntStream.range(0, variable.sizes().size())
                        .anyMatch(own -> mode.equals(Integer.toString(own))
                                || mode.equals(ArrayDescriber.axisName(variable, own))))
                .isPresent();
    }

    Settings of(DatasetVariable variable) {
        if (isExact(variable)) {
            return settings.forExactValues();
        }
        Settings own = settings.withTarget(fitted(variable));
        if (isPrimary(variable)) {
            return own;
        }
        // A list with an entry for each mode is meant for the variables that have so many.
        for (Option<? extends List<?>> option : List.of(Option.TILE, Option.BATCH, Option.EXT)) {
            int sizes = own.get(option).map(List::size).orElse(1);
            own = sizes == 1 || sizes == variable.sizes().size() ? own : own.without(option);
        }
        return own;
    }

    /**
     * Whether a variable that cannot meet its settings is stored exactly. That is right where they were meant for the
     * primary array, and where a ratio leaves a short variable no room for its header.
     */
    boolean mayFallBack(DatasetVariable variable) {
        return !isAskedFor(variable)
                && !isExact(variable)
                && (dataset.primary().isPresent() || settings.target().kind() == Target.Kind.RATIO);
    }
}
