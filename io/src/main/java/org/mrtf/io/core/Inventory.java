package org.mrtf.io.core;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.Omission;

/** What a file holds, in two forms: as candidates for the one array that a user means, and as a whole dataset. */
public record Inventory(List<Variable> variables, Dataset dataset) {
    public Inventory withDataset(Dataset other) {
        return new Inventory(variables, other);
    }

    /** Collects the variables of a file whose arrays have only names. */
    public static final class Builder {
        private final Input input;
        private final List<Variable> variables = new ArrayList<>();
        private final List<DatasetItem> items = new ArrayList<>();
        private final List<Omission> omissions = new ArrayList<>();
        private final Set<String> paths = new HashSet<>();
        private final Set<String> groups = new HashSet<>();

        public Builder(Input input) {
            this.input = input;
        }

        /** Adds an array under a path, or something that a dataset cannot keep. */
        public void add(String path, Variable variable) {
            if (variable instanceof Variable.Array array) {
                add(variable, array.inDataset(path, input));
            } else {
                variables.add(variable);
                omit(new Omission(path, variable.summary(), true));
            }
        }

        /** Adds something, such as text, that a dataset keeps though it may be no array of numbers. */
        public void add(Variable variable, DatasetVariable kept) {
            variables.add(variable);
            List<String> above = Stream.iterate(kept.parent(), path -> !path.isEmpty(), DatasetItem::parentOf)
                    .toList();
            if (Dataset.isLegalPath(kept.path())
                    && !groups.contains(kept.path())
                    && above.stream().noneMatch(paths::contains)
                    && paths.add(kept.path())) {
                groups.addAll(above);
                items.add(kept);
            } else {
                omit(new Omission(kept.path(), "has a name that is taken, or is no plain path; rename it", true));
            }
        }

        public void omit(Omission omission) {
            omissions.add(omission);
        }

        public Inventory build() {
            return new Inventory(
                    variables, Dataset.of(Dataset.Model.ARRAYS, items).withOmissions(omissions));
        }
    }
}
