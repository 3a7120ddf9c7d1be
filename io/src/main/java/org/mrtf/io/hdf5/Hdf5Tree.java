package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.Omission;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;
import org.mrtf.io.hdf5.LinkResolver.Place;

/** Walks the groups of an HDF5 file, and gives its objects as they are stored, before any convention applies. */
final class Hdf5Tree {
    /** What lies behind a link that cannot be followed may be any array. */
    private static final long[] UNKNOWN_SIZES = {2, 2};

    private final Hdf5File file;
    private final LinkResolver links;
    private final ChunkCache cache;
    private final List<DatasetItem> items = new ArrayList<>();
    private final List<Omission> omissions = new ArrayList<>();
    private final List<Variable> unreadable = new ArrayList<>();
    private final Map<Place, String> paths = new HashMap<>();
    private final Map<String, List<List<Place>>> scales = new HashMap<>();
    private final Map<ElementType, String> typeNames = new HashMap<>();

    Hdf5Tree(Input input) throws IOException {
        this.file = new Hdf5File(input);
        this.links = new LinkResolver(file);
        this.cache = new ChunkCache(input);
        visit("", new Place(file, file.root()));
        // MATLAB's user block only names the file's version.
        String userBlock = input.peek(0, (int) Math.min(file.position(0), 1 << 20));
        if (userBlock.chars().anyMatch(c -> c != 0) && !userBlock.startsWith("MATLAB")) {
            omissions.add(
                    new Omission("", "has a user block of " + file.position(0) + " bytes, which is not kept", false));
        }
    }

    Dataset dataset() {
        Dataset linked = Dataset.of(Dataset.Model.HDF5, items);
        // A hard link to a named type, or to a variable that cannot be kept, has lost its target.
        List<DatasetItem> kept = items.stream()
                .filter(item -> !(item instanceof DatasetItem.Link link && link.hard())
                        || linked.resolve(item.path()).isPresent())
                .map(item -> item instanceof DatasetVariable variable ? completed(variable, linked) : item)
                .toList();
        return linked.withItems(Dataset.Model.HDF5, kept).withOmissions(omissions);
    }

    /** The variables that {@link #dataset} lacks. */
    List<Variable> unreadable() {
        return unreadable;
    }

    private DatasetVariable completed(DatasetVariable variable, Dataset all) {
        List<List<String>> attached = scales.getOrDefault(variable.path(), List.of()).stream()
                .map(places -> places.stream()
                        .map(paths::get)
                        .filter(Objects::nonNull)
                        .filter(path -> all.find(path).isPresent())
                        .toList())
                .toList();
        DatasetVariable scaled = variable.withStorage(variable.storage().withScales(attached));
        return variable.type() instanceof ElementType.Enumeration type && typeNames.containsKey(type)
                ? scaled.withValues(
                        new ElementType.Enumeration(type.cellType(), typeNames.get(type), type.labels()),
                        variable.sizes(),
                        variable::open)
                : scaled;
    }

    private void visit(String path, Place place) throws IOException {
        String known = paths.putIfAbsent(place, path);
        if (known != null) {
            items.add(new DatasetItem.Link(path, "/" + known, true));
            return;
        }
        StoredObject object = new StoredObject(place.file(), place.address());
        if (object.has(MessageType.LAYOUT)) {
            addVariable(path, object);
        } else if (object.has(MessageType.DATATYPE)) {
            StoredType.parse(object.get(MessageType.DATATYPE))
                    .element()
                    .ifPresent(type -> typeNames.putIfAbsent(type, DatasetItem.nameOf(path)));
            if (!object.attributes().isEmpty()) {
                omissions.add(new Omission(path, "is a named type, whose attributes are not kept", false));
            }
        } else {
            items.add(new DatasetItem.Group(path, attributes(path, object, 0)));
            for (StoredLink link : StoredLink.of(object)) {
                follow(DatasetItem.pathOf(path, link.name()), place, link);
            }
        }
    }

    private void follow(String path, Place group, StoredLink link) throws IOException {
        if (link.name().contains("/") || !Dataset.isLegalPath(path)) {
            refuse(Variable.unsupported(path, UNKNOWN_SIZES, "has an illegal name, or lies too deep; move it"));
        } else if (link.kind() == StoredLink.Kind.SOFT && group.file().equals(file)) {
            items.add(new DatasetItem.Link(path, link.path(), false));
        } else {
            Place target;
            try {
                target = links.follow(group, link);
            } catch (BadFile e) {
                refuse(Variable.unsupported(path, UNKNOWN_SIZES, String.valueOf(e.getMessage())));
                return;
            }
            visit(path, target);
        }
    }

    private void addVariable(String path, StoredObject object) throws IOException {
        StoredType type = StoredType.parse(object.get(MessageType.DATATYPE));
        Dataspace space = Dataspace.parse(object.get(MessageType.DATASPACE));
        List<Long> sizes = type.sizesIn(space);
        long[] shape = sizes.stream().mapToLong(Long::longValue).toArray();
        if (type.element().isEmpty()) {
            refuse(
                    type.content().endsWith(StoredType.UNUSUAL_NUMBERS)
                            ? Variable.unsupported(path, shape, "has " + type.content() + "; save it as float64")
                            : Variable.composite(path, shape, type.content()));
            return;
        }
        StoredArray array;
        try {
            array = new StoredArray(object, type, space);
        } catch (BadFile e) {
            refuse(Variable.unsupported(path, shape, "cannot be read: " + e.getMessage()));
            return;
        }
        int modes = space.sizes().size();
        items.add(DatasetVariable.of(path, type.element().get(), sizes, () -> array.open(cache))
                .withAttributes(attributes(path, object, space.shapeless() ? 0 : modes))
                .withStorage(new StorageProperties(
                        space.maxSizes(), List.of(), array.fillBits(), sizes.size() - modes, space.shapeless())));
    }

    private void refuse(Variable.Unreadable variable) {
        unreadable.add(variable);
        omissions.add(new Omission(variable.name(), variable.reason(), true));
    }

    /** The attributes that can be kept. The two that tie dimension scales to their users are made anew on writing. */
    private Map<String, AttributeValue> attributes(String path, StoredObject object, int modes) throws IOException {
        Map<String, AttributeValue> values = new LinkedHashMap<>();
        for (StoredAttribute attribute : object.attributes()) {
            Optional<AttributeValue> value = attribute.value();
            if (value.isPresent()) {
                values.put(attribute.name(), value.get());
            } else if (attribute.name().equals("DIMENSION_LIST")
                    && attribute.type().content().equals(StoredType.REFERENCE_LISTS)
                    && attribute.space().count() == modes) {
                List<List<Place>> places = new ArrayList<>();
                for (List<Long> addresses : attribute.referenceLists()) {
                    places.add(addresses.stream()
                            .map(address -> new Place(object.file(), address))
                            .toList());
                }
                scales.put(path, places);
            } else if (!attribute.name().equals("REFERENCE_LIST")) {
                String reason = "has an attribute " + BadFile.quote(attribute.name()) + " of "
                        + attribute.type().content() + ", which is not kept";
                omissions.add(new Omission(path, reason, false));
            }
        }
        return values;
    }
}
