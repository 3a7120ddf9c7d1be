package org.mrtf.io.netcdf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayDescriber;
import org.mrtf.io.core.Metadata;

/** Spells out what the {@link ArrayInfo} of each array says, as HDF5's attributes, labels and dimension scales. */
public final class ArrayAttributes {
    private final Dataset dataset;
    private final List<DatasetItem> items = new ArrayList<>();

    /** The attributes of each mode that has become a scale, its values among them, by the scale's path. */
    private final Map<String, Map<String, Attribute>> scales = new HashMap<>();

    private ArrayAttributes(Dataset dataset) {
        this.dataset = dataset;
    }

    /** A dataset of bare arrays as one of HDF5. Gaps and packing are left to the {@link Conventions}. */
    public static Dataset spelledOut(Dataset dataset) {
        ArrayAttributes result = new ArrayAttributes(dataset);
        for (DatasetItem item : dataset.items()) {
            if (item instanceof DatasetVariable variable
                    && variable.count() > 0
                    && variable.type().isNumber()) {
                try (ArraySource array = variable.open()) {
                    result.add(variable, array.info());
                }
            } else {
                result.items.add(item);
            }
        }
        return dataset.withItems(Dataset.Model.HDF5, result.items);
    }

    private void add(DatasetVariable variable, ArrayInfo info) {
        Map<String, Attribute> rest = new TreeMap<>(info.attributes());
        List<List<String>> attached = new ArrayList<>();
        for (int mode = 0; mode < variable.sizes().size(); mode++) {
            boolean placed = Metadata.coordinates(info, mode).isPresent();
            attached.add(placed ? List.of(scale(variable, info, mode)) : List.of());
            String prefix = Metadata.axis(mode, "");
            rest.entrySet()
                    .removeIf(entry -> entry.getKey().equals(prefix + "values")
                            || (placed
                                    && entry.getKey().startsWith(prefix)
                                    && entry.getValue() instanceof Attribute.Text));
        }
        rest.remove(Metadata.NAME);
        // Readers mask what lies outside a valid range, as unpacked or approximate floats may.
        if (info.type().isFloat() || info.validRange().isPresent()) {
            rest.keySet().removeAll(Conventions.RANGES);
        }
        Map<String, AttributeValue> attributes = typed(rest);
        attributes.putAll(variable.attributes());
        List<String> names =
                info.axisNames().stream().limit(variable.sizes().size()).toList();
        items.add(Netcdf4Encoding.labelled(variable.withAttributes(attributes), names)
                .withStorage(variable.storage().withScales(attached)));
    }

    /** The path of a scale with a mode's coordinates, which arrays share if they agree on its name and content. */
    private String scale(DatasetVariable variable, ArrayInfo info, int mode) {
        Map<String, Attribute> axis = Metadata.under(info, Metadata.axis(mode, ""));
        String given = info.axisNames().isEmpty() ? "" : info.axisNames().get(mode);
        String path =
                DatasetItem.pathOf(variable.parent(), given.isBlank() ? "dim_" + mode : Metadata.legalName(given));
        while (dataset.resolve(path).isPresent() || !axis.equals(scales.getOrDefault(path, axis))) {
            path += "_";
        }
        if (scales.put(path, axis) == null) {
            double[] values = Metadata.coordinates(info, mode).orElseThrow();
            TypedArray cells = TypedArray.of(DenseTensor.wrap(Shape.of(values.length), values), ValueType.FLOAT64);
            Map<String, Attribute> texts = new TreeMap<>(axis);
            texts.values().removeIf(Attribute.Numbers.class::isInstance);
            DatasetVariable scale =
                    DatasetVariable.of(path, ArraySource.of(cells)).withAttributes(typed(texts));
            items.add(Netcdf4Encoding.asScale(scale, scale.name()));
        }
        return path;
    }

    private static Map<String, AttributeValue> typed(Map<String, Attribute> attributes) {
        Map<String, AttributeValue> typed = new LinkedHashMap<>();
        attributes.forEach((key, value) -> {
            if (ArrayDescriber.STRUCTURAL.matcher(key).matches()) {
                return;
            }
            if (value instanceof Attribute.Text text) {
                typed.put(key, Netcdf4Encoding.text(text.value()));
            } else if (value instanceof Attribute.Numbers numbers
                    && !numbers.values().isEmpty()) {
                typed.put(key, Conventions.doubles(Metadata.toArray(numbers)));
            }
        });
        return typed;
    }
}
