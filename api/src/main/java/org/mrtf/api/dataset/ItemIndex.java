package org.mrtf.api.dataset;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;

/** The items of a dataset, checked to form a tree, and found by path. */
final class ItemIndex {
    /** HDF5's own limit on the links in one path. */
    private static final int MOST_LINKS = 16;

    private static final int MOST_NAMES = 256;

    private final List<DatasetItem> items = new ArrayList<>();
    private final Map<String, DatasetItem> named = new HashMap<>();
    private final Map<String, Dimension> dimensions = new HashMap<>();

    ItemIndex(List<? extends DatasetItem> given) {
        boolean rooted = !given.isEmpty()
                && given.get(0) instanceof Group root
                && root.path().isEmpty();
        items.add(rooted ? given.get(0) : new Group("", Map.of()));
        named.put("", items.get(0));
        given.subList(rooted ? 1 : 0, given.size()).forEach(this::add);
        for (DatasetItem item : items) {
            if (item instanceof DatasetVariable variable) {
                requireDimensions(variable);
            }
        }
    }

    static boolean isLegal(String path) {
        String[] names = path.split("/", -1);
        return names.length <= MOST_NAMES
                && path.indexOf(0) < 0
                && Arrays.stream(names).noneMatch(name -> name.isEmpty() || name.equals(".") || name.equals(".."));
    }

    private void add(DatasetItem item) {
        if (!isLegal(item.path())) {
            throw new IllegalArgumentException("'" + item.path() + "' is not a legal path");
        }
        if (!named.containsKey(item.parent())) {
            add(new Group(item.parent(), Map.of()));
        }
        Object taken = item instanceof Dimension dimension
                ? dimensions.put(item.path(), dimension)
                : named.put(item.path(), item);
        if (taken != null || !(named.get(item.parent()) instanceof Group)) {
            throw new IllegalArgumentException("the path '" + item.path() + "' is taken");
        }
        items.add(item);
    }

    private void requireDimensions(DatasetVariable variable) {
        for (int mode = 0; mode < variable.dimensions().size(); mode++) {
            Dimension dimension = dimensions.get(variable.dimensions().get(mode));
            if (dimension == null || dimension.size() != variable.sizes().get(mode)) {
                throw new IllegalArgumentException("'" + variable.path() + "' does not fit its dimension '"
                        + variable.dimensions().get(mode) + "'");
            }
        }
    }

    List<DatasetItem> items() {
        return Collections.unmodifiableList(items);
    }

    Optional<Dimension> dimension(String path) {
        return Optional.ofNullable(dimensions.get(path));
    }

    /** The group, variable or link with exactly this path. */
    @Nullable
    DatasetItem get(String path) {
        return named.get(path);
    }

    @Nullable
    DatasetItem resolve(String path) {
        Deque<String> names = new ArrayDeque<>(Arrays.asList(path.split("/", -1)));
        DatasetItem current = items.get(0);
        for (int links = 0; current != null && !names.isEmpty(); ) {
            String name = names.remove();
            if (!name.isEmpty() && !name.equals(".")) {
                current = named.get(DatasetItem.pathOf(current.path(), name));
            }
            if (current instanceof Link link) {
                String[] target = link.target().split("/", -1);
                for (int i = target.length - 1; i >= 0; i--) {
                    names.push(target[i]);
                }
                current = ++links > MOST_LINKS ? null : named.get(link.target().startsWith("/") ? "" : link.parent());
            }
        }
        return current;
    }
}
