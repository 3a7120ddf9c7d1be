package org.mrtf.io.netcdf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.api.internal.CfReferences;

/** Turns the dimensions of NetCDF into the objects of HDF5: for a NetCDF-4 file, or for a plain one. */
public final class Netcdf4Encoding {

    private final Dataset dataset;
    private final Map<String, Long> ids = new HashMap<>();

    private Netcdf4Encoding(Dataset dataset) {
        this.dataset = dataset;
        dataset.items(Dimension.class).forEach(dimension -> ids.put(dimension.path(), (long) ids.size()));
    }

    /** The objects of a NetCDF-4 file, in which every dimension is a scale. */
    static Dataset encode(Dataset dataset) {
        Netcdf4Encoding encoding = new Netcdf4Encoding(dataset);
        List<DatasetItem> items = new ArrayList<>();
        for (DatasetItem item : dataset.items()) {
            if (item instanceof DatasetVariable variable) {
                items.add(encoding.variable(variable));
            } else if (!(item instanceof Dimension dimension)) {
                items.add(item);
            } else if (!encoding.hasCoordinates(dimension.path())) {
                items.add(encoding.bare(dimension));
            }
        }
        return dataset.withItems(Dataset.Model.HDF5, items);
    }

    private boolean hasCoordinates(String dimension) {
        return dataset.find(dimension)
                .filter(variable -> variable.dimensions().indexOf(dimension) == 0)
                .isPresent();
    }

    private DatasetVariable variable(DatasetVariable variable) {
        boolean scale = hasCoordinates(variable.path());
        List<String> dimensions = variable.dimensions();
        DatasetVariable stored = withoutDimensions(variable, path -> !scale);
        stored = stored.withStorage(stored.storage().withFillBits(fillBits(variable)));
        if (!dimensions.isEmpty()) {
            stored = stored.withAttribute(Netcdf4Decoding.DIMENSION_IDS, idsOf(dimensions, true));
        }
        if (scale) {
            return asScale(stored, variable.name())
                    .withAttribute(Netcdf4Decoding.DIMENSION_ID, idsOf(dimensions.subList(0, 1), false));
        }
        return ids.containsKey(variable.path())
                ? stored.withPath(
                        DatasetItem.pathOf(variable.parent(), Netcdf4Decoding.NOT_COORDINATE + variable.name()))
                : stored;
    }

    /** Cells that are added later get this value. Bytes have none unasked, since netCDF4-python would mask it. */
    private static OptionalLong fillBits(DatasetVariable variable) {
        return variable.type().isComposite() || variable.storage().fillBits().isPresent()
                ? variable.storage().fillBits()
                : LongStream.concat(
                                Conventions.exactBits(variable, Conventions.FILL).stream()
                                        .mapToLong(Long::longValue),
                                DefaultFills.implied(variable).stream())
                        .findFirst();
    }

    private DatasetVariable bare(Dimension dimension) {
        // The library takes the length of an unlimited dimension from the variables that have it.
        long size = dimension.unlimited() ? 0 : dimension.size();
        DatasetVariable unwritten =
                DatasetVariable.empty(dimension.path(), new ElementType.Numeric(ValueType.FLOAT32), List.of(size));
        return asScale(unwritten, CfReferences.BARE_DIMENSION + String.format(Locale.ROOT, "%10d", dimension.size()))
                .withStorage(StorageProperties.NONE.withMaxSizes(maxSizes(List.of(dimension.path()))))
                .withAttribute(Netcdf4Decoding.DIMENSION_ID, idsOf(List.of(dimension.path()), false));
    }

    private AttributeValue idsOf(List<String> dimensions, boolean vector) {
        TypedArray values = TypedArray.zeros(vector ? Shape.of(dimensions.size()) : Shape.of(), ValueType.INT32);
        IntStream.range(0, dimensions.size())
                .forEach(i -> values.setBits(i, Objects.requireNonNull(ids.get(dimensions.get(i)))));
        return AttributeValue.of(values);
    }

    /** The variable with limits to its sizes, and with those of its dimensions that pass a test as its scales. */
    private DatasetVariable withoutDimensions(DatasetVariable variable, Predicate<String> attached) {
        List<List<String>> scales = variable.dimensions().stream()
                .map(path -> attached.test(path) ? List.of(path) : List.<String>of())
                .toList();
        return variable.withDimensions(List.of())
                .withStorage(variable.storage().withScales(scales).withMaxSizes(maxSizes(variable.dimensions())));
    }

    private List<Long> maxSizes(List<String> paths) {
        List<Long> limits = paths.stream()
                .map(path -> dataset.dimension(path).orElseThrow())
                .map(dimension -> dimension.unlimited() ? StorageProperties.UNLIMITED : dimension.size())
                .toList();
        return limits.contains(StorageProperties.UNLIMITED) ? limits : List.of();
    }

    static DatasetVariable asScale(DatasetVariable variable, String name) {
        return variable.withAttribute("CLASS", AttributeValue.of("DIMENSION_SCALE\0"))
                .withAttribute("NAME", AttributeValue.of(name + "\0"));
    }

    /** The objects that a user of h5py would make: coordinates are scales, and the names of dimensions are labels. */
    public static Dataset plain(Dataset dataset) {
        Netcdf4Encoding encoding = new Netcdf4Encoding(dataset);
        Predicate<String> isScale = path -> dataset.find(path)
                .filter(variable -> variable.dimensions().equals(List.of(path)))
                .isPresent();
        List<DatasetItem> items = new ArrayList<>();
        for (DatasetItem item : dataset.items()) {
            if (item instanceof Group group) {
                items.add(new Group(group.path(), plain(group.attributes())));
            } else if (item instanceof DatasetVariable variable) {
                boolean scale = isScale.test(variable.path());
                DatasetVariable stored = encoding.withoutDimensions(variable, path -> !scale && isScale.test(path))
                        .withAttributes(plain(variable.attributes()));
                List<String> labels =
                        variable.dimensions().stream().map(DatasetItem::nameOf).toList();
                items.add(scale ? asScale(stored, variable.name()) : labelled(stored, labels));
            } else if (item instanceof Link) {
                items.add(item);
            }
        }
        return dataset.withItems(Dataset.Model.HDF5, items);
    }

    private static Map<String, AttributeValue> plain(Map<String, AttributeValue> attributes) {
        Map<String, AttributeValue> plain = new LinkedHashMap<>(attributes);
        plain.replaceAll((name, value) -> {
            boolean single = value.sizes().orElse(List.of()).stream().allMatch(size -> size == 1);
            if (single && value.type() instanceof ElementType.FixedText) {
                return text(value.text().orElse(""));
            }
            return single && value.sizes().isPresent()
                    ? AttributeValue.of(value.type(), List.of(), value.bytes())
                    : value;
        });
        return plain;
    }

    static AttributeValue text(String text) {
        AttributeValue vector = AttributeValue.ofTexts(List.of(text));
        return AttributeValue.of(vector.type(), List.of(), vector.bytes());
    }

    static DatasetVariable labelled(DatasetVariable variable, List<String> labels) {
        return labels.isEmpty()
                ? variable
                : variable.withAttribute(CfReferences.LABELS, AttributeValue.ofTexts(labels));
    }
}
