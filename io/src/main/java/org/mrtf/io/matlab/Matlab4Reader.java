package org.mrtf.io.matlab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Variable;

/** Reads MATLAB 4 files: matrices one after another, each after five integers and a name. */
public final class Matlab4Reader implements ArrayReader {
    private static final List<ValueType> TYPES = List.of(
            ValueType.FLOAT64, ValueType.FLOAT32, ValueType.INT32, ValueType.INT16, ValueType.UINT16, ValueType.UINT8);

    /** The decimal digits of {@code code} give the byte order, 0, the type, and full, text or sparse. */
    private record Header(ByteOrder order, int code, int rows, int columns, int imaginary, int nameLength) {
        static Header at(Input input, long position) throws IOException {
            ByteBuffer bytes = input.bytes(position, 20);
            bytes.order(bytes.getInt(0) / 1000 == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            return new Header(
                    bytes.order(), bytes.getInt(), bytes.getInt(), bytes.getInt(), bytes.getInt(), bytes.getInt());
        }

        boolean isValid() {
            int digits = order.equals(ByteOrder.BIG_ENDIAN) ? code - 1000 : code;
            return digits >= 0
                    && digits < 60
                    && digits % 10 <= 2
                    && rows >= 0
                    && columns >= 0
                    && (imaginary == 0 || imaginary == 1)
                    && nameLength >= 2
                    && nameLength <= 256;
        }
    }

    /** The format has no signature, so the first header and name must make sense. */
    public static boolean recognizes(Input input) throws IOException {
        if (input.size() < 22) {
            return false;
        }
        Header header = Header.at(input, 0);
        return header.isValid() && input.peek(20, header.nameLength()).matches("[A-Za-z]\\w*\\x00");
    }

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        List<Variable> variables = new ArrayList<>();
        for (long position = 0; position < input.size(); ) {
            Header header = Header.at(input, position);
            if (!header.isValid()) {
                throw BadFile.damaged("the header at byte " + position + " makes no sense");
            }
            String name = input.peek(position + 20, header.nameLength() - 1);
            position += 20 + header.nameLength();
            ValueType type = TYPES.get(header.code() / 10 % 10);
            long length = Math.multiplyExact(
                    (long) header.rows() * header.columns(), (1 + header.imaginary()) * type.bytes());
            input.require(position, length);
            variables.add(variable(input, name, header, type, position));
            position += length;
        }
        return variables;
    }

    private static Variable variable(Input input, String name, Header header, ValueType type, long position) {
        long[] sizes = {header.rows(), header.columns()};
        if (header.code() % 10 == 1) {
            return Variable.notNumeric(name, "text");
        }
        if (header.code() % 10 == 2) {
            return Variable.unsupported(name, sizes, "is sparse; save it with full(), or as -v7");
        }
        if (header.imaginary() == 1) {
            return Variable.complex(name, sizes);
        }
        if (header.rows() == 0 || header.columns() == 0) {
            return Variable.empty(name);
        }
        // Every MATLAB 4 matrix is of class double, however narrowly it is stored.
        Cells stored = Layout.columnMajor(ArrayInfo.of(Shape.of(sizes), type), header.order(), position)
                .cells(input);
        return Variable.of(
                name,
                ArrayInfo.of(Shape.of(sizes), ValueType.FLOAT64),
                () -> region -> Conversion.cast(stored.read(region), ValueType.FLOAT64));
    }
}
