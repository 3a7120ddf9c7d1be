package org.mrtf.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.LazyArray;
import org.mrtf.io.core.Transposition;

/** The values of an HDF5 dataset whose type is supported, read by region and unconverted. */
final class StoredArray {
    private static final int COMPACT = 0;
    private static final int CONTIGUOUS = 1;
    private static final int CHUNKED = 2;

    private final Hdf5File file;
    private final StoredType type;
    private final ElementType element;
    private final Dataspace space;
    private final Filters filters;
    private final Fields layout;
    private final byte[] fill;

    /** Throws a {@link BadFile} that says why, if the values are stored in a way that cannot be read. */
    StoredArray(StoredObject dataset, StoredType type, Dataspace space) throws IOException {
        this.file = dataset.file();
        this.type = type;
        this.element = type.element().orElseThrow();
        this.space = space;
        this.layout = dataset.get(MessageType.LAYOUT);
        if (dataset.has(MessageType.EXTERNAL_FILES) || layoutClass() > CHUNKED) {
            throw new BadFile("its values lie in other files; gather them with h5repack -l CONTI");
        }
        this.filters = Filters.of(dataset);
        this.fill = fillOf(dataset);
    }

    private int layoutClass() {
        Fields fields = layout.rest();
        return fields.skip(fields.u8() < 3 ? 1 : 0).u8();
    }

    private byte[] fillOf(StoredObject dataset) throws IOException {
        Optional<Fields> value = dataset.find(MessageType.OLD_FILL_VALUE);
        for (Fields message : dataset.all(MessageType.FILL_VALUE)) {
            boolean defined = message.u8() < 3 ? message.skip(2).u8() != 0 : (message.u8() & 0x20) != 0;
            value = defined ? Optional.of(message) : Optional.empty();
        }
        return value.isPresent() && value.get().u32() == type.bytes()
                ? value.get().bytes(type.bytes())
                : new byte[0];
    }

    /** The value of unwritten cells, if the file sets one and it is a single number. */
    OptionalLong fillBits() {
        return fill.length == element.cellType().bytes()
                        && !element.isComposite()
                        && type.arraySizes().isEmpty()
                ? OptionalLong.of(unwritten(Shape.of(1)).bits(0))
                : OptionalLong.empty();
    }

    ArraySource open(ChunkCache cache) {
        Input input = file.input();
        ArrayInfo info = ArrayInfo.of(withinElements(space.sizes()), element.cellType());
        ArraySource stored = new LazyArray(input, info, () -> cells(info, cache));
        return element instanceof ElementType.VariableText ? input.attempt(() -> texts(stored)) : stored;
    }

    /** Sizes in values of the type, with the modes that each value has in itself. */
    private Shape withinElements(List<Long> outer) {
        List<Long> sizes = new ArrayList<>(outer);
        sizes.addAll(type.arraySizes());
        if (element.isComposite()) {
            sizes.add(element.cells() == 0 ? 8L + file.addressBytes() : element.cells());
        }
        return Shape.of(sizes.stream().mapToLong(Long::longValue).toArray());
    }

    private Cells cells(ArrayInfo info, ChunkCache cache) throws IOException {
        Fields fields = layout.rest();
        int version = fields.u8();
        int modes = space.sizes().size();
        fields.skip(version < 3 ? 7 : 1);
        if (layoutClass() == COMPACT) {
            long length = version < 3 ? fields.skip(4L * modes + 4).u32() : fields.u16();
            return decoded(fields.bytes(length), info.shape())::slice;
        }
        if (layoutClass() == CONTIGUOUS) {
            long address = fields.address();
            return address == Fields.UNDEFINED
                    ? region -> unwritten(info.shape(), region)
                    : Layout.rowMajor(info, type.order(), file.position(address))
                            .cells(file.input());
        }
        int flags = version < 4 ? 0 : fields.u8();
        fields.skip(version < 3 ? 0 : 1);
        long root = version < 4 ? fields.address() : Fields.UNDEFINED;
        int width = version < 4 ? 4 : fields.u8();
        long[] sizes = new long[modes];
        Arrays.setAll(sizes, mode -> fields.unsigned(width));
        Shape chunk = withinElements(Arrays.stream(sizes).boxed().toList());
        int bytes = Math.toIntExact(Math.multiplyExact(Shape.of(sizes).count(), type.bytes()));
        List<Long> limits = space.maxSizes().isEmpty() ? space.sizes() : space.maxSizes();
        ChunkIndex index = version < 4
                ? ChunkIndex.old(file, root, Shape.of(sizes))
                : ChunkIndex.of(file, fields.skip(width), (flags & 2) != 0, Shape.of(sizes), bytes, limits);
        return cache.cells(info, chunk, region -> {
            Optional<ChunkIndex.Entry> found = index.find(region);
            if (found.isEmpty()) {
                return unwritten(region.shape());
            }
            ChunkIndex.Entry entry = found.get();
            byte[] stored = file.input()
                    .bytes(file.position(entry.address()), entry.size())
                    .array();
            boolean unfilteredEdge = (flags & 1) != 0 && !region.shape().equals(chunk);
            return decoded(filters.decode(stored, unfilteredEdge ? -1 : entry.skippedFilters(), bytes), chunk);
        });
    }

    private TypedArray decoded(byte[] bytes, Shape shape) {
        return Transposition.reorderBytes(
                TypedArray.wrap(shape, element.cellType(), ByteBuffer.wrap(bytes)), type.order());
    }

    /** A region of fill values, which may cut through them. */
    private TypedArray unwritten(Shape whole, Region region) {
        Region wider = region;
        for (int mode = space.sizes().size(); mode < whole.modes(); mode++) {
            wider = wider.withRange(mode, 0, whole.size(mode));
        }
        return unwritten(wider.shape()).slice(region.relativeTo(wider));
    }

    private TypedArray unwritten(Shape shape) {
        TypedArray values = TypedArray.zeros(shape, element.cellType());
        for (ByteBuffer bytes = values.bytes(); fill.length > 0 && bytes.hasRemaining(); ) {
            bytes.put(fill);
        }
        return Transposition.reorderBytes(values, type.order());
    }

    /** Texts of variable length, padded to the longest, from the references to them that the dataset holds. */
    private ArraySource texts(ArraySource references) throws IOException {
        Shape shape = references.info().shape();
        int last = shape.modes() - 1;
        int referenceBytes = shape.intSize(last);
        long[] longest = {1};
        Blocks.wholeRows(
                references,
                Progress.NONE,
                (region, values) -> IntStream.range(0, values.count() / referenceBytes)
                        .forEach(i ->
                                longest[0] = Math.max(longest[0], values.bytes().getInt(i * referenceBytes))));
        file.input().require(0, longest[0]);
        ArrayInfo info = ArrayInfo.of(shape.withSize(last, longest[0]), ValueType.UINT8);
        return new LazyArray(file.input(), info, () -> region -> {
            Fields stored = file.over(
                    references.read(region.withRange(last, 0, referenceBytes)).bytes());
            TypedArray texts = TypedArray.zeros(region.shape(), ValueType.UINT8);
            int width = region.shape().intSize(last);
            for (int start = 0; stored.remaining() > 0; start += width) {
                Fields text = file.sequence(stored, 1);
                text.skip(Math.min(text.remaining(), region.start(last)));
                texts.bytes().put(start, text.bytes(Math.min(text.remaining(), width)));
            }
            return texts;
        });
    }
}
