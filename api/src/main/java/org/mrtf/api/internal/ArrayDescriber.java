package org.mrtf.api.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.TypedArray;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;

/** Puts what a dataset says of a variable into the variable's {@link ArrayInfo}, for where it stands alone. */
public final class ArrayDescriber {
    /** The attributes that say how values are stored, which an {@link ArrayInfo} has its own fields for. */
    public static final Pattern STRUCTURAL = Pattern.compile(
            "_.*|missing_value|scale_factor|add_offset|CLASS|NAME|DIMENSION_LIST|DIMENSION_LABELS|REFERENCE_LIST|MATLAB_.*");

    /** Longer axes keep no coordinates, which would cost more than most compressed arrays. */
    private static final int MOST_COORDINATES = 1 << 16;

    private final Dataset dataset;
    private final Map<String, Attribute> coordinates = new HashMap<>();

    public ArrayDescriber(Dataset dataset) {
        this.dataset = dataset;
    }

    /** The description of a variable's cells, with its name, attributes, axis names and coordinates. */
    public ArrayInfo describe(DatasetVariable variable, ArrayInfo cells) {
        Map<String, Attribute> attributes = new TreeMap<>(cells.attributes());
        attributes.putAll(plainAttributes(variable));
        if (dataset.model() != Dataset.Model.ARRAYS) {
            attributes.put("name", Attribute.of(variable.path()));
        } else if (!variable.path().equals(Dataset.UNNAMED)) {
            attributes.putIfAbsent("name", Attribute.of(variable.path()));
        }
        for (int mode = 0; mode < variable.sizes().size(); mode++) {
            String prefix = "axis." + mode + ".";
            axis(variable, mode).ifPresent(axis -> {
                plainAttributes(axis).forEach((key, value) -> {
                    if (value instanceof Attribute.Text && !key.equals("name")) {
                        attributes.put(prefix + key, value);
                    }
                });
                attributes.put(prefix + "values", coordinates.computeIfAbsent(axis.path(), path -> physical(axis)));
            });
        }
        return withAxisNames(variable, cells).withAttributes(attributes);
    }

    /** The description of a variable's cells, with the names of its modes if it has any. */
    public static ArrayInfo withAxisNames(DatasetVariable variable, ArrayInfo cells) {
        List<String> names = IntStream.range(0, cells.shape().modes())
                .mapToObj(mode -> mode < variable.sizes().size() ? axisName(variable, mode) : "")
                .toList();
        return names.stream().allMatch(String::isEmpty) ? cells : cells.withAxisNames(names);
    }

    private static Map<String, Attribute> plainAttributes(DatasetVariable variable) {
        Map<String, Attribute> kept = new HashMap<>();
        variable.attributes().forEach((key, value) -> {
            if (!STRUCTURAL.matcher(key).matches() && !CfReferences.AUXILIARY.contains(key)) {
                String name = key.equals("Units") && !variable.attributes().containsKey("units") ? "units" : key;
                value.text().ifPresent(text -> kept.put(name, Attribute.of(text)));
                value.numbers()
                        .ifPresent(numbers ->
                                kept.put(name, Attribute.of(numbers.toDense().toArray())));
            }
        });
        return kept;
    }

    /** The name of a mode, or an empty one. */
    public static String axisName(DatasetVariable variable, int mode) {
        if (!variable.dimensions().isEmpty()) {
            return DatasetItem.nameOf(variable.dimensions().get(mode));
        }
        return Optional.ofNullable(variable.attributes().get(CfReferences.LABELS))
                .flatMap(labels -> labels.texts().stream().skip(mode).findFirst())
                .filter(label -> !label.isEmpty())
                .or(() -> variable.storage().scales(mode).stream().findFirst().map(DatasetItem::nameOf))
                .orElse("");
    }

    private Optional<DatasetVariable> axis(DatasetVariable variable, int mode) {
        long size = variable.sizes().get(mode);
        return CfReferences.coordinates(dataset, variable, mode).stream()
                .findFirst()
                .filter(axis -> !axis.path().equals(variable.path())
                        && !CfReferences.isBareDimension(axis)
                        && !axis.type().isComposite()
                        && axis.sizes().equals(List.of(size))
                        && size <= MOST_COORDINATES);
    }

    private static Attribute physical(DatasetVariable axis) {
        try (ArraySource array = axis.open()) {
            TypedArray stored = array.readAll();
            double[] values = stored.toDense().toArray();
            GapRule gaps = new GapRule(array.info());
            for (int i = 0; i < values.length; i++) {
                values[i] = Double.isFinite(values[i]) && gaps.isGap(stored, i, values[i]) ? Double.NaN : values[i];
            }
            array.info().packing().unpack(stored.shape(), 0, values, values.length);
            return Attribute.of(values);
        }
    }
}
