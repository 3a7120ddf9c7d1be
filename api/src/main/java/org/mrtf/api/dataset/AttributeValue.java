package org.mrtf.api.dataset;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/** The value of an attribute in a dataset, with its exact type and shape. It is immutable. */
public final class AttributeValue {
    private final ElementType type;
    private final @Nullable List<Long> sizes;
    private final byte[] bytes;

    private AttributeValue(ElementType type, @Nullable List<Long> sizes, byte[] bytes) {
        this.type = type;
        this.sizes = sizes;
        this.bytes = bytes;
    }

    /**
     * Elements from their bytes, row-major and little-endian. Each text of variable length ends in a zero byte.
     *
     * @param sizes none for a scalar
     */
    public static AttributeValue of(ElementType type, List<Long> sizes, byte[] bytes) {
        long width = (long) type.cells() * type.cellType().bytes();
        boolean whole = width == 0 ? bytes.length == 0 || bytes[bytes.length - 1] == 0 : bytes.length % width == 0;
        long count = width == 0
                ? IntStream.range(0, bytes.length).filter(i -> bytes[i] == 0).count()
                : bytes.length / width;
        if (!whole || count != DatasetVariable.countOf(sizes)) {
            throw new IllegalArgumentException(bytes.length + " bytes are not " + type + " values of shape " + sizes);
        }
        return new AttributeValue(type, List.copyOf(sizes), bytes.clone());
    }

    /** A value with a type, but neither elements nor a shape: HDF5's null dataspace. */
    public static AttributeValue shapeless(ElementType type) {
        return new AttributeValue(type, null, new byte[0]);
    }

    /** One text, in the characters of NetCDF. */
    public static AttributeValue of(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return bytes.length == 0
                ? shapeless(ElementType.FixedText.CHAR)
                : of(new ElementType.FixedText(bytes.length, ElementType.Padding.TERMINATOR, false), List.of(), bytes);
    }

    /** A vector of texts, each of any length. */
    public static AttributeValue ofTexts(List<String> texts) {
        String terminated =
                texts.stream().map(text -> text.replace("\0", "") + "\0").collect(Collectors.joining());
        return of(
                new ElementType.VariableText(true),
                List.of((long) texts.size()),
                terminated.getBytes(StandardCharsets.UTF_8));
    }

    public static AttributeValue of(TypedArray numbers) {
        byte[] bytes = new byte[numbers.count() * numbers.type().bytes()];
        numbers.bytes().get(0, bytes);
        List<Long> sizes = Arrays.stream(numbers.shape().sizes()).boxed().toList();
        return new AttributeValue(new ElementType.Numeric(numbers.type()), sizes, bytes);
    }

    public ElementType type() {
        return type;
    }

    /** The size of each mode, which may be 0; absent if the value is {@link #shapeless}. */
    public Optional<List<Long>> sizes() {
        return Optional.ofNullable(sizes);
    }

    /** A copy of the elements' bytes, as {@link #of(ElementType, List, byte[])} takes them. */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** The elements as a vector, if they are real numbers and there are any. */
    public Optional<TypedArray> numbers() {
        return type.isComposite() || bytes.length == 0
                ? Optional.empty()
                : Optional.of(TypedArray.wrap(
                        Shape.of(bytes.length / type.cellType().bytes()), type.cellType(), ByteBuffer.wrap(bytes())));
    }

    /** The elements without their padding, if they are text; otherwise none. */
    public List<String> texts() {
        if (!(type instanceof ElementType.FixedText || type instanceof ElementType.VariableText)) {
            return List.of();
        }
        List<String> texts = new ArrayList<>();
        for (int start = 0; start < bytes.length; ) {
            int limit = type.cells() == 0 ? bytes.length : start + type.cells();
            int end = start;
            while (end < limit && bytes[end] != 0) {
                end++;
            }
            String text = new String(bytes, start, end - start, StandardCharsets.UTF_8);
            boolean spaces =
                    type instanceof ElementType.FixedText fixed && fixed.padding() == ElementType.Padding.SPACES;
            texts.add(spaces ? text.stripTrailing() : text);
            start = type.cells() == 0 ? end + 1 : limit;
        }
        return texts;
    }

    /** The {@link #texts} as lines, if there are any. */
    public Optional<String> text() {
        List<String> texts = texts();
        return texts.isEmpty() ? Optional.empty() : Optional.of(String.join("\n", texts));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AttributeValue that
                && type.equals(that.type)
                && Objects.equals(sizes, that.sizes)
                && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, sizes, Arrays.hashCode(bytes));
    }

    @Override
    public String toString() {
        return text().or(() -> numbers()
                        .map(values -> IntStream.range(0, values.count())
                                .mapToObj(i -> Double.toString(values.get(i)))
                                .collect(Collectors.joining(", "))))
                .orElse(bytes.length + " bytes of " + type);
    }
}
