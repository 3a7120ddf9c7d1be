package org.mrtf.io.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mrtf.api.Progress;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;

/** Lays a dataset out as NetCDF-3 with 64-bit offsets. */
final class ClassicEncoder {
    private final Dataset dataset;
    private final Map<String, Integer> ids = new HashMap<>();
    private final Map<String, Long> offsets = new HashMap<>();
    private final long records;
    private final long recordBytes;
    private final long dataBytes;

    ClassicEncoder(Dataset dataset) {
        this.dataset = dataset;
        dataset.items(Dimension.class).forEach(dimension -> ids.put(dimension.path(), ids.size()));
        this.records = unlimited(dataset).mapToLong(Dimension::size).sum();
        Map<Boolean, List<DatasetVariable>> recorded =
                dataset.variables().stream().collect(Collectors.partitioningBy(this::hasRecords));
        long fixedBytes = place(recorded.getOrDefault(false, List.of()), 0);
        List<DatasetVariable> interleaved = recorded.getOrDefault(true, List.of());
        long padded = place(interleaved, fixedBytes) - fixedBytes;
        // A record that holds one variable is not padded.
        this.recordBytes = interleaved.size() == 1 ? sliceBytes(dataset, interleaved.get(0)) : padded;
        this.dataBytes = fixedBytes + records * recordBytes;
    }

    /** Whether the classic model can hold a dataset, at sizes that every reader takes. */
    static boolean fits(Dataset dataset) {
        return unlimited(dataset).count() <= 1
                && fits(dataset.attributes())
                && dataset.items().stream().skip(1).allMatch(item -> fits(dataset, item));
    }

    private static boolean fits(Dataset dataset, DatasetItem item) {
        if (item instanceof DatasetVariable variable) {
            return codeOf(variable.type()) > 0
                    && fits(variable.attributes())
                    && variable.dimensions().stream().skip(1).noneMatch(path -> isUnlimited(dataset, path))
                    && variable.count() < Long.MAX_VALUE / 16
                    && sliceBytes(dataset, variable) < Integer.MAX_VALUE - 4;
        }
        return item instanceof Dimension dimension && dimension.size() < Integer.MAX_VALUE - 4;
    }

    private static boolean fits(Map<String, AttributeValue> attributes) {
        return attributes.values().stream()
                .allMatch(value -> codeOf(value.type()) > 0
                        && (!value.type().isComposite() || value.texts().size() <= 1));
    }

    /** The code of a classic type, or 0. */
    private static int codeOf(ElementType type) {
        if (type instanceof ElementType.FixedText) {
            return NetcdfHeader.CHAR;
        }
        int index = type instanceof ElementType.Numeric ? NetcdfHeader.TYPES.indexOf(type.cellType()) : -1;
        return index <= NetcdfHeader.TYPES.indexOf(ValueType.FLOAT64) ? index + 1 : 0;
    }

    private static Stream<Dimension> unlimited(Dataset dataset) {
        return dataset.items(Dimension.class).stream().filter(Dimension::unlimited);
    }

    private static boolean isUnlimited(Dataset dataset, String path) {
        return dataset.dimension(path).orElseThrow().unlimited();
    }

    private boolean hasRecords(DatasetVariable variable) {
        return variable.dimensions().stream().anyMatch(path -> isUnlimited(dataset, path));
    }

    /** The size of one record, or of the whole if it has none. */
    private static long sliceBytes(Dataset dataset, DatasetVariable variable) {
        return variable.dimensions().stream()
                .map(path -> dataset.dimension(path).orElseThrow())
                .mapToLong(dimension -> dimension.unlimited() ? 1 : dimension.size())
                .reduce(variable.type().cellType().bytes(), Math::multiplyExact);
    }

    private long paddedBytes(DatasetVariable variable) {
        return (sliceBytes(dataset, variable) + 3) / 4 * 4;
    }

    private long place(List<DatasetVariable> variables, long start) {
        long offset = start;
        for (DatasetVariable variable : variables) {
            offsets.put(variable.path(), offset);
            offset += paddedBytes(variable);
        }
        return offset;
    }

    private long offsetOf(DatasetVariable variable) {
        return Objects.requireNonNull(offsets.get(variable.path()));
    }

    void write(FileChannel file, Progress progress) throws IOException {
        // Offsets have a fixed width, so a first draft gives the header's length.
        int start = header(0).size();
        header(start).writeTo(file, 0);
        Blocks.forEach(dataset.variables(), progress, (variable, array, share) -> {
            Layout layout = Layout.rowMajor(array.info(), ByteOrder.BIG_ENDIAN, start + offsetOf(variable));
            (hasRecords(variable) ? layout.withOuterStride(recordBytes) : layout).write(array, file, share);
        });
        Output.put(file, file.size(), ByteBuffer.allocate((int) Math.max(0, start + dataBytes - file.size())));
    }

    private FieldBuffer header(long dataStart) {
        FieldBuffer out = new FieldBuffer(ByteOrder.BIG_ENDIAN).put("CDF\2").put(4, records);
        list(out, NetcdfHeader.DIMENSIONS, ids.size());
        for (Dimension dimension : dataset.items(Dimension.class)) {
            name(out, dimension.name()).put(4, dimension.unlimited() ? 0 : dimension.size());
        }
        attributes(out, dataset.attributes());
        list(out, NetcdfHeader.VARIABLES, offsets.size());
        for (DatasetVariable variable : dataset.variables()) {
            name(out, variable.name()).put(4, variable.dimensions().size());
            variable.dimensions().forEach(path -> out.put(4, Objects.requireNonNull(ids.get(path))));
            attributes(out, variable.attributes());
            out.put(4, codeOf(variable.type()), paddedBytes(variable)).put(8, dataStart + offsetOf(variable));
        }
        return out;
    }

    private static void attributes(FieldBuffer out, Map<String, AttributeValue> attributes) {
        list(out, NetcdfHeader.ATTRIBUTES, attributes.size());
        attributes.forEach((name, value) -> {
            name(out, name).put(4, codeOf(value.type()));
            value.numbers()
                    .ifPresentOrElse(
                            numbers -> out.put(4, numbers.count()).put(numbers),
                            () -> out.put(4, value.bytes().length).put(value.bytes()));
            out.align(4);
        });
    }

    private static void list(FieldBuffer out, int tag, int length) {
        out.put(4, length == 0 ? 0 : tag, length);
    }

    private static FieldBuffer name(FieldBuffer out, String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return out.put(4, bytes.length).put(bytes).align(4);
    }
}
