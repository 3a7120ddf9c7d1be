package org.mrtf.io.hdf5;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.BadFile;

/**
 * A datatype message.
 *
 * @param bytes the size of one value in the file
 * @param element what a value is made of, if a dataset can hold it
 * @param arraySizes the sizes of an array type, or of a compound type's largest member
 * @param content what the values are, in words
 */
record StoredType(long bytes, Optional<ElementType> element, ByteOrder order, List<Long> arraySizes, String content) {
    static final String UNUSUAL_NUMBERS = "numbers of an unusual width";
    static final String REFERENCES = "references";
    static final String REFERENCE_LISTS = "lists of references";

    /** The enumeration that h5py takes for NumPy's bool. */
    static final Map<String, Long> BOOL = Map.of("FALSE", 0L, "TRUE", 1L);

    /** The paddings of text, by their codes. */
    static final List<ElementType.Padding> PADDINGS =
            List.of(ElementType.Padding.TERMINATOR, ElementType.Padding.ZEROS, ElementType.Padding.SPACES);

    private static final int MOST_NESTED = 32;

    static StoredType parse(Fields message) {
        return parse(message, 0);
    }

    private static StoredType parse(Fields in, int depth) {
        int first = in.u8();
        int version = first >> 4;
        int bits = (int) in.unsigned(3);
        long bytes = in.u32();
        if (bytes == 0 || bytes > Integer.MAX_VALUE || depth > MOST_NESTED) {
            throw BadFile.damaged("a type makes no sense");
        }
        ByteOrder order = (bits & 1) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        return switch (first & 0x0f) {
            case 0, 4 -> integer(in, bytes, (first & 0x0f) == 0 && (bits & 8) != 0, order);
            case 1 -> real(in, bytes, bits, order);
            case 2 -> other(bytes, "times");
            case 3 -> {
                ElementType.Padding padding = PADDINGS.get(bits & 0x0f);
                yield of(bytes, new ElementType.FixedText((int) bytes, padding, (bits & 0xf0) != 0), order);
            }
            case 5 ->
                of(
                        bytes,
                        new ElementType.Opaque((int) bytes, in.take(bits & 0xff).name(1)),
                        order);
            case 6 -> compound(in, version, bits & 0xffff, bytes, depth);
            case 7 -> other(bytes, REFERENCES);
            case 8 -> enumeration(in, version, bits & 0xffff, parse(in, depth + 1));
            case 9 -> {
                StoredType base = parse(in, depth + 1);
                yield (bits & 0x0f) == 1
                        ? of(bytes, new ElementType.VariableText((bits & 0xf00) != 0), order)
                        : other(bytes, base.content.equals(REFERENCES) ? REFERENCE_LISTS : "lists of varying length");
            }
            case 10 -> array(in, version, bytes, depth);
            case 11 -> complex(parse(in, depth + 1), bytes, "r", "i");
            default -> other(bytes, "values of a type that is too new");
        };
    }

    private static StoredType of(long bytes, ElementType element, ByteOrder order) {
        return new StoredType(bytes, Optional.of(element), order, List.of(), element.toString());
    }

    private static StoredType other(long bytes, String content) {
        return new StoredType(bytes, Optional.empty(), ByteOrder.LITTLE_ENDIAN, List.of(), content);
    }

    private static StoredType integer(Fields in, long bytes, boolean signed, ByteOrder order) {
        int precision = in.skip(2).u16();
        return precision == 8 * bytes && Set.of(8, 16, 32, 64).contains(precision)
                ? of(bytes, new ElementType.Numeric(ValueType.named((signed ? "int" : "uint") + precision)), order)
                : other(bytes, UNUSUAL_NUMBERS);
    }

    private static StoredType real(Fields in, long bytes, int bits, ByteOrder order) {
        Fields properties = in.take(12);
        int precision = properties.skip(2).u16();
        int exponent = properties.skip(1).u8();
        boolean ieee = precision == 8 * bytes
                && Objects.equals(Map.of(16, 5, 32, 8, 64, 11).get(precision), exponent)
                && (bits & 0x40) == 0
                && properties.skip(2).u32() == (1L << (exponent - 1)) - 1;
        return ieee
                ? of(bytes, new ElementType.Numeric(ValueType.named("float" + precision)), order)
                : other(bytes, UNUSUAL_NUMBERS);
    }

    private static StoredType enumeration(Fields in, int version, int count, StoredType base) {
        List<String> names = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            names.add(in.name(version < 3 ? 8 : 1));
        }
        Fields values = in.take(count * base.bytes);
        if (!(base.element.orElse(null) instanceof ElementType.Numeric number)) {
            return other(base.bytes, UNUSUAL_NUMBERS);
        }
        Map<String, Long> labels = new LinkedHashMap<>();
        for (String name : names) {
            long bits = values.unsigned((int) base.bytes);
            boolean reversed = base.order.equals(ByteOrder.BIG_ENDIAN);
            labels.put(name, reversed ? Long.reverseBytes(bits) >>> (64 - 8 * base.bytes) : bits);
        }
        return of(
                base.bytes,
                base.bytes == 1 && labels.equals(BOOL)
                        ? new ElementType.Numeric(ValueType.BOOL)
                        : new ElementType.Enumeration(number.cellType(), "", labels),
                base.order);
    }

    private static StoredType compound(Fields in, int version, int count, long bytes, int depth) {
        List<String> names = new ArrayList<>();
        List<StoredType> types = new ArrayList<>();
        long lastOffset = 0;
        for (int i = 0; i < count; i++) {
            names.add(in.name(version < 3 ? 8 : 1));
            lastOffset = in.unsigned(version < 3 ? 4 : Fields.widthOf(bytes));
            types.add(parse(in.skip(version == 1 ? 28 : 0), depth + 1));
        }
        if (String.join(" ", names).matches("(?i)r(e|eal)? i(m|mag)?")
                && types.get(0).equals(types.get(1))
                && 2 * lastOffset == bytes) {
            return complex(types.get(0), bytes, names.get(0), names.get(1));
        }
        List<Long> largest =
                types.stream().map(StoredType::arraySizes).reduce(List.of(), (a, b) -> a.size() >= b.size() ? a : b);
        return new StoredType(bytes, Optional.empty(), ByteOrder.LITTLE_ENDIAN, largest, "compound records");
    }

    private static StoredType complex(StoredType part, long bytes, String real, String imaginary) {
        return part.element.orElse(null) instanceof ElementType.Numeric number
                        && number.cellType().isFloat()
                        && 2L * number.cellType().bytes() == bytes
                ? of(bytes, new ElementType.Complex(number.cellType(), real, imaginary), part.order)
                : other(bytes, "complex " + UNUSUAL_NUMBERS);
    }

    private static StoredType array(Fields in, int version, long bytes, int depth) {
        int modes = in.u8();
        in.skip(version < 3 ? 3 : 0);
        List<Long> sizes = new ArrayList<>();
        for (int i = 0; i < modes; i++) {
            sizes.add(in.u32());
        }
        StoredType base = parse(in.skip(version < 3 ? 4L * modes : 0), depth + 1);
        if (sizes.stream().reduce(base.bytes, Math::multiplyExact) != bytes) {
            throw BadFile.damaged("an array type has the wrong size");
        }
        sizes.addAll(base.arraySizes);
        return new StoredType(bytes, base.element, base.order, sizes, base.content);
    }

    /** The sizes of values of this type in a dataspace: those of an array type come last. */
    List<Long> sizesIn(Dataspace space) {
        List<Long> sizes = new ArrayList<>(space.sizes());
        sizes.addAll(space.shapeless() ? List.of() : arraySizes);
        return sizes;
    }
}
