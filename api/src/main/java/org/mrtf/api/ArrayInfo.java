package org.mrtf.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an array apart from its values. It is immutable.
 *
 * <p>An array holds <em>stored</em> values, which its {@link Packing} turns into physical ones. A cell is a <em>gap</em>,
 * which holds no data, if it is NaN, infinite, equal to one of the fill values, outside the valid range, or masked.
 *
 * <p>A {@link #isComplex complex} array is held as floats, with one more mode at the end for the real and the imaginary
 * component of each cell. Its cell is a gap if either component is.
 *
 * <p>Attributes with an agreed meaning are {@code name} and {@code units} (text), {@code affine} (16 numbers), and for
 * mode j, {@code axis.j.values} (its coordinates, such as wavelengths), {@code axis.j.labels} (text
 * with a line for each index), {@code axis.j.spacing} and
 * {@code axis.j.units}. Further lists with a line for each index have names that start with {@code axis.j.labels.}.
 */
public final class ArrayInfo {
    private final Shape shape;
    private final ValueType type;
    private final List<String> axisNames;
    private final Map<String, Attribute> attributes;
    private final List<Long> fillBits;
    private final @Nullable ValidRange validRange;
    private final boolean masked;
    private final Packing packing;
    private final boolean complex;

    private ArrayInfo(
            Shape shape,
            ValueType type,
            List<String> axisNames,
            Map<String, Attribute> attributes,
            List<Long> fillBits,
            @Nullable ValidRange validRange,
            boolean masked,
            Packing packing,
            boolean complex) {
        if (!axisNames.isEmpty() && axisNames.size() != shape.modes()) {
            throw new IllegalArgumentException("axis names " + axisNames + " do not fit shape " + shape);
        }
        if (!packing.fits(shape)) {
            throw new IllegalArgumentException("a packing with " + packing + " does not fit shape " + shape);
        }
        if (complex && (!type.isFloat() || shape.modes() == 0 || shape.size(shape.modes() - 1) != 2)) {
            throw new IllegalArgumentException(
                    "complex values need floats and a last mode of size 2, not " + shape + " " + type);
        }
        if (complex && (!fillBits.isEmpty() || validRange != null || !packing.isIdentity())) {
            throw new IllegalArgumentException("complex values have no fill values, valid range or packing");
        }
        this.shape = shape;
        this.type = type;
        this.axisNames = List.copyOf(axisNames);
        this.attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
        this.fillBits = List.copyOf(fillBits);
        this.validRange = validRange;
        this.masked = masked;
        this.packing = packing;
        this.complex = complex;
    }

    public static ArrayInfo of(Shape shape, ValueType type) {
        return new ArrayInfo(shape, type, List.of(), Map.of(), List.of(), null, false, Packing.NONE, false);
    }

    /** The shape of the stored values, which for a complex array ends in the mode of its two components. */
    public Shape shape() {
        return shape;
    }

    public ValueType type() {
        return type;
    }

    /** Whether the last mode holds the real and the imaginary component of complex numbers. */
    public boolean isComplex() {
        return complex;
    }

    /** The shape that a user knows the array by: without the mode of a complex array's components. */
    public Shape logicalShape() {
        return complex ? Shape.of(Arrays.copyOf(shape.sizes(), shape.modes() - 1)) : shape;
    }

    /** The type of a whole cell as NumPy names it, such as {@code float32}, or {@code complex64} for two of those. */
    public String typeName() {
        return complex ? "complex" + 2 * Byte.SIZE * type.bytes() : type.toString();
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

    /** The stored values that count as data, if the array limits them. */
    public Optional<ValidRange> validRange() {
        return Optional.ofNullable(validRange);
    }

    /** Whether some cells are gaps whatever their values. The arrays that are read then have a {@link TypedArray#mask}. */
    public boolean isMasked() {
        return masked;
    }

    /** Whether any cell can be a gap without being NaN or infinite. */
    public boolean declaresGaps() {
        return !fillBits.isEmpty() || validRange != null || masked;
    }

    public Packing packing() {
        return packing;
    }

    /**
     * The scale of all cells.
     *
     * @throws MrtfException if each slice has its own, which {@link #packing} gives
     */
    public double scale() {
        return uniformPacking().scale(0);
    }

    /**
     * The offset of all cells.
     *
     * @throws MrtfException if each slice has its own, which {@link #packing} gives
     */
    public double offset() {
        return uniformPacking().offset(0);
    }

    private Packing uniformPacking() {
        if (packing.mode().isPresent()) {
            throw new MrtfException("the array has " + packing + "; ask its packing() for them");
        }
        return packing;
    }

    /** Whether physical values differ from stored ones. */
    public boolean isPacked() {
        return !packing.isIdentity();
    }

    public ArrayInfo withAxisNames(List<String> names) {
        return new ArrayInfo(shape, type, names, attributes, fillBits, validRange, masked, packing, complex);
    }

    /** This description with its attributes replaced. */
    public ArrayInfo withAttributes(Map<String, Attribute> replaced) {
        return new ArrayInfo(shape, type, axisNames, replaced, fillBits, validRange, masked, packing, complex);
    }

    public ArrayInfo withAttribute(String name, Attribute value) {
        Map<String, Attribute> extended = new TreeMap<>(attributes);
        extended.put(name, value);
        return withAttributes(extended);
    }

    public ArrayInfo withFillBits(List<Long> bits) {
        return new ArrayInfo(shape, type, axisNames, attributes, bits, validRange, masked, packing, complex);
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

    public ArrayInfo withValidRange(ValidRange range) {
        return new ArrayInfo(shape, type, axisNames, attributes, fillBits, range, masked, packing, complex);
    }

    public ArrayInfo withMask(boolean present) {
        return new ArrayInfo(shape, type, axisNames, attributes, fillBits, validRange, present, packing, complex);
    }

    /** This description with its last mode taken as the components of complex numbers, or as an ordinary mode. */
    public ArrayInfo withComplex(boolean components) {
        return new ArrayInfo(shape, type, axisNames, attributes, fillBits, validRange, masked, packing, components);
    }

    public ArrayInfo withPacking(double newScale, double newOffset) {
        return withPacking(Packing.of(newScale, newOffset));
    }

    public ArrayInfo withPacking(Packing replaced) {
        return new ArrayInfo(shape, type, axisNames, attributes, fillBits, validRange, masked, replaced, complex);
    }

    /** This description with the fill values, the valid range and the mask of another of the same type. */
    public ArrayInfo withGapsOf(ArrayInfo other) {
        return new ArrayInfo(
                shape, type, axisNames, attributes, other.fillBits, other.validRange, other.masked, packing, complex);
    }

    private List<Object> fields() {
        return List.of(shape, type, axisNames, attributes, fillBits, validRange(), masked, packing, complex);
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
        return logicalShape() + " " + typeName();
    }
}
