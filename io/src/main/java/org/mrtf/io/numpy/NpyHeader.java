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
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Variable;

/** The header of a .npy file: a signature, a version, a length, and a Python dictionary of three entries. */
record NpyHeader(String descr, boolean fortranOrder, List<Long> sizes, long dataOffset) {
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
        StringBuilder text = new StringBuilder("{'descr': '" + descr + "', 'fortran_order': False, 'shape': (");
        for (int mode = 0; mode < shape.modes(); mode++) {
            text.append(mode == 0 ? "" : ", ").append(shape.size(mode));
        }
        text.append(shape.modes() == 1 ? ",), }" : "), }");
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

    /** The array that this header describes; its bytes, header included, are fetched when it is first read. */
    Variable variable(String name, long available, Input.Step<Input> file) {
        long[] shape = sizes.stream().mapToLong(Long::longValue).toArray();
        String code = descr.replaceFirst("^[<>|=]", "");
        Optional<ValueType> type = Arrays.stream(ValueType.values())
                .filter(known -> descrOf(known).substring(1).equals(code))
                .findFirst();
        if (type.isEmpty()) {
            return switch (code.isEmpty() ? '?' : code.charAt(0)) {
                case 'c' -> Variable.complex(name, shape);
                case 'f' -> Variable.unsupported(name, shape, "holds long doubles; save it as float64");
                case 'U', 'S' -> Variable.notNumeric(name, "text");
                case 'O' -> Variable.notNumeric(name, "Python objects");
                case 'M', 'm' -> Variable.notNumeric(name, "dates or durations");
                case 'V' -> Variable.notNumeric(name, "structured records");
                default -> Variable.notNumeric(name, "values of type " + BadFile.quote(descr));
            };
        }
        if (sizes.contains(0L)) {
            return Variable.empty(name);
        }
        ArrayInfo info = ArrayInfo.of(Shape.of(shape), type.get());
        ByteOrder order = descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        Layout layout =
                fortranOrder ? Layout.columnMajor(info, order, dataOffset) : Layout.rowMajor(info, order, dataOffset);
        if (layout.end() > available) {
            throw BadFile.truncated(layout.end(), available);
        }
        return Variable.of(name, info, () -> layout.cells(file.run()));
    }
}
