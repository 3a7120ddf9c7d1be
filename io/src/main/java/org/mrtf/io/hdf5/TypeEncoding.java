package org.mrtf.io.hdf5;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.FieldBuffer;

/** Encodes datatype messages, all little-endian. The first byte of each holds a version above a class. */
final class TypeEncoding {
    private TypeEncoding() {}

    static FieldBuffer of(ElementType type) {
        if (type instanceof ElementType.Complex complex) {
            int part = complex.cellType().bytes();
            return start(0x36, 2, 2L * part)
                    .put(member(complex.realName(), 0, number(complex.cellType())))
                    .put(member(complex.imaginaryName(), part, number(complex.cellType())));
        }
        if (type instanceof ElementType.Enumeration choice) {
            return enumeration(choice.cellType(), choice.labels());
        }
        if (type instanceof ElementType.FixedText text) {
            int padding = StoredType.PADDINGS.indexOf(text.padding());
            return start(0x13, padding | (text.declaresUtf8() ? 0x10 : 0), text.cells());
        }
        if (type instanceof ElementType.VariableText text) {
            return start(0x19, text.declaresUtf8() ? 0x101 : 1, FileSpace.REFERENCE_BYTES)
                    .put(number(ValueType.UINT8));
        }
        if (type instanceof ElementType.Opaque opaque) {
            FieldBuffer tag = FieldBuffer.littleEndian().put(opaque.tag()).align(8);
            if (tag.size() > 0xff) {
                throw new BadFile("the tag of an opaque type is over the 248 bytes that HDF5 holds; write .npz");
            }
            return start(0x15, tag.size(), opaque.cells()).put(tag);
        }
        return type.cellType() == ValueType.BOOL
                ? enumeration(ValueType.INT8, new TreeMap<>(StoredType.BOOL))
                : number(type.cellType());
    }

    /** The size of an element in the file. */
    static long bytesOf(ElementType type) {
        return type.cells() == 0
                ? FileSpace.REFERENCE_BYTES
                : (long) type.cells() * type.cellType().bytes();
    }

    /** An array type, or with no sizes the element's own. */
    static FieldBuffer array(ElementType element, List<Long> sizes) {
        if (sizes.isEmpty()) {
            return of(element);
        }
        FieldBuffer out = start(0x3a, 0, sizes.stream().reduce(bytesOf(element), Math::multiplyExact))
                .put(1, sizes.size());
        sizes.forEach(size -> out.put(4, size));
        return out.put(of(element));
    }

    /** The type of {@code DIMENSION_LIST}: a list of addresses. */
    static FieldBuffer referenceList() {
        return start(0x19, 0, FileSpace.REFERENCE_BYTES).put(reference());
    }

    /** The type of {@code REFERENCE_LIST}: an address and a mode, in twelve bytes. */
    static FieldBuffer scaleUser() {
        return start(0x36, 2, 12)
                .put(member("dataset", 0, reference()))
                .put(member("dimension", 8, number(ValueType.INT32)));
    }

    private static FieldBuffer reference() {
        return start(0x17, 0, 8);
    }

    private static FieldBuffer member(String name, int offset, FieldBuffer type) {
        return FieldBuffer.littleEndian().put(name + "\0").put(1, offset).put(type);
    }

    private static FieldBuffer enumeration(ValueType base, Map<String, Long> labels) {
        FieldBuffer out = start(0x38, labels.size(), base.bytes()).put(number(base));
        labels.keySet().forEach(label -> out.put(label + "\0"));
        labels.values().forEach(bits -> out.put(base.bytes(), bits));
        return out;
    }

    private static FieldBuffer number(ValueType type) {
        int bits = 8 * type.bytes();
        if (!type.isFloat()) {
            return start(0x10, type.min() < 0 ? 8 : 0, type.bytes()).put(2, 0, bits);
        }
        int exponent = bits == 16 ? 5 : bits == 32 ? 8 : 11;
        int mantissa = bits - 1 - exponent;
        return start(0x11, 0x20 | ((bits - 1) << 8), type.bytes())
                .put(2, 0, bits)
                .put(1, mantissa, exponent, 0, mantissa)
                .put(4, (1L << (exponent - 1)) - 1);
    }

    private static FieldBuffer start(int versionAndClass, int classBits, long bytes) {
        return FieldBuffer.littleEndian()
                .put(1, versionAndClass)
                .put(3, classBits)
                .put(4, bytes);
    }
}
