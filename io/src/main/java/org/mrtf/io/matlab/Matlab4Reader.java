package org.mrtf.io.matlab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Variable;

/** Reads MATLAB 4 files: matrices one after another, each after five integers and a name. */
public final class Matlab4Reader implements DatasetReader {
    private static final List<ValueType> TYPES = List.of(
            ValueType.FLOAT64, ValueType.FLOAT32, ValueType.INT32, ValueType.INT16, ValueType.UINT16, ValueType.UINT8);

    /** The decimal digits of {@code code} give the byte order, 0, the type, and full, text or sparse. */
    private record MatrixHeader(ByteOrder order, int code, int rows, int columns, int imaginary, int nameLength) {
        static MatrixHeader at(Input input, long position) throws IOException {
            ByteBuffer bytes = input.bytes(position, 20);
            bytes.order(bytes.getInt(0) / 1000 == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            return new MatrixHeader(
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
        MatrixHeader header = MatrixHeader.at(input, 0);
        return header.isValid() && input.peek(20, header.nameLength()).matches("[A-Za-z]\\w*\\x00");
    }

    @Override
    public Inventory inventory(Input input) throws IOException {
        MatlabVariables found = new MatlabVariables(input);
        for (long position = 0; position < input.size(); ) {
            MatrixHeader header = MatrixHeader.at(input, position);
            if (!header.isValid()) {
                throw BadFile.damaged("the header at byte " + position + " makes no sense");
            }
            String name = input.peek(position + 20, header.nameLength() - 1);
            position += 20 + header.nameLength();
            ValueType type = TYPES.get(header.code() / 10 % 10);
            long length = Math.multiplyExact(
                    (long) header.rows() * header.columns(), (1 + header.imaginary()) * type.bytes());
            input.require(position, length);
            add(found, input, name, header, type, position);
            position += length;
        }
        return found.inventory();
    }

    private static void add(
            MatlabVariables found, Input input, String name, MatrixHeader header, ValueType type, long position)
            throws IOException {
        long[] sizes = {header.rows(), header.columns()};
        boolean text = header.code() % 10 == 1;
        if (header.rows() == 0 || header.columns() == 0) {
            found.addEmpty(name, text ? "char" : "double", sizes);
            return;
        }
        Shape shape = Shape.of(sizes);
        Cells stored = Layout.columnMajor(ArrayInfo.of(shape, type), header.order(), position)
                .cells(input);
        if (text) {
            found.addText(name, shape, () -> stored.cast(ValueType.UINT16));
        } else if (header.code() % 10 == 2) {
            addSparse(found, name, shape, stored);
        } else if (header.imaginary() == 1) {
            long next = position + shape.count() * type.bytes();
            Cells imaginary = Layout.columnMajor(ArrayInfo.of(shape, type), header.order(), next)
                    .cells(input);
            ValueType wide = ValueType.FLOAT64;
            found.add(Variable.complex(name, shape, wide, () -> stored.cast(wide), () -> imaginary.cast(wide)));
        } else {
            // Every MATLAB 4 matrix is of class double, however narrowly it is stored.
            found.add(Variable.of(name, ArrayInfo.of(shape, ValueType.FLOAT64), () -> stored.cast(ValueType.FLOAT64)));
        }
    }

    /** Each row of the table is an entry's row and column, counted from 1, and its value. The last has the sizes. */
    private static void addSparse(MatlabVariables found, String name, Shape table, Cells stored) throws IOException {
        TypedArray last = stored.read(Region.all(table).withRange(0, table.size(0) - 1, table.size(0)));
        long[] sizes = {(long) last.get(0), (long) last.get(1)};
        if (table.size(1) != 3) {
            found.add(Variable.unsupported(name, sizes, MatlabVariables.COMPLEX_AND_SPARSE));
        } else if (sizes[0] == 0 || sizes[1] == 0) {
            found.addEmpty(name, "double", sizes);
        } else {
            found.addSparse(Variable.of(name, ArrayInfo.of(Shape.of(sizes), ValueType.FLOAT64), () -> {
                TypedArray entries = stored.read(Region.all(table));
                return region -> scatter(entries, region);
            }));
        }
    }

    private static TypedArray scatter(TypedArray entries, Region region) {
        TypedArray cells = TypedArray.zeros(region.shape(), ValueType.FLOAT64);
        for (int i = 0; i < entries.count() - 3; i += 3) {
            long row = (long) entries.get(i) - 1 - region.start(0);
            long column = (long) entries.get(i + 1) - 1 - region.start(1);
            if (row >= 0
                    && row < region.shape().size(0)
                    && column >= 0
                    && column < region.shape().size(1)) {
                int index = (int) (row * region.shape().size(1) + column);
                cells.set(index, cells.get(index) + entries.get(i + 2));
            }
        }
        return cells;
    }
}
