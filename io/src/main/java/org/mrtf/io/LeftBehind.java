package org.mrtf.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayDescriber;

/** Words what a file of another type does not get of a dataset. */
final class LeftBehind {
    private static final int MOST_NAMED = 5;

    private LeftBehind() {}

    /**
     * One line, or nothing if all is written.
     *
     * @param written which variables and links are written
     * @param described whether attributes and dimensions are
     */
    static Optional<String> describe(Dataset dataset, Path path, Predicate<DatasetItem> written, boolean described) {
        List<String> parts = new ArrayList<>();
        add(
                parts,
                "variable",
                dataset.variables().stream().filter(written.negate()).map(DatasetItem::path));
        add(
                parts,
                "link",
                dataset.items(Link.class).stream().filter(written.negate()).map(DatasetItem::path));
        if (!described) {

            Stream<Map<String, AttributeValue>> attributes = Stream.concat(
                    dataset.items(Group.class).stream().map(Group::attributes),
                    dataset.variables().stream().filter(written).map(DatasetVariable::attributes));
            add(
                    parts,
                    "attribute",
                    attributes
                            .flatMap(some -> some.keySet().stream())
                            .filter(ArrayDescriber.STRUCTURAL.asMatchPredicate().negate()));
            // Nobody expects bare names of dimensions in a plain array, so they alone are not worth a line.
            add(
                    parts,
                    "dimension",
                    dataset.items(Dimension.class).stream()
                            .filter(dimension -> !parts.isEmpty())
                            .map(DatasetItem::path));
        }
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of("left behind in writing " + path + ": " + String.join("; ", parts));
    }

    private static void add(List<String> parts, String kind, Stream<String> all) {
        List<String> names = all.distinct().toList();
        if (!names.isEmpty()) {
            parts.add("the " + kind + (names.size() > 1 ? "s " : " ")
                    + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                    + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : ""));
        }
    }
}
