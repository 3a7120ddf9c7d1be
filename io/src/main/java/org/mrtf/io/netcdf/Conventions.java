package org.mrtf.io.netcdf;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Variable;

/**
 * How NetCDF and HDF5 attributes describe an array (the CF conventions), in both directions. An attribute's value is a
 * {@link String} or a {@link TypedArray}.
 */
public final class Conventions {
    /** Longer axes keep no coordinates, which would cost more than most compressed arrays. */
    public static final int MOST_COORDINATES = 1 << 16;

    private static final List<String> FILLS = List.of("_FillValue", "missing_value");
    private static final List<String> REFERENCES =
            List.of("coordinates", "bounds", "climatology", "grid_mapping", "ancillary_variables");
    private static final Set<String> RANGES = Set.of("valid_range", "valid_min", "valid_max");
    private static final Pattern STRUCTURAL = Pattern.compile(
            "_.*|missing_value|scale_factor|add_offset|CLASS|NAME|DIMENSION_LIST|DIMENSION_LABELS|REFERENCE_LIST|MATLAB_.*");

    private Conventions() {}

    /** A one-dimensional variable that holds the coordinates of a mode. */
    public record Axis(Map<String, Object> attributes, TypedArray values) {}

    public static ArrayInfo describe(ArrayInfo bare, Map<String, Object> attributes) {
        ValueType signed = bare.type();
        boolean unsigned =
                "true".equals(attributes.get("_Unsigned")) && signed.toString().startsWith("int");
        ArrayInfo info = unsigned
                ? ArrayInfo.of(bare.shape(), ValueType.named("u" + signed)).withAxisNames(bare.axisNames())
                : bare;
        Set<Long> fills = new LinkedHashSet<>();
        for (String key : FILLS) {
            if (attributes.get(key) instanceof TypedArray values) {
                for (int i = 0; i < values.count(); i++) {
                    double value = values.get(i);
                    if (values.type() == signed) {
                        fills.add(values.bits(i));
                    } else if (signed.isFloat() || info.type().round(value) == value) {
                        fills.addAll(info.withFillValues(value).fillBits());
                    }
                }
            }
        }
        Map<String, Attribute> kept = new TreeMap<>();
        attributes.forEach((key, value) -> {
            if (!STRUCTURAL.matcher(key).matches() && !REFERENCES.contains(key)) {
                kept.put(
                        key.equals("Units") && !attributes.containsKey(Metadata.UNITS) ? Metadata.UNITS : key,
                        value instanceof TypedArray values
                                ? Attribute.of(values.toDense().toArray())
                                : Attribute.of(value.toString()));
            }
        });
        double scale = number(attributes, "scale_factor", 1);
        return info.withAttributes(kept)
                .withFillBits(List.copyOf(fills))
                .withPacking(scale == 0 ? 1 : scale, number(attributes, "add_offset", 0));
    }

    private static double number(Map<String, Object> attributes, String key, double otherwise) {
        Object value = attributes.get(key);
        if (value instanceof TypedArray values && values.count() == 1 && Double.isFinite(values.get(0))) {
            return values.get(0);
        }
        if (value instanceof String text && text.strip().matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?")) {
            return Double.parseDouble(text);
        }
        if (value != null) {
            throw new BadFile("a " + key + " attribute is not one finite number; unpack the array and save it again");
        }
        return otherwise;
    }

    /** The array with the values and text attributes of a coordinate variable. */
    public static ArrayInfo withAxis(ArrayInfo info, int mode, Variable coordinate) throws IOException {
        if (!(coordinate instanceof Variable.Array axis)
                || !axis.info().shape().equals(Shape.of(info.shape().size(mode)))
                || info.shape().size(mode) > MOST_COORDINATES) {
            return info;
        }
        TypedArray stored = axis.loader().load().read(Region.all(axis.info().shape()));
        TypedArray values =
                Conversion.physical(ArraySource.of(stored, axis.info())).readAll();
        Map<String, Attribute> attributes = new TreeMap<>(info.attributes());
        attributes.put(
                Metadata.axis(mode, "values"), Attribute.of(values.toDense().toArray()));
        axis.info().attributes().forEach((key, value) -> {
            if (value instanceof Attribute.Text && !key.equals(Metadata.NAME)) {
                attributes.put(Metadata.axis(mode, key), value);
            }
        });
        return info.withAttributes(attributes);
    }

    /** The names of the variables that only describe the one with these attributes. */
    public static List<String> references(Map<String, Object> attributes) {
        return REFERENCES.stream()
                .flatMap(key -> attributes.get(key) instanceof String names
                        ? Stream.of(names.split("\\s+", -1))
                        : Stream.empty())
                .toList();
    }

    /** The attributes to write on the array's variable. */
    public static Map<String, Object> attributes(ArrayInfo info) {
        Map<String, Object> attributes = new LinkedHashMap<>();
        if (!info.fillBits().isEmpty()) {
            TypedArray fills = Metadata.fillValues(info);
            attributes.put("_FillValue", fills.slice(Region.all(Shape.of(1))));
            if (fills.count() > 1) {
                attributes.put(
                        "missing_value", fills.slice(Region.all(fills.shape()).withRange(0, 1, fills.count())));
            }
        }
        if (info.isPacked()) {
            attributes.put("scale_factor", doubles(info.scale()));
            attributes.put("add_offset", doubles(info.offset()));
        }
        info.attributes().forEach((key, value) -> {
            boolean onAxis = key.startsWith("axis.")
                    && IntStream.range(0, info.shape().modes())
                            .anyMatch(mode -> key.startsWith(Metadata.axis(mode, ""))
                                    && (key.equals(Metadata.axis(mode, "values"))
                                            || (value instanceof Attribute.Text
                                                    && Metadata.coordinates(info, mode)
                                                            .isPresent())));
            // Readers mask what lies outside a valid range, as unpacked or approximate floats may.
            boolean misleading = RANGES.contains(key) && info.type().isFloat();
            if (!key.equals(Metadata.NAME)
                    && !onAxis
                    && !misleading
                    && !STRUCTURAL.matcher(key).matches()) {
                if (value instanceof Attribute.Text text) {
                    attributes.put(key, text.value());
                } else if (value instanceof Attribute.Numbers numbers
                        && !numbers.values().isEmpty()) {
                    attributes.put(key, doubles(Metadata.toArray(numbers)));
                }
            }
        });
        return attributes;
    }

    public static Optional<Axis> axis(ArrayInfo info, int mode) {
        Map<String, Object> attributes = new TreeMap<>();
        Metadata.under(info, Metadata.axis(mode, "")).forEach((key, value) -> {
            if (value instanceof Attribute.Text text) {
                attributes.put(key, text.value());
            }
        });
        return Metadata.coordinates(info, mode).map(values -> new Axis(attributes, doubles(values)));
    }

    /** Legal and distinct names for the modes, and last for the array itself. */
    public static List<String> names(ArrayInfo info) {
        Set<String> names = new LinkedHashSet<>();
        int modes = info.shape().modes();
        for (int i = 0; i <= modes; i++) {
            String given = i == modes
                    ? Metadata.variableName(info)
                    : info.axisNames().isEmpty() ? "" : info.axisNames().get(i);
            String name = given.isBlank() ? "dim_" + i : legal(given);
            while (!names.add(name)) {
                name += "_";
            }
        }
        return List.copyOf(names);
    }

    static String legal(String name) {
        return name.strip().replaceAll("[/\\p{Cc}]", "_").replaceFirst("^(?![\\w\\P{ASCII}])", "_");
    }

    private static TypedArray doubles(double... values) {
        return TypedArray.of(DenseTensor.wrap(Shape.of(values.length), values), ValueType.FLOAT64);
    }
}
