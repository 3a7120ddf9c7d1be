package org.mrtf.io.netcdf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.api.internal.CfReferences;
import org.mrtf.io.core.Metadata;

/** Sees the objects of an HDF5 file as the NetCDF library does: dimension scales become shared dimensions. */
public final class Netcdf4Decoding {
    static final String DIMENSION_ID = "_Netcdf4Dimid";
    static final String DIMENSION_IDS = "_Netcdf4Coordinates";

    /** Starts the stored name of a variable that has a dimension's name without being its coordinates. */
    static final String NOT_COORDINATE = "_nc4_non_coord_";

    private static final Set<String> HIDDEN = Set.of(DIMENSION_ID, DIMENSION_IDS, "_NCProperties", "_nc3_strict");

    private final Dataset stored;
    private final boolean converting;
    private final Map<String, Dimension> dimensions = new HashMap<>();
    private final TreeMap<Long, String> byId = new TreeMap<>();
    private final Map<String, List<String>> sharable = new HashMap<>();
    private final Map<String, List<String>> assigned = new HashMap<>();

    private Netcdf4Decoding(Dataset stored, boolean converting) {
        this.stored = stored;
        this.converting = converting;
    }

    /** Whether the NetCDF library, or one like it, wrote the file. */
    public static boolean recognizes(Dataset stored) {
        return !Collections.disjoint(HIDDEN, stored.attributes().keySet())
                || stored.variables().stream()
                        .anyMatch(variable -> CfReferences.isBareDimension(variable)
                                || !Collections.disjoint(
                                        HIDDEN, variable.attributes().keySet()));
    }

    /** The dataset that the NetCDF library reads from a file. */
    public static Dataset decode(Dataset stored) {
        return new Netcdf4Decoding(stored, false).dataset();
    }

    /** A dataset for writing as NetCDF. Labels name its dimensions, and no mode gets another's coordinates by chance. */
    static Dataset convert(Dataset stored) {
        return new Netcdf4Decoding(stored, true).dataset();
    }

    private Dataset dataset() {
        stored.variables().stream().filter(Netcdf4Decoding::isDimension).forEach(this::addScale);
        Map<String, List<DatasetItem>> members =
                stored.items().stream().skip(1).collect(Collectors.groupingBy(DatasetItem::parent));
        assign("", members);
        List<DatasetItem> items = new ArrayList<>();
        stored.items(Group.class).forEach(group -> items.add(new Group(group.path(), visible(group.attributes()))));
        byId.values().forEach(path -> items.add(dimension(path)));
        for (DatasetItem item : stored.items()) {
            if (item instanceof DatasetVariable variable && !isHidden(variable)) {
                items.add(decoded(variable));
            } else if (item instanceof Link) {
                items.add(item);
            }
        }
        return stored.withItems(Dataset.Model.NETCDF4, items);
    }

    private static boolean isDimension(DatasetVariable variable) {
        return CfReferences.isScale(variable)
                && (variable.sizes().size() == 1
                        || (variable.sizes().size() > 1 && variable.attributes().containsKey(DIMENSION_IDS)));
    }

    private static boolean isHidden(DatasetVariable variable) {
        return isDimension(variable) && CfReferences.isBareDimension(variable);
    }

    private static List<Long> ids(DatasetVariable variable, String attribute) {
        return Optional.ofNullable(variable.attributes().get(attribute)).flatMap(AttributeValue::numbers).stream()
                .flatMap(values -> IntStream.range(0, values.count()).mapToObj(values::bits))
                .toList();
    }

    private void addScale(DatasetVariable scale) {
        boolean unlimited = scale.storage().isUnlimited(0) || scale.sizes().get(0) == 0;
        long id = ids(scale, DIMENSION_ID).stream()
                .filter(given -> !byId.containsKey(given))
                .findFirst()
                .orElseGet(this::nextId);
        // An unlimited dimension is as long as the longest variable that has it.
        add(id, new Dimension(scale.path(), unlimited ? 0 : scale.sizes().get(0), unlimited), !converting);
    }

    private long nextId() {
        return byId.isEmpty() ? 0 : byId.lastKey() + 1;
    }

    private void add(long id, Dimension dimension, boolean shared) {
        byId.put(id, dimension.path());
        dimensions.put(dimension.path(), dimension);
        if (shared) {
            sharable.computeIfAbsent(dimension.parent(), group -> new ArrayList<>())
                    .add(dimension.path());
        }
    }

    private Dimension dimension(String path) {
        return Objects.requireNonNull(dimensions.get(path));
    }

    /** The library numbers the dimensions that it makes up in the groups below before those of a group itself. */
    private void assign(String group, Map<String, List<DatasetItem>> members) {
        List<DatasetItem> items = members.getOrDefault(group, List.of());
        items.stream().filter(Group.class::isInstance).forEach(inner -> assign(inner.path(), members));
        for (DatasetItem item : items) {
            if (item instanceof DatasetVariable variable && !isHidden(variable)) {
                List<String> paths = new ArrayList<>();
                for (int i = 0; i < variable.sizes().size(); i++) {
                    int mode = i;
                    Dimension found = attached(variable, mode).orElseGet(() -> madeUp(variable, mode, paths));
                    long size = Math.max(found.size(), variable.sizes().get(mode));
                    dimensions.put(found.path(), new Dimension(found.path(), size, found.unlimited()));
                    paths.add(found.path());
                }
                assigned.put(variable.path(), paths);
            }
        }
    }

    private Optional<Dimension> attached(DatasetVariable variable, int mode) {
        Stream<String> own = Stream.of(variable.path()).filter(path -> mode == 0 && isDimension(variable));
        Stream<String> numbered =
                ids(variable, DIMENSION_IDS).stream().skip(mode).limit(1).map(byId::get);
        long size = variable.sizes().get(mode);
        return Stream.of(own, variable.storage().scales(mode).stream(), numbered)
                .flatMap(paths -> paths)
                .filter(dimensions::containsKey)
                .map(this::dimension)
                .filter(dimension ->
                        dimension.parent().isEmpty() || variable.path().startsWith(dimension.parent() + "/"))
                .filter(dimension -> dimension.unlimited() || dimension.size() == size)
                .findFirst();
    }

    /** A dimension for a mode without a scale: one of the group's that fits and is still free, or else a new one. */
    private Dimension madeUp(DatasetVariable variable, int mode, List<String> taken) {
        long size = variable.sizes().get(mode);
        boolean unlimited = variable.storage().isUnlimited(mode) || size == 0;
        Predicate<Dimension> fits =
                other -> other.size() == size && other.unlimited() == unlimited && !taken.contains(other.path());
        Optional<String> label = Optional.ofNullable(variable.attributes().get(CfReferences.LABELS))
                .flatMap(labels -> labels.texts().stream().skip(mode).findFirst())
                .filter(text -> converting && !text.isBlank());
        if (label.isEmpty()) {
            Optional<Dimension> known = sharable.getOrDefault(variable.parent(), List.of()).stream()
                    .map(this::dimension)
                    .filter(fits)
                    .findFirst();
            if (known.isPresent()) {
                return known.get();
            }
        }
        String name = label.map(Metadata::legalName).orElse((converting ? "dim_" : "phony_dim_") + nextId());
        String path = DatasetItem.pathOf(variable.parent(), name);
        while (dimensions.containsKey(path) && !(label.isPresent() && fits.test(dimension(path)))) {
            path += "_";
        }
        if (!dimensions.containsKey(path)) {
            add(nextId(), new Dimension(path, size, unlimited), label.isEmpty());
        }
        return dimension(path);
    }

    private static Map<String, AttributeValue> visible(Map<String, AttributeValue> attributes) {
        Map<String, AttributeValue> visible = new LinkedHashMap<>(attributes);
        visible.keySet().removeAll(HIDDEN);
        return visible;
    }

    private DatasetVariable decoded(DatasetVariable variable) {
        Map<String, AttributeValue> attributes = visible(variable.attributes());
        if (CfReferences.isScale(variable)) {
            attributes.keySet().removeAll(List.of("CLASS", "NAME"));
        }
        if (converting) {
            attributes.remove(CfReferences.LABELS);
        }
        List<String> paths = Objects.requireNonNull(assigned.get(variable.path()));
        List<Long> sizes = paths.stream().map(path -> dimension(path).size()).toList();
        String name = variable.name().replaceFirst("^" + NOT_COORDINATE + "(?=.)", "");
        DatasetVariable plain = variable.withStorage(
                StorageProperties.NONE.withFillBits(variable.storage().fillBits()));
        return (sizes.equals(variable.sizes()) ? plain : UnwrittenRecords.padded(plain, sizes))
                .withPath(DatasetItem.pathOf(variable.parent(), name))
                .withAttributes(attributes)
                .withDimensions(paths);
    }

    /** The objects as HDF5 stores them, with the values, gaps and packing that they have in NetCDF. */
    public static Dataset withHiddenParts(Dataset netcdf, Dataset stored) {
        return stored.withOmissions(netcdf.omissions())
                .map(variable -> netcdf.find(variable.path())
                        .map(seen -> variable.withValues(seen::open))
                        .orElse(variable));
    }
}
