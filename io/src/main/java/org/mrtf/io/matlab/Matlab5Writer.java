package org.mrtf.io.matlab;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.DatasetWriter;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.TextCells;

/** Writes an uncompressed MATLAB 5 file, block by block. A group becomes a struct. */
public final class Matlab5Writer implements DatasetWriter {
    private static final int INT8 = 1;
    private static final int INT32 = 5;
    private static final int UINT32 = 6;
    private static final int LONGEST_NAME = 63;

    @Override
    public boolean holdsComplex() {
        return true;
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.type() == ValueType.FLOAT16 ? ValueType.FLOAT32 : info.type();
    }

    @Override
    public boolean holds(Dataset dataset, DatasetItem item) {
        return item instanceof DatasetVariable variable && !(variable.type() instanceof ElementType.Opaque);
    }

    @Override
    public void write(Dataset dataset, Output output) throws IOException {
        Encoder encoder = new Encoder(dataset, output);
        encoder.put(FieldBuffer.littleEndian()
                .put(String.format("%-116s", "MATLAB 5.0 MAT-file, written by MRTF"))
                .put(8, 0)
                .put("\0\1IM"));
        for (Map.Entry<String, DatasetItem> member : encoder.members("").entrySet()) {
            encoder.matrix(member.getKey(), member.getValue());
        }
    }

    /** The state of one file. The length of each array is filled in once the array is written. */
    private static final class Encoder {
        private final Map<String, List<DatasetItem>> groups;
        private final FileChannel file;
        private final Progress progress;
        private final int variables;
        private int done;
        private long position;

        Encoder(Dataset dataset, Output output) throws IOException {
            this.groups = dataset.items().stream()
                    .skip(1)
                    .filter(item -> item instanceof Group || item instanceof DatasetVariable)
                    .collect(Collectors.groupingBy(DatasetItem::parent));
            this.variables = dataset.variables().size();
            this.progress = output.progress();
            this.file = output.open();
        }

        /** The members of a group, under distinct names that MATLAB allows. */
        Map<String, DatasetItem> members(String group) {
            Map<String, DatasetItem> members = new LinkedHashMap<>();
            for (DatasetItem item : groups.getOrDefault(group, List.of())) {
                String legal = item.name().replaceAll("\\W", "_").replaceFirst("^(?![A-Za-z])", "x");
                String suffix = "";
                for (int n = 2; members.putIfAbsent(cut(legal, suffix), item) != null; n++) {
                    suffix = "_" + n;
                }
            }
            return members;
        }

        private static String cut(String name, String suffix) {
            return name.substring(0, Math.min(LONGEST_NAME - suffix.length(), name.length())) + suffix;
        }

        void matrix(String name, DatasetItem item) throws IOException {
            long start = position;
            position += 8;
            if (item instanceof DatasetVariable variable) {
                variable(name, variable);
                done++;
            } else {
                struct(name, members(item.path()));
            }
            requireRoom(item, position - start, 1);
            FieldBuffer.littleEndian()
                    .put(4, ElementStream.MATRIX, position - start - 8)
                    .writeTo(file, start);
        }

        private static void requireRoom(DatasetItem item, long count, int bytesEach) {
            if (count > (Integer.MAX_VALUE - 4096) / bytesEach) {
                throw new BadFile("a .mat variable holds under 2 GiB, less than " + BadFile.quote(item.path())
                        + "; write .h5, which MATLAB reads with h5read");
            }
        }

        private void struct(String name, Map<String, DatasetItem> fields) throws IOException {
            header(name, "struct", 0, List.of());
            FieldBuffer names = FieldBuffer.littleEndian();
            fields.keySet().forEach(field -> names.put(field).align(LONGEST_NAME + 1));
            // MATLAB wants the width of the names in the short form of an element.
            put(FieldBuffer.littleEndian()
                    .put(2, INT32, 4)
                    .put(4, LONGEST_NAME + 1, INT8, names.size())
                    .put(names));
            for (DatasetItem field : fields.values()) {
                matrix("", field);
            }
        }

        private void variable(String name, DatasetVariable variable) throws IOException {
            ElementType type = variable.type();
            boolean complex = type instanceof ElementType.Complex;
            if (variable.count() == 0) {
                boolean text = type.isComposite() && !complex;
                header(
                        name,
                        text ? "char" : classOf(type.cellType()),
                        flagsOf(type.cellType()),
                        text ? List.of(0L, 0L) : variable.sizes());
                put(FieldBuffer.littleEndian().put(4, text ? ElementStream.UTF16 : codeOf(type.cellType()), 0));
                return;
            }
            try (ArraySource array = variable.open()) {
                ValueType cells = array.info().type();
                requireRoom(variable, array.info().shape().count(), cells.bytes());
                if (type.isComposite() && !complex) {
                    long width = Math.max(1, TextCells.longest(array, ValueType.UINT16));
                    List<Long> sizes = new ArrayList<>(variable.sizes().isEmpty() ? List.of(1L) : variable.sizes());
                    sizes.add(width);
                    header(name, "char", 0, sizes);
                    values(ElementStream.UTF16, TextCells.recoded(array, ValueType.UINT16, width, ' '));
                } else {
                    header(
                            name,
                            classOf(cells),
                            flagsOf(cells) | (complex ? Matlab5Reader.COMPLEX : 0),
                            variable.sizes());
                    for (ArraySource part : complex ? List.of(part(array, 0), part(array, 1)) : List.of(array)) {
                        values(codeOf(cells), part);
                    }
                }
            }
        }

        /** The real or the imaginary parts, in a last mode of size 1. */
        private static ArraySource part(ArraySource array, int index) {
            int last = array.info().shape().modes() - 1;
            return new ArrayView(
                    ArrayInfo.of(
                            array.info().shape().withSize(last, 1), array.info().type()),
                    array.chunk().withSize(last, 1),
                    region -> array.read(region.withRange(last, index, index + 1L)),
                    () -> {});
        }

        private void header(String name, String className, int flags, List<Long> sizes) throws IOException {
            long[] dimensions = LongStream.concat(sizes.stream().mapToLong(Long::longValue), LongStream.of(1, 1))
                    .limit(Math.max(2, sizes.size()))
                    .toArray();
            FieldBuffer out =
                    FieldBuffer.littleEndian().put(4, UINT32, 8, Matlab5Reader.CLASSES.indexOf(className) | flags, 0);
            out.put(4, INT32, 4L * dimensions.length).put(4, dimensions).align(8);
            put(out.put(4, INT8, name.length()).put(name).align(8));
        }

        private void values(int code, ArraySource array) throws IOException {
            long length = array.info().shape().count() * array.info().type().bytes();
            put(FieldBuffer.littleEndian().put(4, code, length));
            Layout.columnMajor(array.info(), ByteOrder.LITTLE_ENDIAN, position)
                    .write(array, file, progress.between(done / (double) variables, (done + 1.0) / variables));
            position += length;
            put(FieldBuffer.littleEndian().put(new byte[Math.floorMod(-length, 8)]));
        }

        void put(FieldBuffer bytes) throws IOException {
            bytes.writeTo(file, position);
            position += bytes.size();
        }
    }

    private static String classOf(ValueType type) {
        return switch (type) {
            case FLOAT64 -> "double";
            case FLOAT32 -> "single";
            case BOOL -> "uint8";
            default -> type.toString();
        };
    }

    private static int flagsOf(ValueType type) {
        return type == ValueType.BOOL ? Matlab5Reader.LOGICAL : 0;
    }

    private static int codeOf(ValueType type) {
        return ElementStream.TYPES.entrySet().stream()
                .filter(entry -> entry.getValue() == (type == ValueType.BOOL ? ValueType.UINT8 : type))
                .mapToInt(Map.Entry::getKey)
                .min()
                .orElseThrow();
    }
}
