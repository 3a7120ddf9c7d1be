package org.mrtf.io.core;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.dataset.Dataset;

/** The attributes with an agreed meaning, as {@link ArrayInfo} lists them. */
public final class Metadata {
    public static final String NAME = "name";
    public static final String UNITS = "units";
    public static final String AFFINE = "affine";

    /** A caveat about what was read, for the user to see. */
    public static final String NOTE = "mrtf.note";

    private Metadata() {}

    /** The key of an attribute of a mode, such as its {@code values} or {@code units}. */
    public static String axis(int mode, String key) {
        return "axis." + mode + "." + key;
    }

    public static Optional<String> text(ArrayInfo info, String key) {
        return info.attributes().get(key) instanceof Attribute.Text text ? Optional.of(text.value()) : Optional.empty();
    }

    public static Optional<double[]> numbers(ArrayInfo info, String key) {
        return info.attributes().get(key) instanceof Attribute.Numbers numbers
                ? Optional.of(toArray(numbers))
                : Optional.empty();
    }

    public static double[] toArray(Attribute.Numbers numbers) {
        return numbers.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The coordinates of a mode, if there is one for each index. */
    public static Optional<double[]> coordinates(ArrayInfo info, int mode) {
        return numbers(info, axis(mode, "values"))
                .filter(values -> values.length == info.shape().size(mode));
    }

    /** The attributes whose keys start with a prefix, without it. */
    public static Map<String, Attribute> under(ArrayInfo info, String prefix) {
        Map<String, Attribute> found = new TreeMap<>();
        info.attributes().forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), value);
            }
        });
        return found;
    }

    /** The array's name without its groups, made legal for NetCDF, or {@code data}. */
    public static String variableName(ArrayInfo info) {
        String path = text(info, NAME).orElse("");
        String name = path.substring(path.lastIndexOf('/') + 1);
        return name.isBlank() ? Dataset.UNNAMED : legalName(name);
    }

    /** The nearest name that NetCDF allows. */
    public static String legalName(String name) {
        return name.strip().replaceAll("[/\\p{Cc}]", "_").replaceFirst("^(?![\\w\\P{ASCII}])", "_");
    }

    public static TypedArray fillValues(ArrayInfo info) {
        TypedArray values = TypedArray.zeros(Shape.of(info.fillBits().size()), info.type());
        for (int i = 0; i < values.count(); i++) {
            values.setBits(i, info.fillBits().get(i));
        }
        return values;
    }

    /** The two ends of the valid range, which the array must have. */
    public static TypedArray validRange(ArrayInfo info) {
        ValidRange range = info.validRange().orElseThrow();
        TypedArray ends = TypedArray.zeros(Shape.of(2), info.type());
        ends.setBits(0, range.minBits());
        ends.setBits(1, range.maxBits());
        return ends;
    }
}
