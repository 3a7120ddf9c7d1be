package org.mrtf.io.tiff;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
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
 * One page of a TIFF file, as slices, rows, columns and samples; only a volume has more than one slice. It is read
 * strip by strip, except that ImageIO decodes fax, the JPEG of TIFF 6 and subsampled colour whole.
 */
final class TiffPage {
    static final int SLICES = 0;
    static final int ROWS = 1;
    static final int COLUMNS = 2;
    static final int SAMPLES = 3;

    private final Input input;
    private final Directory tags;
    private final int number;
    private final int bits;
    private final TiffCompression compression;
    private final ArrayInfo info;
    private final boolean planar;
    private final boolean tiled;
    private final long[] offsets;
    private final long[] lengths;

    /** Fails unless the page can be read. */
    TiffPage(Input input, Directory tags, int number) throws IOException {
        this.input = input;
        this.tags = tags;
        this.number = number;
        this.bits = (int) tags.integer(Tag.BITS, 1);
        this.compression = TiffCompression.of(tags.integer(Tag.COMPRESSION, 1));
        this.tiled = tags.integer(Tag.TILE_WIDTH, 0) > 0;
        this.offsets = tags.integers(tags.has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
        this.lengths = tags.integers(tags.has(Tag.TILE_BYTES) ? Tag.TILE_BYTES : Tag.STRIP_BYTES);
        long[] sizes = {
            tags.integer(Tag.DEPTH, 1),
            tags.integer(Tag.HEIGHT, 0),
            tags.integer(Tag.WIDTH, 0),
            tags.integer(Tag.SAMPLES, 1)
        };
        if (Arrays.stream(sizes).anyMatch(size -> size < 1)
                || sizes[SAMPLES] > 0xffff
                || offsets.length == 0
                || offsets.length != lengths.length) {
            throw BadFile.damaged("page " + number + " lacks its size or its strips");
        }
        for (int i = 0; i < offsets.length; i++) {
            input.require(offsets[i], lengths[i]);
        }
        if (compression == TiffCompression.JPEG && bits != 8) {
            throw new BadFile("its JPEG samples of " + bits + " bits are not supported; save it with deflate");
        }
        this.info = ArrayInfo.of(Shape.of(sizes), type(tags.integer(Tag.SAMPLE_FORMAT, 1), bits));
        this.planar = sizes[SAMPLES] > 1 && tags.integer(Tag.PLANAR, 1) == 2;
    }

    private static ValueType type(long format, int bits) {
        if (format == 5 || format == 6) {
            throw new BadFile("it holds complex values, which are not read from TIFF; save them as .npy");
        }
        String kind = format == 3 ? "float" : format == 2 ? "int" : "uint";
        String name = kind + (kind.equals("uint") && bits > 0 && bits < 16 ? (bits + 7) / 8 * 8 : bits);
        if (!name.matches("u?int(8|16|32|64)|float(16|32|64)")) {
            throw new BadFile("its samples of " + bits + " bits are not supported; save it with 8, 16, 32 or 64");
        }
        return ValueType.named(name);
    }

    ArrayInfo info() {
        return info;
    }

    long size(int mode) {
        return info.shape().size(mode);
    }

    Directory tags() {
        return tags;
    }

    int bits() {
        return bits;
    }

    /** Whether each of several samples has a plane of its own. */
    boolean isPlanar() {
        return planar;
    }

    /** What the samples mean once they are decoded, which turns compressed or subsampled YCbCr into RGB. */
    long photometric() throws IOException {
        long stored = tags.integer(Tag.PHOTOMETRIC, PictureTags.BLACK_IS_ZERO);
        boolean converted = compression == TiffCompression.JPEG ? !planar && size(SAMPLES) == 3 : isDecodedWhole();
        return stored == PictureTags.YCBCR && converted ? PictureTags.RGB : stored;
    }

    private boolean isDecodedWhole() throws IOException {
        boolean subsampled = tags.integer(Tag.PHOTOMETRIC, 1) == PictureTags.YCBCR
                && size(SAMPLES) == 3
                && !Arrays.equals(tags.integers(Tag.SUBSAMPLING), new long[] {1, 1})
                && (tags.has(Tag.SUBSAMPLING) || !holdsEveryValue());
        return compression == TiffCompression.WHOLE_PAGE || (subsampled && compression != TiffCompression.JPEG);
    }

    private boolean holdsEveryValue() {
        return compression == TiffCompression.NONE && Arrays.stream(lengths).sum() == bytes();
    }

    long bytes() {
        return Math.multiplyExact(info.shape().count(), info.type().bytes());
    }

    /** Where the values start, if they lie uncompressed and together. */
    OptionalLong plainStart() throws IOException {
        boolean plain = holdsEveryValue()
                && IntStream.range(0, offsets.length)
                        .allMatch(i -> !isAbsent(i) && (i == 0 || offsets[i] == offsets[i - 1] + lengths[i - 1]))
                && !tiled
                && bits == 8 * info.type().bytes()
                && !isDecodedWhole()
                && tags.integer(Tag.FILL_ORDER, 1) == 1
                && tags.integer(Tag.PREDICTOR, 1) == 1;
        return plain ? OptionalLong.of(offsets[0]) : OptionalLong.empty();
    }

    /** The values of a page like this one that lie uncompressed from a position on. */
    Cells plainCells(long start) {
        int[] nesting =
                planar ? new int[] {SAMPLES, SLICES, ROWS, COLUMNS} : new int[] {SLICES, ROWS, COLUMNS, SAMPLES};
        return Layout.nested(info, tags.order(), start, nesting).cells(input);
    }

    /** The values, with the given bits in the strips or tiles that GDAL left out because they hold no data. */
    Cells cells(ChunkCache cache, long absentBits) throws IOException {
        if (isDecodedWhole()) {
            requirePlausible(info.shape(), input.size());
            return cache.cells(info, info.shape(), whole -> picture());
        }
        OptionalLong start = plainStart();
        return start.isPresent() ? plainCells(start.getAsLong()) : segments(cache, absentBits);
    }

    private boolean isAbsent(int segment) {
        return lengths[segment] == 0 || offsets[segment] == 0;
    }

    private Shape segmentShape() throws IOException {
        long samples = planar ? 1 : size(SAMPLES);
        if (tiled) {
            return Shape.of(
                    tags.integer(Tag.TILE_DEPTH, 1),
                    tags.integer(Tag.TILE_HEIGHT, 0),
                    tags.integer(Tag.TILE_WIDTH, 0),
                    samples);
        }
        long rows = tags.integer(Tag.ROWS_PER_STRIP, 0);
        return Shape.of(1, rows < 1 ? size(ROWS) : Math.min(size(ROWS), rows), size(COLUMNS), samples);
    }

    private Cells segments(ChunkCache cache, long absentBits) throws IOException {
        Shape segment = segmentShape();
        long[] counts = new long[segment.modes()];
        Arrays.setAll(counts, mode -> (size(mode) - 1) / segment.size(mode) + 1);
        if (Shape.of(counts).count() > offsets.length) {
            throw BadFile.damaged("page " + number + " has too few strips or tiles for its size");
        }
        if (IntStream.range(0, offsets.length).noneMatch(this::isAbsent)) {
            requirePlausible(info.shape(), Arrays.stream(lengths).sum());
        }
        SegmentDecoder lossless = new SegmentDecoder(
                compression,
                tags.integer(Tag.PREDICTOR, 1),
                tags.integer(Tag.FILL_ORDER, 1) == 2,
                tags.order(),
                info.type(),
                bits,
                segment);
        JpegSegmentDecoder jpeg = new JpegSegmentDecoder(tags, photometric() != tags.integer(Tag.PHOTOMETRIC, 1));
        return cache.cells(info, segment, region -> {
            int index = 0;
            for (int mode : new int[] {SAMPLES, SLICES, ROWS, COLUMNS}) {
                index = (int) (index * counts[mode] + region.start(mode) / segment.size(mode));
            }
            if (isAbsent(index)) {
                return filled(region, absentBits);
            }
            // The last strip is short, and the rows of a flat tile that lie below the page are not needed.
            Shape needed = segment.size(SLICES) > 1
                    ? segment
                    : segment.withSize(ROWS, region.shape().size(ROWS));
            requirePlausible(needed, lengths[index]);
            byte[] stored = input.bytes(offsets[index], lengths[index]).array();
            return compression == TiffCompression.JPEG
                    ? jpeg.decode(stored, region.shape())
                    : lossless.decode(stored, needed);
        });
    }

    private void requirePlausible(Shape values, long storedBytes) {
        long bytes = BitRows.bytes(Math.multiplyExact(values.count(), bits), 1);
        if (bytes / compression.greatestRatio() > storedBytes) {
            throw BadFile.damaged("it claims " + bytes + " bytes of values where it stores " + storedBytes);
        }
    }

    private TypedArray filled(Region region, long valueBits) {
        TypedArray values = TypedArray.zeros(region.shape(), info.type());
        for (int i = 0; i < values.count(); i++) {
            values.setBits(i, valueBits);
        }
        return values;
    }

    private TypedArray picture() throws IOException {
        ArrayInfo flat = Pictures.info(size(ROWS), size(COLUMNS), (int) size(SAMPLES), info.type());
        try (ImageInputStream stream = new MemoryCacheImageInputStream(input.stream(0, input.size()))) {
            return Input.guarded(() -> Pictures.samples(
                            Pictures.decode(new TIFFImageReaderSpi().createReaderInstance(null), stream, number)
                                    .getRaster(),
                            flat))
                    .reshape(info.shape());
        }
    }
}
