package org.mrtf.io.matlab;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.InflaterInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Runs;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Transposition;
import org.mrtf.io.core.Variable;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Reads MATLAB 5 to 7 files. The fields of a struct or object are variables too, as {@code name.field}. */
public final class Matlab5Reader implements ArrayReader {
    private static final int HEADER_BYTES = 128;
    private static final int COMPRESSED = 15;

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        requireWhole(input);
        List<Variable> variables = new ArrayList<>();
        MatFile structs = read(input, header -> {
            boolean hasFields = header.getType() == MatlabType.Structure || header.getType() == MatlabType.Object;
            if (!hasFields) {
                String name = header.getName();
                variables.add(variable(
                        name,
                        header.getType(),
                        header.getDimensions(),
                        header.isLogical(),
                        header.isComplex(),
                        () -> read(input, other -> other.getName().equals(name)).getMatrix(name)));
            }
            return hasFields;
        });
        for (MatFile.Entry entry : structs.getEntries()) {
            addFields(entry.getName(), entry.getValue(), variables);
        }
        return variables;
    }

    /** The library skips what it is not asked for, and stops inflating before the checksum. */
    private static void requireWhole(Input input) throws IOException {
        ByteOrder order = input.peek(126, 2).equals("IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        for (long position = HEADER_BYTES; position < input.size(); ) {
            ByteBuffer tag = input.bytes(position, 8).order(order);
            long length = Integer.toUnsignedLong(tag.getInt(4));
            input.require(position + 8, length);
            if (tag.getInt(0) == COMPRESSED) {
                try (InputStream inflated = new InflaterInputStream(input.stream(position + 8, length))) {
                    long claimed =
                            ByteBuffer.wrap(inflated.readNBytes(8)).order(order).getInt(4);
                    if (claimed < 0 || inflated.transferTo(OutputStream.nullOutputStream()) < claimed) {
                        throw BadFile.damaged("a variable is shorter than its header says, or over 2 GiB");
                    }
                }
            } else if (tag.getInt(0) == Matlab5Writer.MATRIX) {
                length += Math.floorMod(-length, 8);
            } else {
                throw BadFile.damaged("no variable starts at byte " + position);
            }
            position += 8 + length;
        }
    }

    private static MatFile read(Input input, Mat5Reader.EntryFilter filter) throws IOException {
        BufferAllocator checked = new BufferAllocator() {
            @Override
            public ByteBuffer allocate(int bytes) {
                Input.requirePlausible(bytes, input.size());
                return ByteBuffer.allocate(bytes);
            }

            @Override
            public void release(ByteBuffer buffer) {}
        };
        return Input.guarded(() -> Mat5.newReader(Sources.wrapInputStream(input.stream(0, input.size()), 1 << 16))
                .setBufferAllocator(checked)
                .disableSubsystemProcessing()
                .setEntryFilter(filter)
                .readMat());
    }

    private static void addFields(String name, Array value, List<Variable> variables) {
        if (value instanceof Struct struct && struct.getNumElements() == 1) {
            for (String field : struct.getFieldNames()) {
                addFields(name + "." + field, struct.get(field), variables);
            }
        } else if (value instanceof Matrix matrix) {
            variables.add(variable(
                            name,
                            matrix.getType(),
                            matrix.getDimensions(),
                            matrix.isLogical(),
                            matrix.isComplex(),
                            () -> matrix)
                    .demoted());
        } else {
            variables.add(Variable.notNumeric(
                    name, "a MATLAB " + value.getType().toString().toLowerCase(Locale.ROOT) + " array"));
        }
    }

    private static Variable variable(
            String name,
            MatlabType kind,
            int[] dimensions,
            boolean logical,
            boolean complex,
            Input.Step<Matrix> matrix) {
        String className = kind.name().toLowerCase(Locale.ROOT);
        if (!className.matches("double|single|sparse|u?int\\d+")) {
            return Variable.notNumeric(
                    name, kind == MatlabType.Character ? "text" : "a MATLAB " + className + " array");
        }
        long[] sizes = Arrays.stream(dimensions).asLongStream().toArray();
        if (complex) {
            return Variable.complex(name, sizes);
        }
        if (Arrays.stream(sizes).anyMatch(size -> size == 0)) {
            return Variable.empty(name);
        }
        ValueType type =
                switch (logical ? "logical" : className) {
                    case "logical" -> ValueType.BOOL;
                    case "double", "sparse" -> ValueType.FLOAT64;
                    case "single" -> ValueType.FLOAT32;
                    default -> ValueType.named(className);
                };
        ArrayInfo info = ArrayInfo.of(Shape.of(sizes), type);
        return Variable.of(name, info, () -> cells(matrix.run(), info));
    }

    private static Cells cells(Matrix matrix, ArrayInfo info) {
        int[] reversal = Transposition.reversal(info.shape().modes());
        Shape stored = info.shape().permute(reversal);
        long rows = info.shape().size(0);
        Cells cells = region -> {
            TypedArray values = TypedArray.zeros(region.shape(), info.type());
            Runs.pair(stored, region, region.shape(), Region.all(region.shape()), (from, to, length) -> {
                for (int i = 0; i < length; i++) {
                    if (matrix instanceof Sparse) {
                        values.set(
                                (int) to + i, matrix.getDouble((int) ((from + i) % rows), (int) ((from + i) / rows)));
                    } else if (info.type().isFloat()) {
                        values.set((int) to + i, matrix.getDouble((int) from + i));
                    } else {
                        values.setBits((int) to + i, matrix.getLong((int) from + i));
                    }
                }
            });
            return values;
        };
        return cells.permute(reversal);
    }
}
