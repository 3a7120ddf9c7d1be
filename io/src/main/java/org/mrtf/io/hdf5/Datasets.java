package org.mrtf.io.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.FillValueMessage;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.RangeChannel;
import org.mrtf.io.core.Transposition;
import org.mrtf.io.core.Variable;

/** The datasets of an HDF5 file. jHDF parses the structure; the values are read here, by region and unconverted. */
final class Datasets {

    static {
        // Without a logging provider, SLF4J would say so on the terminal.
        System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    }

    private final Input input;
    private final HdfFile file;
    private final Map<String, Dataset> byPath = new LinkedHashMap<>();
    private final Set<Long> groupsSeen = new HashSet<>();

    Datasets(Input input) {
        this.input = input;
        // The shortest superblock and root group take more than this.
        input.require(0, 96);
        RangeChannel channel = new RangeChannel(new HeaderPatches(input)::read, 0, input.size());
        this.file = input.own(new HdfFile(channel, URI.create("file:///hdf5")));
        input.require(0, file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress());
        try {
            collect("", file);
        } catch (HdfException e) {
            if (ExceptionUtils.getRootCauseMessage(e).matches("(?is).*(external data|virtual).*")) {
                throw new BadFile(
                        "it has a dataset whose values lie in other files; gather them with h5repack -l CONTI");
            }
            throw e;
        }
    }

    private void collect(String prefix, Group group) {
        if (groupsSeen.add(group.getAddress())) {
            for (Node node : new TreeMap<>(group.getChildren()).values()) {
                if (node.isLink()) {
                    continue;
                }
                if (node instanceof Group inner) {
                    collect(prefix + node.getName() + "/", inner);
                } else if (node instanceof Dataset dataset) {
                    byPath.put(prefix + node.getName(), dataset);
                }
            }
        }
    }

    /** The datasets by path, without the leading slash. */
    Map<String, Dataset> byPath() {
        return byPath;
    }

    /** A dataset as a variable, described by a function of its shape and type. */
    Variable variable(String name, Dataset dataset, UnaryOperator<ArrayInfo> describe) {
        long[] sizes = dataset.getDimensionsAsLong();
        Optional<ValueType> type = typeOf(dataset.getDataType());
        if (type.isEmpty()) {
            if (dataset.getDataType() instanceof CompoundDataType compound) {
                String members = compound.getMembers().stream()
                        .map(member -> member.getName())
                        .collect(Collectors.joining(" "));
                return members.matches("(?i)r(e|eal)? i(m|mag)?")
                        ? Variable.complex(name, sizes)
                        : Variable.notNumeric(name, "compound records");
            }
            return dataset.getDataType() instanceof FloatingPoint || dataset.getDataType() instanceof FixedPoint
                    ? Variable.unsupported(name, sizes, "has numbers of an unusual width; save it as float64")
                    : Variable.notNumeric(name, "text or references");
        }
        if (dataset.getSize() == 0) {
            return Variable.empty(name);
        }
        DatasetBase stored = (DatasetBase) dataset;

        try {
            if (dataset instanceof ChunkedDataset) {
                Filters.of(stored);
            }
            ArrayInfo info = describe.apply(ArrayInfo.of(Shape.of(sizes), type.get()));
            return Variable.of(name, info, () -> Input.guarded(() -> cells(stored, info)));
        } catch (BadFile e) {
            return Variable.unsupported(name, sizes, "cannot be read: " + e.getMessage());
        }
    }

    private Cells cells(DatasetBase dataset, ArrayInfo info) throws IOException {
        ByteOrder order = orderOf(dataset.getDataType());
        if (dataset instanceof ChunkedDataset chunked) {
            Shape chunk = Shape.of(chunked.getChunkDimensions());
            ChunkIndex index = ChunkIndex.of(file.getHdfBackingStorage(), dataset, chunk);
            Filters filters = Filters.of(dataset);
            return new ChunkCache(input).cells(info, chunk, region -> {
                Optional<ChunkIndex.Entry> found = index.find(region);
                if (found.isEmpty()) {
                    return unwritten(dataset, region.shape(), info.type());
                }
                byte[] stored = input.bytes(
                                file.getUserBlockSize() + found.get().address(),
                                found.get().size())
                        .array();
                byte[] bytes = filters.decode(
                        stored,
                        found.get().skippedFilters(),
                        chunk.count() * info.type().bytes());
                return Transposition.reorderBytes(TypedArray.wrap(chunk, info.type(), ByteBuffer.wrap(bytes)), order);
            });
        }
        if (dataset instanceof ContiguousDataset contiguous) {
            return contiguous.isEmpty()
                    ? region -> unwritten(dataset, region.shape(), info.type())
                    : Layout.rowMajor(info, order, file.getUserBlockSize() + contiguous.getDataAddress())
                            .cells(input);
        }
        return copyOf(dataset.getDataBuffer(), info.shape(), info.type(), order)::slice;
    }

    private static TypedArray unwritten(DatasetBase dataset, Shape shape, ValueType type) {
        TypedArray values = TypedArray.zeros(shape, type);
        for (FillValueMessage message : dataset.getHeader().getMessagesOfType(FillValueMessage.class)) {
            ByteBuffer fill = message.isFillValueDefined() ? message.getFillValue() : null;
            if (fill != null && fill.hasRemaining()) {
                long bits = copyOf(fill, Shape.of(1), type, orderOf(dataset.getDataType()))
                        .bits(0);
                IntStream.range(0, values.count()).forEach(i -> values.setBits(i, bits));
            }
        }
        return values;
    }

    private static TypedArray copyOf(ByteBuffer bytes, Shape shape, ValueType type, ByteOrder order) {
        Input.requirePlausible(shape.count(), bytes.remaining());
        TypedArray values = TypedArray.zeros(shape, type);
        values.bytes().put(0, bytes, bytes.position(), values.count() * type.bytes());
        return Transposition.reorderBytes(values, order);
    }

    /** The attributes that are text or numbers, as {@link Conventions} takes them. */
    static Map<String, Object> attributes(Node node) {
        Map<String, Object> found = new TreeMap<>();
        node.getAttributes().forEach((name, attribute) -> {
            Optional<ValueType> type = typeOf(attribute.getDataType());
            if (attribute.isEmpty()) {
                return;
            }
            if (type.isPresent()) {
                found.put(
                        name,
                        copyOf(
                                attribute.getBuffer(),
                                Shape.of(attribute.getSize()),
                                type.get(),
                                orderOf(attribute.getDataType())));
            } else if (attribute.getJavaType() == String.class) {
                Object data = attribute.getData();
                if (data instanceof String[] texts) {
                    found.put(name, String.join("\n", texts));
                } else if (data instanceof String text) {
                    found.put(name, text);
                }
            }
        });
        return found;
    }

    private static Optional<ValueType> typeOf(DataType type) {
        int bits = 8 * type.getSize();
        if (type instanceof EnumDataType choice) {
            return bits == 8 && choice.getEnumMapping().equals(Map.of(0, "FALSE", 1, "TRUE"))
                    ? Optional.of(ValueType.BOOL)
                    : typeOf(choice.getBaseType());
        }
        if (type instanceof FixedPoint fixed
                && fixed.getBitPrecision() == bits
                && Set.of(8, 16, 32, 64).contains(bits)) {
            return Optional.of(ValueType.named((fixed.isSigned() ? "int" : "uint") + bits));
        }
        if (type instanceof FloatingPoint real
                && Objects.equals(Map.of(16, 5, 32, 8, 64, 11).get(bits), (int) real.getExponentSize())) {
            return Optional.of(ValueType.named("float" + bits));
        }
        return Optional.empty();
    }

    private static ByteOrder orderOf(DataType type) {
        DataType base = type instanceof EnumDataType choice ? choice.getBaseType() : type;
        return base instanceof OrderedDataType ordered ? ordered.getByteOrder() : ByteOrder.LITTLE_ENDIAN;
    }
}
