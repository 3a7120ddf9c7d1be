package org.mrtf.api.dataset;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;

/**
 * The type of the elements of a variable or an attribute. An element is held as one <em>cell</em> of an array, or, if it
 * {@link #isComposite is composite}, as a run of cells along an extra last mode.
 */
public sealed interface ElementType {

    /** The type of an array's real or complex numbers. */
    static ElementType of(ArrayInfo array) {
        return array.isComplex() ? new Complex(array.type(), "r", "i") : new Numeric(array.type());
    }

    /** The type of the cells. Those of text and opaque elements are bytes. */
    default ValueType cellType() {
        return ValueType.UINT8;
    }

    /** The number of cells in an element, or 0 if that varies. */
    default int cells() {
        return 1;
    }

    /** Whether an array of these elements has an extra last mode, for their parts or bytes. */
    default boolean isComposite() {
        return !(this instanceof Numeric || this instanceof Enumeration);
    }

    /** Whether the elements are numbers, real or complex, and not text or opaque bytes. */
    default boolean isNumber() {
        return !isComposite() || this instanceof Complex;
    }

    /** A real number or a bool. */
    record Numeric(ValueType cellType) implements ElementType {
        @Override
        public String toString() {
            return cellType.toString();
        }
    }

    /** A real and an imaginary part, with the names that they have in HDF5. */
    record Complex(ValueType cellType, String realName, String imaginaryName) implements ElementType {
        public Complex {
            if (!cellType.isFloat()) {
                throw new IllegalArgumentException("the parts of a complex number are floats, not " + cellType);
            }
        }

        @Override
        public int cells() {
            return 2;
        }

        @Override
        public String toString() {
            return "complex" + 16 * cellType.bytes();
        }
    }

    /** An integer with labels, in their order, for the bits of some values. The type's name may be empty. */
    record Enumeration(ValueType cellType, String name, Map<String, Long> labels) implements ElementType {
        public Enumeration {
            if (cellType.isFloat() || cellType == ValueType.BOOL) {
                throw new IllegalArgumentException("an enumeration is of integers, not " + cellType);
            }
            labels = Collections.unmodifiableMap(new LinkedHashMap<>(labels));
        }

        @Override
        public String toString() {
            return "enum";
        }
    }

    /** What follows text that is shorter than its element. */
    enum Padding {
        /** A zero byte, and then anything. */
        TERMINATOR,
        ZEROS,
        SPACES
    }

    /** Text in a fixed number of bytes. Files often hold UTF-8 without saying so. */
    record FixedText(int cells, Padding padding, boolean declaresUtf8) implements ElementType {
        /** The character of NetCDF. */
        public static final FixedText CHAR = new FixedText(1, Padding.TERMINATOR, false);

        public FixedText {
            requirePositive(cells);
        }

        @Override
        public String toString() {
            return "text";
        }
    }

    /** Text of any length. In an array, zeros pad each element to the length of the last mode. */
    record VariableText(boolean declaresUtf8) implements ElementType {
        @Override
        public int cells() {
            return 0;
        }

        @Override
        public String toString() {
            return "text";
        }
    }

    /** Bytes that only their tag explains. As in h5py, a tag such as {@code NUMPY:<M8[s]} names a type of NumPy. */
    record Opaque(int cells, String tag) implements ElementType {
        public Opaque {
            requirePositive(cells);
        }

        @Override
        public String toString() {
            return "opaque";
        }
    }

    private static void requirePositive(int bytes) {
        if (bytes < 1) {
            throw new IllegalArgumentException("an element cannot have " + bytes + " bytes");
        }
    }
}
