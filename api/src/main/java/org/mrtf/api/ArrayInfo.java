package org.mrtf.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an array apart from its values. It is immutable.
 *
 * <p>Values are stored values: the physical one is {@code stored * scale + offset}. A cell is a <em>gap</em> if it is
 * NaN, infinite, or equal to one of the fill values.
 *
 * <p>Attributes with an agreed meaning are {@code name} and {@code units} (text), {@code affine} (16 numbers), and for
 * mode j, {@code axis.j.values} (its coordinates, such as wavelengths), {@code axis.j.spacing} and
 * {@code axis.j.units}.
 */
public final class ArrayInfo {
    private final Shape shape;
    private final ValueType type;
    private final List<String> axisNames;
    private final Map<String, Attribute> attributes;
    private final List<Long> fillBits;
    private final double scale;
    private final double offset;

    private ArrayInfo(
            Shape shape,
            ValueType type,
            List<String> axisNames,
            Map<String, Attribute> attributes,
            List<Long> fillBits,
            double scale,
            double offset) {
        if (!axisNames.isEmpty() && axisNames.size() != shape.modes()) {
            throw new IllegalArgumentException("axis names " + axisNames + " do not fit shape " + shape);
        }
        if (scale == 0 || !Double.isFinite(scale) || !Double.isFinite(offset)) {
            throw new IllegalArgumentException("scale " + scale + " and offset " + offset + " are not a packing");
        }
        this.shape = shape;
        this.type = type;
        this.axisNames = List.copyOf(axisNames);
        this.attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
        this.fillBits = List.copyOf(fillBits);
        this.scale = scale;
        this.offset = offset;
    }

    public static ArrayInfo of(Shape shape, ValueType type) {
        return new ArrayInfo(shape, type, List.of(), Map.of(), List.of(), 1, 0);
    }

    public Shape shape() {
        return shape;
    }

    public ValueType type() {
        return type;
    }

    /** A name for each mode, or none at all. */
    public List<String> axisNames() {
        return axisNames;
    }

    /** The attributes, sorted by name. */
    public Map<String, Attribute> attributes() {
        return attributes;
    }

    /** The fill values, each as {@link TypedArray#bits} gives it, since a double cannot hold every 64-bit integer. */
    public List<Long> fillBits() {
        return fillBits;
    }

    public double scale() {
        return scale;
    }

    public double offset() {
        return offset;
    }

    public boolean isPacked() {
        return scale != 1 || offset != 0;
    }

    public ArrayInfo withAxisNames(List<String> names) {
        return new ArrayInfo(shape, type, names, attributes, fillBits, scale, offset);
    }

    /** This description with its attributes replaced. */
    public ArrayInfo withAttributes(Map<String, Attribute> replaced) {
        return new ArrayInfo(shape, type, axisNames, replaced, fillBits, scale, offset);
    }

    public ArrayInfo withAttribute(String name, Attribute value) {
        Map<String, Attribute> extended = new TreeMap<>(attributes);
        extended.put(name, value);
        return withAttributes(extended);
    }

    public ArrayInfo withFillBits(List<Long> bits) {
        return new ArrayInfo(shape, type, axisNames, attributes, bits, scale, offset);
    }

    /** This description with the given fill values, each rounded to the array's type. */
    public ArrayInfo withFillValues(double... values) {
        TypedArray cell = TypedArray.zeros(Shape.of(1), type);
        List<Long> bits = new ArrayList<>();
        for (double value : values) {
            cell.set(0, value);
            bits.add(cell.bits(0));
        }
        return withFillBits(bits);
    }

    public ArrayInfo withPacking(double newScale, double newOffset) {
        return new ArrayInfo(shape, type, axisNames, attributes, fillBits, newScale, newOffset);
    }

    private List<Object> fields() {
        return List.of(shape, type, axisNames, attributes, fillBits, scale, offset);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ArrayInfo info && fields().equals(info.fields());
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        return shape + " " + type;
    }
}
