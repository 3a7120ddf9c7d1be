package org.mrtf.io.tiff;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.image.Pictures;

/**
 * One page of a TIFF file. Pages of whole-byte samples under a lossless compression are read strip by strip, in any
 * value type. ImageIO, which knows only the types of pictures, decodes the others (JPEG, fax, 1 to 4 bits) whole.
 */
final class Page {
    private static final int YCBCR = 6;
    private static final Set<Long> PICTURE_COMPRESSIONS = Set.of(2L, 3L, 4L, 6L, 7L);

    private final Input input;
    private final Directory tags;
    private final int number;
    private final long bits;
    private final long compression;
    private final ArrayInfo info;
    /** Rows, columns and samples, even if there is one sample. */
    private final ArrayInfo full;

    private final long[] offsets;
    private final long[] lengths;
    private final boolean tiled;

    Page(Input input, Directory tags, int number) throws IOException {
        this.input = input;
        this.tags = tags;
        this.number = number;
        this.bits = tags.integer(Directory.BITS, 1);
        this.compression = tags.integer(Directory.COMPRESSION, Segments.NONE);
        long height = tags.integer(Directory.HEIGHT, 0);
        long width = tags.integer(Directory.WIDTH, 0);
        long samples = tags.integer(Directory.SAMPLES, 1);
        this.tiled = tags.integer(Directory.TILE_WIDTH, 0) > 0;
        this.offsets = tags.integers(tiled ? Directory.TILE_OFFSETS : Directory.STRIP_OFFSETS);
        this.lengths = tags.integers(tiled ? Directory.TILE_BYTES : Directory.STRIP_BYTES);
        if (height < 1
                || width < 1
                || samples < 1
                || samples > 0xffff
                || offsets.length == 0
                || offsets.length != lengths.length) {
            throw BadFile.damaged("page " + number + " lacks its size or its strips");
        }
        for (int i = 0; i < offsets.length; i++) {
            input.require(offsets[i], lengths[i]);
        }
        if (!Segments.supports(compression) && !PICTURE_COMPRESSIONS.contains(compression)) {
            throw new BadFile("its TIFF compression " + Segments.name(compression)
                    + " is not supported; save it with deflate or LZW");
        }
        ValueType type = type(tags.integer(Directory.SAMPLE_FORMAT, 1), bits);
        this.full = ArrayInfo.of(Shape.of(height, width, samples), type);
        this.info = Pictures.info(height, width, (int) samples, type);
    }

    private static ValueType type(long format, long bits) {
        if (format == 5 || format == 6) {
            throw new BadFile("it holds complex values; save the real and imaginary parts as two arrays");
        }
        String name = (format == 3 ? "float" : format == 2 ? "int" : "uint")
                + (bits == 1 || bits == 2 || bits == 4 ? 8 : bits);
        if (!name.matches("u?int(8|16|32|64)|float(16|32|64)")) {
            throw new BadFile("its samples of " + bits + " bits are not supported; save it with 8, 16, 32 or 64");
        }
        return ValueType.named(name);
    }

    ArrayInfo info() {
        return info;
    }

    Directory tags() {
        return tags;
    }

    /** Where the values start, if they lie uncompressed and together. */
    Optional<Long> plainStart() throws IOException {
        boolean together =
                IntStream.range(1, offsets.length).allMatch(i -> offsets[i] == offsets[i - 1] + lengths[i - 1])
                        && Arrays.stream(lengths).sum() / info.type().bytes()
                                == info.shape().count();
        return together
                        && compression == Segments.NONE
                        && !tiled
                        && !needsImageIo()
                        && tags.integer(Directory.PREDICTOR, 1) == 1
                ? Optional.of(offsets[0])
                : Optional.empty();
    }

    private boolean needsImageIo() throws IOException {
        return bits < 8
                || PICTURE_COMPRESSIONS.contains(compression)
                || tags.integer(Directory.PHOTOMETRIC, 1) == YCBCR
                || tags.integer(Directory.FILL_ORDER, 1) != 1;
    }

    Cells cells(ChunkCache cache) throws IOException {
        if (needsImageIo()) {
            Input.requirePlausible(info.shape().count() / 64, input.size());
            return cache.cells(info, info.shape(), whole -> picture());
        }
        boolean planar = tags.integer(Directory.PLANAR, 1) == 2;
        Optional<Long> start = plainStart();
        Cells cells = start.isPresent()
                ? Layout.nested(full, tags.order(), start.get(), planar ? new int[] {2, 0, 1} : new int[] {0, 1, 2})
                        .cells(input)
                : segments(cache, planar);
        return cells.reshape(full.shape(), info.shape());
    }

    private Cells segments(ChunkCache cache, boolean planar) throws IOException {
        Shape shape = full.shape();
        long rows = tiled
                ? tags.integer(Directory.TILE_HEIGHT, 0)
                : Math.min(shape.size(0), tags.integer(Directory.ROWS_PER_STRIP, shape.size(0)));
        Shape segment = Shape.of(
                rows, tiled ? tags.integer(Directory.TILE_WIDTH, 0) : shape.size(1), planar ? 1 : shape.size(2));
        long down = (shape.size(0) - 1) / rows + 1;
        long across = (shape.size(1) - 1) / segment.size(1) + 1;
        if (Shape.of(down, across, planar ? shape.size(2) : 1).count() > offsets.length) {
            throw BadFile.damaged("page " + number + " has too few strips or tiles for its size");
        }
        if (Arrays.stream(lengths).allMatch(length -> length > 0)) {
            Input.requirePlausible(shape.count(), input.size());
        }
        Segments decoder = new Segments(compression, tags.integer(Directory.PREDICTOR, 1), tags.order(), info.type());
        List<Long> fill = TiffReader.withNoData(info, tags).fillBits();
        return cache.cells(full, segment, region -> {
            int index = (int)
                    ((region.start(2) * down + region.start(0) / rows) * across + region.start(1) / segment.size(1));
            if (lengths[index] == 0) {
                // GDAL leaves out the tiles that hold no data.
                TypedArray sparse = TypedArray.zeros(region.shape(), info.type());
                fill.forEach(value -> IntStream.range(0, sparse.count()).forEach(i -> sparse.setBits(i, value)));
                return sparse;
            }
            return decoder.decode(
                    input.bytes(offsets[index], lengths[index]).array(),
                    segment.withSize(0, region.shape().size(0)));
        });
    }

    private TypedArray picture() throws IOException {
        try (ImageInputStream stream = new MemoryCacheImageInputStream(input.stream(0, input.size()))) {
            return Input.guarded(() -> Pictures.samples(
                    Pictures.decode(new TIFFImageReaderSpi().createReaderInstance(null), stream, number)
                            .getRaster(),
                    info));
        }
    }
}
