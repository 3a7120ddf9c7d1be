package org.mrtf.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.api.internal.CfReferences;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.TextCells;

/**
 * Writes the objects of an HDF5 file, uncompressed and in the form of HDF5 1.8. The values come first. Headers refer to
 * one another, so each is built twice: to be measured, and then with the addresses of all.
 */
public final class Hdf5Encoder {
    private static final int SUPERBLOCK_BYTES = 48;

    /** A mode of a variable that a scale is attached to. */
    private record ScaleUser(String path, int mode) {}

    private final Dataset dataset;
    private final FileChannel file;
    private final FileSpace space;
    private final Map<String, ElementType> namedTypes = new LinkedHashMap<>();
    private final Map<String, List<DatasetItem>> members;
    private final Map<String, List<ScaleUser>> users = new HashMap<>();
    private final Map<String, Integer> extraLinks = new HashMap<>();
    private final Map<String, ValuePlacement> placements = new HashMap<>();
    private final Map<String, Long> addresses = new HashMap<>();

    /** With {@code netcdf}, types that NetCDF does not have built in get names, without which it would not read them. */
    public Hdf5Encoder(Dataset dataset, FileChannel file, boolean netcdf) {
        this.dataset = dataset;
        this.file = file;
        this.space = new FileSpace(file, SUPERBLOCK_BYTES);
        this.members = dataset.items().stream().skip(1).collect(Collectors.groupingBy(DatasetItem::parent));
        dataset.items(Link.class).stream()
                .filter(Link::hard)
                .forEach(link -> extraLinks.merge(targetOf(link), 1, Integer::sum));
        for (DatasetVariable variable : dataset.variables()) {
            long bytes =
                    arraySizes(variable).stream().reduce(TypeEncoding.bytesOf(variable.type()), Math::multiplyExact);
            placements.put(variable.path(), new ValuePlacement(shapeOf(variable), bytes));
            for (int mode = 0; mode < variable.sizes().size(); mode++) {
                for (String scale : variable.storage().scales(mode)) {
                    users.computeIfAbsent(scale, path -> new ArrayList<>()).add(new ScaleUser(variable.path(), mode));
                }
            }
        }
        if (netcdf) {
            Stream<AttributeValue> values = Stream.concat(
                            dataset.items(Group.class).stream().map(Group::attributes),
                            dataset.variables().stream().map(DatasetVariable::attributes))
                    .flatMap(attributes -> attributes.values().stream());
            Stream.concat(dataset.variables().stream().map(DatasetVariable::type), values.map(AttributeValue::type))
                    .distinct()
                    .forEach(this::name);
        }
    }

    private void name(ElementType type) {
        if (type instanceof ElementType.Numeric
                || type instanceof ElementType.FixedText
                || type instanceof ElementType.VariableText
                || namedTypes.values().stream().anyMatch(known -> sameEncoding(known, type))) {
            return;
        }
        String name =
                type instanceof ElementType.Enumeration choice && !choice.name().isEmpty()
                        ? Metadata.legalName(choice.name())
                        : type + "_t";
        while (namedTypes.containsKey(name) || dataset.resolve(name).isPresent()) {
            name += "_";
        }
        namedTypes.put(name, type);
    }

    private static boolean sameEncoding(ElementType one, ElementType other) {
        return Arrays.equals(
                TypeEncoding.of(one).toArray(), TypeEncoding.of(other).toArray());
    }

    private String targetOf(Link link) {
        return dataset.resolve(link.path())
                .orElseThrow(() -> new BadFile("the hard link " + BadFile.quote(link.path()) + " leads nowhere"))
                .path();
    }

    private static List<Long> arraySizes(DatasetVariable variable) {
        int modes = variable.sizes().size();
        return variable.sizes().subList(modes - variable.storage().arrayModes(), modes);
    }

    private static Dataspace shapeOf(DatasetVariable variable) {
        StorageProperties storage = variable.storage();
        List<Long> sizes = variable.sizes().subList(0, variable.sizes().size() - storage.arrayModes());
        return new Dataspace(sizes, storage.maxSizes(), storage.shapeless());
    }

    private ValuePlacement placement(DatasetVariable variable) {
        return Objects.requireNonNull(placements.get(variable.path()));
    }

    public void write(Progress progress) throws IOException {
        List<DatasetVariable> valued = dataset.variables().stream()
                .filter(variable -> !CfReferences.isBareDimension(variable))
                .toList();
        Blocks.forEach(valued, progress, this::writeValues);
        for (Map.Entry<String, ElementType> type : namedTypes.entrySet()) {
            ObjectHeader header =
                    new ObjectHeader(space).message(MessageType.DATATYPE, TypeEncoding.of(type.getValue()));
            addresses.put(type.getKey(), space.append(header.finish()));
        }
        List<DatasetItem> objects =
                dataset.items().stream().filter(item -> !(item instanceof Link)).toList();
        for (DatasetItem object : objects) {
            addresses.put(
                    object.path(),
                    space.allocate(header(object, new FileSpace(null, 0)).size()));
        }
        for (DatasetItem object : objects) {
            space.write(addressOf(object.path()), header(object, space));
        }
        FieldBuffer superblock = FieldBuffer.littleEndian()
                .put(Hdf5File.SIGNATURE.getBytes(StandardCharsets.ISO_8859_1))
                .put(1, 2, 8, 8, 0)
                .put(8, 0, Fields.UNDEFINED, space.finish(), addressOf(""));
        space.write(0, ObjectHeader.withChecksum(superblock));
    }

    private long addressOf(String path) {
        return addresses.getOrDefault(path, Fields.UNDEFINED);
    }

    private void writeValues(DatasetVariable variable, ArraySource array, Progress progress) throws IOException {
        if (!(variable.type() instanceof ElementType.VariableText)) {
            placement(variable).allocate(space, array.info()).write(array, file, progress);
            return;
        }
        int last = variable.sizes().size();
        Shape shape = array.info().shape().withSize(last, FileSpace.REFERENCE_BYTES);
        Layout layout = placement(variable).allocate(space, ArrayInfo.of(shape, ValueType.UINT8));
        Blocks.wholeRows(array, progress, (region, values) -> {
            FieldBuffer references = FieldBuffer.littleEndian();
            for (byte[] text : TextCells.rows(values, ValueType.UINT8)) {
                references.put(space.sequence(text, text.length));
            }
            layout.write(
                    region.withRange(last, 0, FileSpace.REFERENCE_BYTES), ByteBuffer.wrap(references.toArray()), file);
        });
    }

    private FieldBuffer header(DatasetItem object, FileSpace heap) throws IOException {
        ObjectHeader header = new ObjectHeader(heap);
        if (object instanceof Group group) {
            addLinks(group, header);
            header.attributes(group.attributes());
        } else if (object instanceof DatasetVariable variable) {
            addStorage(variable, header);
            header.attributes(variable.attributes());
            addScales(variable, header, heap);
        }
        int more = extraLinks.getOrDefault(object.path(), 0);
        if (more > 0) {
            header.message(
                    MessageType.REFERENCE_COUNT,
                    FieldBuffer.littleEndian().put(1, 0).put(4, 1L + more));
        }
        return header.finish();
    }

    private void addLinks(Group group, ObjectHeader header) {
        List<DatasetItem> items = members.getOrDefault(group.path(), List.of());
        Set<String> types = group.path().isEmpty() ? namedTypes.keySet() : Set.of();
        header.group(types.size() + items.size());
        types.forEach(name -> header.hardLink(name, addressOf(name)));
        for (DatasetItem item : items) {
            if (item instanceof Link link && !link.hard()) {
                header.softLink(link.name(), link.target());
            } else {
                header.hardLink(item.name(), addressOf(item instanceof Link link ? targetOf(link) : item.path()));
            }
        }
    }

    private void addStorage(DatasetVariable variable, ObjectHeader header) {
        OptionalLong fillBits = variable.storage().fillBits();
        // Space is taken late, or chunk by chunk, and is filled only if there is a value for that.
        int flags = (placement(variable).isChunked() ? 0x0b : 0x0a) | (fillBits.isPresent() ? 0x20 : 0);
        FieldBuffer fill = FieldBuffer.littleEndian().put(1, 3, flags);
        int width = variable.type().cellType().bytes();
        fillBits.ifPresent(bits -> fill.put(4, width).put(width, bits));
        header.message(MessageType.DATASPACE, shapeOf(variable).encode())
                .message(MessageType.DATATYPE, TypeEncoding.array(variable.type(), arraySizes(variable)))
                .message(MessageType.FILL_VALUE, fill)
                .message(MessageType.LAYOUT, placement(variable).encode());
    }

    private void addScales(DatasetVariable variable, ObjectHeader header, FileSpace heap) throws IOException {
        List<List<String>> scales = variable.storage().scales();
        if (!scales.isEmpty()) {
            FieldBuffer lists = FieldBuffer.littleEndian();
            for (List<String> paths : scales) {
                long[] targets = paths.stream().mapToLong(this::addressOf).toArray();
                lists.put(
                        heap.sequence(FieldBuffer.littleEndian().put(8, targets).toArray(), targets.length));
            }
            header.attribute("DIMENSION_LIST", TypeEncoding.referenceList(), vector(scales.size()), lists);
        }
        List<ScaleUser> attached = users.getOrDefault(variable.path(), List.of());
        if (!attached.isEmpty()) {
            FieldBuffer list = FieldBuffer.littleEndian();
            attached.forEach(user -> list.put(8, addressOf(user.path())).put(4, user.mode()));
            header.attribute("REFERENCE_LIST", TypeEncoding.scaleUser(), vector(attached.size()), list);
        }
    }

    private static Dataspace vector(long size) {
        return Dataspace.of(List.of(size));
    }
}
