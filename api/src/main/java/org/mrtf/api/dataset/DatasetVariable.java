package org.mrtf.api.dataset;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.ArrayView;

/** A named array of a dataset, whose values are read when they are asked for. It is immutable. */
public final class DatasetVariable implements DatasetItem {
    private final String path;
    private final ElementType type;
    private final List<Long> sizes;
    private final List<String> dimensions;
    private final Map<String, AttributeValue> attributes;
    private final StorageProperties storage;
    private final Supplier<ArraySource> values;

    private DatasetVariable(
            String path,
            ElementType type,
            List<Long> sizes,
            List<String> dimensions,
            Map<String, AttributeValue> attributes,
            StorageProperties storage,
            Supplier<ArraySource> values) {
        if (sizes.stream().anyMatch(size -> size < 0)
                || (!dimensions.isEmpty() && dimensions.size() != sizes.size())
                || !storage.fits(sizes)) {
            throw new IllegalArgumentException("the description of " + path + " does not fit its sizes " + sizes);
        }
        this.path = path;
        this.type = type;
        this.sizes = List.copyOf(sizes);
        this.dimensions = List.copyOf(dimensions);
        this.attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
        this.storage = storage;
        this.values = values;
    }

    /** A variable over an array, which stays the caller's to close. */
    public static DatasetVariable of(String path, ArraySource array) {
        return of(path, array.info(), () -> ArrayView.borrowing(array));
    }

    /** A variable of real or complex numbers, whose array has the given description when {@code opener} gives it. */
    public static DatasetVariable of(String path, ArrayInfo info, Supplier<ArraySource> opener) {
        return of(
                path,
                ElementType.of(info),
                Arrays.stream(info.logicalShape().sizes()).boxed().toList(),
                opener);
    }

    /** A variable whose values {@code opener} gives, as {@link #open} describes them, unless a size is 0. */
    public static DatasetVariable of(String path, ElementType type, List<Long> sizes, Supplier<ArraySource> opener) {
        return new DatasetVariable(path, type, sizes, List.of(), Map.of(), StorageProperties.NONE, opener);
    }

    /** A variable without values: one of its sizes is 0, or {@link #withValues} gives them later. */
    public static DatasetVariable empty(String path, ElementType type, List<Long> sizes) {
        return of(path, type, sizes, () -> {
            throw new IllegalStateException("'" + path + "' was given no values");
        });
    }

    @Override
    public String path() {
        return path;
    }

    /** The type in the file. That of the cells differs in sign where an {@code _Unsigned} attribute says so. */
    public ElementType type() {
        return type;
    }

    /** The size of each mode, which may be 0. A scalar has none. */
    public List<Long> sizes() {
        return sizes;
    }

    /** The number of elements, or {@link Long#MAX_VALUE} if there are more than that. */
    public long count() {
        return countOf(sizes);
    }

    /**
     * The shape of the array of cells, for a variable that is not empty. Text of variable length is taken to be one
     * byte long; only its open array knows better.
     */
    public Shape cellShape() {
        LongStream parts = type.isComposite() ? LongStream.of(Math.max(1, type.cells())) : LongStream.empty();
        return Shape.of(LongStream.concat(sizes.stream().mapToLong(Long::longValue), parts)
                .toArray());
    }

    static long countOf(List<Long> sizes) {
        return sizes.contains(0L)
                ? 0
                : Shape.of(sizes.stream().mapToLong(Long::longValue).toArray()).count();
    }

    /** The path of each mode's {@link Dimension}, or an empty list. */
    public List<String> dimensions() {
        return dimensions;
    }

    /** The attributes, in their order. */
    public Map<String, AttributeValue> attributes() {
        return attributes;
    }

    /** An attribute that is text. */
    public Optional<String> text(String attribute) {
        return Optional.ofNullable(attributes.get(attribute)).flatMap(AttributeValue::text);
    }

    public StorageProperties storage() {
        return storage;
    }

    /**
     * The cells, with their gaps and packing, as an array that the caller closes. It has this variable's sizes, and one
     * more mode if the type is composite.
     *
     * @throws MrtfException if the variable is empty, or cannot be read
     */
    public ArraySource open() {
        if (count() == 0) {
            throw new MrtfException("'" + path + "' is an empty array, with no values to read");
        }
        ArraySource array = values.get();
        return type instanceof ElementType.Complex && !array.info().isComplex()
                ? ArrayView.described(array, array.info().withComplex(true))
                : array;
    }

    public DatasetVariable withPath(String replaced) {
        return new DatasetVariable(replaced, type, sizes, dimensions, attributes, storage, values);
    }

    public DatasetVariable withDimensions(List<String> paths) {
        return new DatasetVariable(path, type, sizes, paths, attributes, storage, values);
    }

    public DatasetVariable withAttributes(Map<String, AttributeValue> replaced) {
        return new DatasetVariable(path, type, sizes, dimensions, replaced, storage, values);
    }

    public DatasetVariable withAttribute(String name, AttributeValue value) {
        Map<String, AttributeValue> more = new LinkedHashMap<>(attributes);
        more.put(name, value);
        return withAttributes(more);
    }

    public DatasetVariable withStorage(StorageProperties replaced) {
        return new DatasetVariable(path, type, sizes, dimensions, attributes, replaced, values);
    }

    /** This variable with other values of the same type and sizes. */
    public DatasetVariable withValues(Supplier<ArraySource> opener) {
        return withValues(type, sizes, opener);
    }

    /** This variable with other values in as many modes. */
    public DatasetVariable withValues(ElementType newType, List<Long> newSizes, Supplier<ArraySource> opener) {
        return new DatasetVariable(path, newType, newSizes, dimensions, attributes, storage, opener);
    }

    /** The sizes and the type, as in {@code 4x48x48 float32}. */
    @Override
    public String toString() {
        return (sizes.isEmpty() ? "scalar" : sizes.stream().map(String::valueOf).collect(Collectors.joining("x"))) + " "
                + type;
    }
}
