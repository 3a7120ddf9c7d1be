package org.mrtf.io.netcdf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.DatasetVariable;

/**
 * How the attributes of NetCDF and HDF5 give an array its sign, gaps and packing (the CF conventions), in both
 * directions. Where the conventions leave room, the gaps are the cells that netCDF4-python masks.
 */
public final class Conventions {
    static final String FILL = "_FillValue";
    static final List<String> RANGES = List.of("valid_range", "valid_min", "valid_max");
    private static final List<String> FILLS = List.of(FILL, "missing_value");
    private static final List<String> PACKING = List.of("scale_factor", "add_offset");

    private Conventions() {}

    /** The sign, fill values, valid range and packing that a variable's attributes declare, for an array of a shape. */
    static ArrayInfo declared(DatasetVariable variable, Shape shape) {
        ValueType stored = variable.type().cellType();
        boolean unsigned = stored.min() < 0
                && !stored.isFloat()
                && variable.text("_Unsigned").orElse("").strip().equalsIgnoreCase("true");
        ArrayInfo info = ArrayInfo.of(shape, unsigned ? ValueType.named("u" + stored) : stored);
        Set<Long> fills = new LinkedHashSet<>();
        FILLS.forEach(key -> fills.addAll(fillBits(variable, key, info)));
        double scale =
                number(variable, "scale_factor").filter(value -> value != 0).orElse(1.0);
        ArrayInfo described = info.withFillBits(List.copyOf(fills))
                .withPacking(scale, number(variable, "add_offset").orElse(0.0));
        return validRange(variable, info.type()).map(described::withValidRange).orElse(described);
    }

    /** Whether a variable has a {@code _FillValue} that its type holds, which turns the default one off. */
    static boolean hasFill(DatasetVariable variable) {
        return !exactBits(variable, FILL).isEmpty();
    }

    /** The name of an attribute of the packing that is there, but is not one finite number. */
    static Optional<String> unusablePacking(DatasetVariable variable) {
        return PACKING.stream()
                .filter(key -> variable.attributes().containsKey(key)
                        && variable.attributes().get(key).bytes().length > 0
                        && number(variable, key).isEmpty())
                .findFirst();
    }

    private static Optional<TypedArray> numbers(DatasetVariable variable, String key) {
        return Optional.ofNullable(variable.attributes().get(key)).flatMap(AttributeValue::numbers);
    }

    private static Optional<Double> number(DatasetVariable variable, String key) {
        return numbers(variable, key)
                .filter(values -> values.count() == 1)
                .map(values -> values.get(0))
                .or(() -> variable.text(key)
                        .filter(text -> text.strip().matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?"))
                        .map(Double::parseDouble))
                .filter(Double::isFinite);
    }

    /** A fill value of another type counts if the cells can hold it, or for floats, its nearest neighbour. */
    private static List<Long> fillBits(DatasetVariable variable, String key, ArrayInfo info) {
        ValueType stored = variable.type().cellType();
        List<Long> bits = new ArrayList<>();
        numbers(variable, key).ifPresent(values -> {
            for (int i = 0; i < values.count(); i++) {
                double value = values.get(i);
                OptionalLong exact = cast(values, i, stored);
                if (exact.isPresent()) {
                    bits.add(exact.getAsLong());
                } else if (stored.isFloat() || info.type().round(value) == value) {
                    bits.addAll(info.withFillValues(value).fillBits());
                }
            }
        });
        return bits;
    }

    /** An attribute's values in the variable's type, or none if that cannot hold them all exactly. */
    static List<Long> exactBits(DatasetVariable variable, String key) {
        List<OptionalLong> bits = numbers(variable, key).stream()
                .flatMap(values -> IntStream.range(0, values.count())
                        .mapToObj(i -> cast(values, i, variable.type().cellType())))
                .toList();
        return bits.stream().allMatch(OptionalLong::isPresent)
                ? bits.stream().map(OptionalLong::getAsLong).toList()
                : List.of();
    }

    private static OptionalLong cast(TypedArray values, int index, ValueType type) {
        if (values.type() == type) {
            return OptionalLong.of(values.bits(index));
        }
        double value = values.get(index);
        boolean wide = Stream.of(values.type(), type).allMatch(either -> either.bytes() == 8 && !either.isFloat());
        if (wide) {
            return values.bits(index) >= 0 ? OptionalLong.of(values.bits(index)) : OptionalLong.empty();
        }
        TypedArray cell = TypedArray.zeros(Shape.of(), type);
        cell.set(0, value);
        return Double.compare(cell.get(0) + 0.0, value + 0.0) == 0
                ? OptionalLong.of(cell.bits(0))
                : OptionalLong.empty();
    }

    /** The range bounds stored values. One that the type cannot hold is in other units, and an empty one is a slip. */
    private static Optional<ValidRange> validRange(DatasetVariable variable, ValueType type) {
        List<Long> both = exactBits(variable, "valid_range");
        List<Long> min = both.size() == 2 ? both.subList(0, 1) : exactBits(variable, "valid_min");
        List<Long> max = both.size() == 2 ? both.subList(1, 2) : exactBits(variable, "valid_max");
        ValidRange all = openRange(type);
        ValidRange range = new ValidRange(
                min.size() == 1 && all.contains(type, min.get(0)) ? min.get(0) : all.minBits(),
                max.size() == 1 && all.contains(type, max.get(0)) ? max.get(0) : all.maxBits());
        return type == ValueType.BOOL || range.equals(all) || !range.contains(type, range.minBits())
                ? Optional.empty()
                : Optional.of(range);
    }

    private static ValidRange openRange(ValueType type) {
        return ValidRange.of(type, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * The variable with attributes that declare what its array's description says. Those that already do are untouched.
     *
     * @param netcdf whether readers of the file will know the default fill values
     */
    public static DatasetVariable declaring(DatasetVariable variable, boolean netcdf) {
        if (variable.type().isComposite() || variable.count() == 0) {
            return variable;
        }
        ArrayInfo info;
        try (ArraySource array = variable.open()) {
            info = array.info();
        }
        ArrayInfo told = declared(variable, info.shape());
        ValueType stored = variable.type().cellType();
        Map<String, AttributeValue> attributes = new LinkedHashMap<>(variable.attributes());
        if (!told.packing().equals(info.packing())) {
            attributes.keySet().removeAll(PACKING);
            if (info.isPacked()) {
                attributes.put("scale_factor", doubles(info.scale()));
                attributes.put("add_offset", doubles(info.offset()));
            }
        }
        if (!told.packing().equals(info.packing()) || !told.validRange().equals(info.validRange())) {
            attributes.keySet().removeAll(RANGES);
            info.validRange().ifPresent(range -> attributes.putAll(rangeAttributes(range, info.type(), stored)));
        }
        List<Long> fills = new ArrayList<>(info.fillBits());
        if (netcdf && !told.fillBits().containsAll(fills)) {
            DefaultFills.implied(variable).ifPresent(fills::remove);
        }
        if (!Set.copyOf(told.fillBits()).equals(Set.copyOf(fills))) {
            attributes.keySet().removeAll(FILLS);
            List<Long> all = info.fillBits();
            if (!all.isEmpty()) {
                attributes.put(FILL, valuesOf(stored, all.subList(0, 1)));
            }
            if (all.size() > 1) {
                attributes.put("missing_value", valuesOf(stored, all.subList(1, all.size())));
            }
        }
        if (stored.isFloat() && variable.text("_Unsigned").isPresent() && !attributes.equals(variable.attributes())) {
            attributes.remove("_Unsigned");
        }
        return variable.withAttributes(attributes);
    }

    private static Map<String, AttributeValue> rangeAttributes(ValidRange range, ValueType type, ValueType stored) {
        if (range.maxBits() == openRange(type).maxBits()) {
            return Map.of("valid_min", valuesOf(stored, List.of(range.minBits())));
        }
        return range.minBits() == openRange(type).minBits() && type.min() < 0
                ? Map.of("valid_max", valuesOf(stored, List.of(range.maxBits())))
                : Map.of("valid_range", valuesOf(stored, List.of(range.minBits(), range.maxBits())));
    }

    /** Numbers from their bits; a single one is a scalar. */
    static AttributeValue valuesOf(ValueType type, List<Long> bits) {
        TypedArray values = TypedArray.zeros(bits.size() == 1 ? Shape.of() : Shape.of(bits.size()), type);
        IntStream.range(0, bits.size()).forEach(i -> values.setBits(i, bits.get(i)));
        return AttributeValue.of(values);
    }

    static AttributeValue doubles(double... values) {
        return valuesOf(
                ValueType.FLOAT64,
                Arrays.stream(values).mapToObj(Double::doubleToRawLongBits).toList());
    }
}
