package org.mrtf.compressor.dataset;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.internal.CfReferences;

/** Tells which variables of a dataset are stored exactly unless they are named, since any error would change their meaning. */
public final class ExactVariables {
    /** Fewer values than this save too little to be worth an error. */
    private static final int SMALL = 1000;

    private static final List<String> FLAGS = List.of("flag_values", "flag_masks", "flag_meanings");

    private final Map<String, String> reasons = new HashMap<>();

    public ExactVariables(Dataset dataset) {
        Set<String> geometry = CfReferences.geometry(dataset);
        List<DatasetVariable> data = new ArrayList<>();
        for (DatasetVariable variable : dataset.variables()) {
            if (!variable.type().isNumber()) {
                reasons.put(variable.path(), variable.type().toString());
            } else if (geometry.contains(variable.path())) {
                reasons.put(variable.path(), "coordinates");
            } else if (isFlags(variable)) {
                reasons.put(variable.path(), "flags");
            } else {
                data.add(variable);
            }
        }
        long least = Math.min(
                SMALL, data.stream().mapToLong(DatasetVariable::count).max().orElse(0));
        boolean several =
                data.stream().filter(variable -> variable.count() >= least).count() > 1;
        for (DatasetVariable variable : data) {
            if (variable.count() < least) {
                reasons.put(variable.path(), "small");
            } else if (several && variable.count() > 0 && isUnpackedIntegers(variable)) {
                reasons.put(variable.path(), "integers");
            }
        }
    }

    static boolean isFlags(DatasetVariable variable) {
        return variable.type() instanceof ElementType.Enumeration
                || variable.type().cellType() == ValueType.BOOL
                || FLAGS.stream().anyMatch(variable.attributes()::containsKey);
    }

    private static boolean isUnpackedIntegers(DatasetVariable variable) {
        if (variable.type().cellType().isFloat()) {
            return false;
        }
        try (ArraySource array = variable.open()) {
            return !array.info().isPacked();
        }
    }

    /** A word for why a variable is exact, if it is. */
    public Optional<String> reason(DatasetVariable variable) {
        return Optional.ofNullable(reasons.get(variable.path()));
    }
}
