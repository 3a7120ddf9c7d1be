package org.mrtf.io.matlab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.PlainText;
import org.mrtf.io.core.Transposition;
import org.mrtf.io.core.Variable;
import org.mrtf.io.matlab.ElementStream.Element;

/** Reads MATLAB 5 to 7 files. The fields of a struct or object are variables too, as {@code name.field}. */
public final class Matlab5Reader implements DatasetReader {
    static final int HEADER_BYTES = 128;
    static final int LOGICAL = 0x200;
    static final int COMPLEX = 0x800;

    /** The classes of arrays, by their codes. */
    static final List<String> CLASSES = List.of(
            "unknown",
            "cell",
            "struct",
            "object",
            "char",
            "sparse",
            "double",
            "single",
            "int8",
            "uint8",
            "int16",
            "uint16",
            "int32",
            "uint32",
            "int64",
            "uint64",
            "function",
            "opaque");

    private static final int MOST_NESTED = 64;

    @Override
    public Inventory inventory(Input input) throws IOException {
        input.require(0, HEADER_BYTES);
        ByteOrder order = input.peek(126, 2).equals("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        long subsystem = input.bytes(116, 8).order(order).getLong();
        MatlabVariables found = new MatlabVariables(input);
        for (long position = HEADER_BYTES; position < input.size(); ) {
            ByteBuffer tag = input.bytes(position, 8).order(order);
            boolean deflated = tag.getInt(0) == ElementStream.COMPRESSED;
            if (!deflated && tag.getInt(0) != ElementStream.MATRIX) {
                throw BadFile.damaged("no variable starts at byte " + position);
            }
            long length = Integer.toUnsignedLong(tag.getInt(4));
            input.require(position + 8, length);
            // The subsystem holds the insides of objects, which are listed under their own names.
            if (position != subsystem) {
                try (ElementStream stream = new ElementStream(
                        deflated
                                ? new ElementStream.Source(input, order, position + 8, length, true)
                                : new ElementStream.Source(input, order, position, length + 8, false))) {
                    matrix(stream, "", 0, found);
                    if (deflated) {
                        stream.finish();
                    }
                }
            }
            position += 8 + length + (deflated ? 0 : Math.floorMod(-length, 8));
        }
        return found.inventory();
    }

    /** Reads one array. That of a field has no name of its own. */
    private static void matrix(ElementStream in, String field, int depth, MatlabVariables found) throws IOException {
        Element matrix = in.enter();
        if (matrix.code() != ElementStream.MATRIX || depth > MOST_NESTED) {
            throw BadFile.damaged("a variable is not an array");
        }
        if (matrix.length() == 0) {
            found.addEmpty(field, "double", new long[2]);
            return;
        }
        int flags = in.next().getInt();
        String className = CLASSES.get((flags & 0xff) < CLASSES.size() ? flags & 0xff : 0);
        ByteBuffer dimensions = className.equals("opaque") ? ByteBuffer.allocate(0) : in.next();
        long[] sizes = new long[dimensions.remaining() / 4];
        Arrays.setAll(sizes, mode -> dimensions.getInt());
        String own = PlainText.name(in.next().array());
        String name = field.isEmpty() ? own : field;
        if (className.matches("struct|object") && Arrays.stream(sizes).allMatch(size -> size == 1)) {
            if (className.equals("object")) {
                found.addObject(name, PlainText.name(in.next().array()));
            }
            for (String inner : fieldNames(in)) {
                matrix(in, name + "." + inner, depth + 1, found);
            }
        } else if (className.matches("char|sparse|double|single|u?int\\d+")) {
            values(in, name, className, flags, sizes, found);
        } else {
            found.add(Variable.composite(name, sizes, "a MATLAB " + className + " array"));
        }
        in.leave(matrix);
    }

    private static List<String> fieldNames(ElementStream in) throws IOException {
        int width = in.next().getInt();
        byte[] bytes = in.next().array();
        List<String> names = new ArrayList<>();
        for (int start = 0; width > 0 && start <= bytes.length - width; start += width) {
            names.add(PlainText.name(Arrays.copyOfRange(bytes, start, start + width))
                    .replaceFirst("(?s)\0.*", ""));
        }
        return names;
    }

    private static void values(
            ElementStream in, String name, String className, int flags, long[] sizes, MatlabVariables found)
            throws IOException {
        boolean sparse = className.equals("sparse");
        String valueClass = (flags & LOGICAL) != 0 ? "logical" : sparse ? "double" : className;
        if (Arrays.stream(sizes).anyMatch(size -> size == 0)) {
            found.addEmpty(name, valueClass, sizes);
        } else if ((flags & COMPLEX) != 0) {
            found.add(
                    sparse
                            ? Variable.unsupported(name, sizes, MatlabVariables.COMPLEX_AND_SPARSE)
                            : complex(in, name, valueClass, sizes));
        } else if (className.equals("char")) {
            Element characters = in.skip();
            found.addText(name, Shape.of(sizes), () -> characters(characters, Shape.of(sizes)));
        } else {
            ArrayInfo info = ArrayInfo.of(Shape.of(sizes), MatlabVariables.typeOf(valueClass));
            if (sparse) {
                found.addSparse(Variable.of(name, info, sparse(in, info)));
            } else {
                found.add(Variable.of(name, info, full(in.skip(), info.shape(), info.type())));
            }
        }
    }

    /** MATLAB stores values in the narrowest type that holds them. */
    private static Variable.Loader full(Element values, Shape shape, ValueType type) {
        return () -> values.cells(shape, values.type()).cast(type);
    }

    private static Variable complex(ElementStream in, String name, String className, long[] sizes) throws IOException {
        if (!className.matches("double|single")) {
            return Variable.unsupportedComplex(name, sizes);
        }
        Shape shape = Shape.of(sizes);
        ValueType type = MatlabVariables.typeOf(className);
        return Variable.complex(name, shape, type, full(in.skip(), shape, type), full(in.skip(), shape, type));
    }

    private static Variable.Loader sparse(ElementStream in, ArrayInfo info) throws IOException {
        Element rows = in.skip();
        Element starts = in.skip();
        Element values = in.skip();
        if (info.shape().modes() != 2 || starts.length() / 4 != info.shape().size(1) + 1) {
            throw BadFile.damaged("a sparse matrix has the wrong number of columns");
        }
        return () -> {
            TypedArray offsets = starts.vector(starts.type());
            long entries = offsets.bits(offsets.count() - 1);
            if (entries == 0) {
                return region -> TypedArray.zeros(region.shape(), info.type());
            }
            // MATLAB calls the values of a logical matrix doubles, but writes a byte for each.
            boolean bytes = info.type() == ValueType.BOOL
                    && values.length() < entries * values.type().bytes();
            return new SparseColumns(
                    offsets,
                    rows.vector(rows.type()),
                    values.vector(bytes ? ValueType.UINT8 : values.type()),
                    info.type());
        };
    }

    private static Cells characters(Element element, Shape shape) throws IOException {
        if (element.code() != ElementStream.UTF8 && element.length() > 0) {
            return element.cells(shape, element.type()).cast(ValueType.UINT16);
        }
        Input.requirePlausible(shape.count(), element.length() + 1);
        String text = element.length() == 0
                ? ""
                : StandardCharsets.UTF_8
                        .decode(element.vector(ValueType.UINT8).bytes())
                        .toString();
        // MATLAB counts a character beyond U+FFFF as two, and SciPy as one, which only in a single row has room.
        int[] reversal = Transposition.reversal(shape.modes());
        int[] units = text.length() == shape.count()
                ? text.chars().toArray()
                : text.codePoints()
                        .map(point -> point > 0xffff ? 0xfffd : point)
                        .toArray();
        TypedArray stored = TypedArray.zeros(shape.permute(reversal), ValueType.UINT16);
        IntStream.range(0, stored.count()).forEach(i -> stored.setBits(i, i < units.length ? units[i] : ' '));
        return Transposition.permute(stored, reversal)::slice;
    }
}
