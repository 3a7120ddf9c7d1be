package org.mrtf.io.numpy;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.LazyArray;
import org.mrtf.io.core.SliceStack;
import org.mrtf.io.core.TextCells;
import org.mrtf.io.core.Variable;

/** The header of a .npy file: a signature, a version, a length, and a Python dictionary of three entries. */
record NpyHeader(String descr, boolean fortranOrder, List<Long> sizes, long dataOffset) {
    /** Starts the tag of an opaque type that stands for a type of NumPy. */
    static final String TAG = "NUMPY:";

    /** The type of a date or a duration. */
    static final Pattern TIME = Pattern.compile("[<>][Mm]8(\\[\\w{1,16}])?");

    private static final String SIGNATURE = "\u0093NUMPY";
    private static final int LONGEST = 1 << 20;
    private static final Pattern DESCR = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\dL,\\s]*)\\)");

    static NpyHeader read(InputStream stream) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        if (!new String(in.readNBytes(6), StandardCharsets.ISO_8859_1).equals(SIGNATURE)) {
            throw BadFile.damaged("it lacks the signature of a .npy file");
        }
        int version = in.readUnsignedShort() >> 8;
        if (version < 1 || version > 3) {
            throw new BadFile(".npy version " + version + " is unknown; save it with version 1, 2 or 3");
        }
        int length = version == 1 ? Short.reverseBytes(in.readShort()) & 0xffff : Integer.reverseBytes(in.readInt());
        if (length < 0 || length > LONGEST) {
            throw BadFile.damaged("its header claims " + Integer.toUnsignedString(length) + " bytes");
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        Matcher descr = DESCR.matcher(text);
        Matcher order = ORDER.matcher(text);
        Matcher shape = SHAPE.matcher(text);
        if (!descr.find() || !order.find() || !shape.find()) {
            throw BadFile.damaged("its header lacks descr, fortran_order or shape");
        }
        List<Long> sizes = new ArrayList<>();
        for (String size : shape.group(1).replace("L", "").split(",", -1)) {
            if (!size.isBlank()) {
                sizes.add(Long.parseLong(size.strip()));
            }
        }
        return new NpyHeader(
                Objects.requireNonNullElse(descr.group(1), "V"),
                order.group(1).equals("True"),
                sizes,
                (version == 1 ? 10L : 12L) + length);
    }

    /** The header of a little-endian, row-major array. */
    static byte[] encode(String descr, Shape shape) {
        return encode(descr, Arrays.stream(shape.sizes()).boxed().toList());
    }

    static byte[] encode(String descr, List<Long> sizes) {
        StringBuilder text = new StringBuilder("{'descr': '" + descr + "', 'fortran_order': False, 'shape': (");
        for (int mode = 0; mode < sizes.size(); mode++) {
            text.append(mode == 0 ? "" : ", ").append(sizes.get(mode));
        }
        text.append(sizes.size() == 1 ? ",), }" : "), }");
        text.append(" ".repeat(Math.floorMod(-text.length() - 11, 64))).append('\n');
        return ByteBuffer.allocate(10 + text.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((SIGNATURE + "\1\0").getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) text.length())
                .put(text.toString().getBytes(StandardCharsets.ISO_8859_1))
                .array();
    }

    static String descrOf(ValueType type) {
        return (type.bytes() == 1 ? "|" : "<") + type.toString().charAt(0) + type.bytes();
    }

    /** The name of a type, or of the complex type that has it as its components. */
    static String descrOf(ValueType type, boolean complex) {
        return complex ? "<c" + 2 * type.bytes() : descrOf(type);
    }

    /** The array that this header describes; its bytes, header included, are fetched when it is first read. */
    Variable variable(String name, long available, Input.Step<Input> file) {
        long[] shape = sizes.stream().mapToLong(Long::longValue).toArray();
        String code = code();
        Optional<ValueType> type = type();
        if (type.isEmpty()) {
            return switch (code.isEmpty() ? '?' : code.charAt(0)) {
                case 'c' -> Variable.unsupported(name, shape, "holds complex long doubles; save it as complex128");
                case 'f' -> Variable.unsupported(name, shape, "holds long doubles; save it as float64");
                case 'U', 'S' -> Variable.notNumeric(name, "text");
                case 'O' -> Variable.composite(name, shape, "Python objects");
                case 'M', 'm' -> Variable.notNumeric(name, "dates or durations");
                case 'V' -> Variable.composite(name, shape, "structured records");
                default -> Variable.notNumeric(name, "values of type " + BadFile.quote(descr));
            };
        }
        if (sizes.contains(0L)) {
            return Variable.empty(name);
        }
        ArrayInfo info = isComplex()
                ? ArrayInfo.of(SliceStack.shape(shape, Shape.of(2)), type.get()).withComplex(true)
                : ArrayInfo.of(Shape.of(shape), type.get());
        return Variable.of(name, info, loader(info, !name.isEmpty(), available, file));
    }

    /** A variable that is no array of numbers, if a dataset can keep it: text, dates, or an empty array. */
    Optional<DatasetVariable> other(String name, Input archive, long available, Input.Step<Input> file) {
        Matcher sized = Pattern.compile("([SUV])([1-9]\\d{0,8})").matcher(code());
        char kind = sized.matches() ? code().charAt(0) : '?';
        int width = sized.matches() ? Integer.parseInt(sized.group(2)) : 0;
        Optional<ElementType> type =
                switch (kind) {
                    case 'S' -> Optional.of(new ElementType.FixedText(width, ElementType.Padding.ZEROS, false));
                    case 'U' -> Optional.of(new ElementType.VariableText(true));
                    case 'V' -> Optional.of(new ElementType.Opaque(width, ""));
                    default ->
                        TIME.matcher(descr).matches()
                                ? Optional.of(new ElementType.Opaque(8, TAG + descr))
                                : type().map(cells -> isComplex()
                                        ? new ElementType.Complex(cells, "r", "i")
                                        : new ElementType.Numeric(cells));
                };
        return type.map(element -> {
            DatasetVariable variable = DatasetVariable.empty(name, element, sizes);
            if (variable.count() == 0) {
                return variable;
            }
            ArrayInfo info = kind == 'U'
                    ? ArrayInfo.of(variable.cellShape().withSize(sizes.size(), width), ValueType.UINT32)
                    : ArrayInfo.of(variable.cellShape(), element.cellType());
            Variable.Loader loader = loader(info, true, available, file);
            return kind == 'U'
                    ? TextCells.variable(name, archive, info, loader)
                    : variable.withValues(() -> new LazyArray(archive, info, loader));
        });
    }

    private String code() {
        return descr.replaceFirst("^[<>|=]", "");
    }

    private boolean isComplex() {
        return code().matches("c(8|16)");
    }

    /** The type of the numbers, or of their components if they are complex. */
    private Optional<ValueType> type() {
        return Arrays.stream(ValueType.values())
                .filter(known -> known.isFloat() || !isComplex())
                .filter(known -> descrOf(known, isComplex()).substring(1).equals(code()))
                .findFirst();
    }

    /** Reads an array of cells. A mode beyond the header's runs within each element, and so is the fastest. */
    private Variable.Loader loader(ArrayInfo info, boolean member, long available, Input.Step<Input> file) {
        int[] nesting = IntStream.range(0, info.shape().modes())
                .map(mode -> fortranOrder && mode < sizes.size() ? sizes.size() - 1 - mode : mode)
                .toArray();
        ByteOrder order = descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        Layout layout = Layout.nested(info, order, dataOffset, nesting);
        if (layout.end() > available) {
            throw BadFile.truncated(layout.end(), available);
        }
        return () -> {
            Input content = file.run();
            // A member of an archive may be a temporary copy; a whole file stays open.
            return member ? layout.cells(content).owning(content) : layout.cells(content);
        };
    }
}
