package org.mrtf.io.tiff;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.raster.NoData;

/**
 * Writes an uncompressed TIFF stack, or BigTIFF where it is too large for that: all the values, any masks, and then a
 * directory for each page and mask. A description states the shape in the manner of the file that was read, and
 * otherwise of tifffile.
 */
public final class TiffWriter implements ArrayWriter {
    private static final int DATA_START = 16;
    private static final int TRANSPARENCY_MASK = 4;

    /** Pages that follow one another in the file from a position on, each with a strip for each of its planes. */
    private record Strips(DirectoryBuilder tags, long start, int planes, long stripBytes) {
        static Strips of(PageLayout layout, long start, int samples, boolean planar, int bits) {
            DirectoryBuilder tags = new DirectoryBuilder()
                    .longs(Tag.WIDTH, 4, layout.columns())
                    .longs(Tag.HEIGHT, 4, layout.rows())
                    .repeated(Tag.BITS, bits, samples)
                    .shorts(Tag.COMPRESSION, 1)
                    .shorts(Tag.SAMPLES, samples)
                    .longs(Tag.ROWS_PER_STRIP, 4, layout.rows())
                    .shorts(Tag.PLANAR, planar ? 2 : 1);
            long rowBytes = BitRows.bytes(layout.columns() * (planar ? 1 : samples), bits);
            return new Strips(tags, start, planar ? samples : 1, layout.rows() * rowBytes);
        }

        long startOf(long page) {
            return start + page * planes * stripBytes;
        }

        DirectoryBuilder directory(long page, int word) {
            return new DirectoryBuilder()
                    .addAll(tags)
                    .longs(
                            Tag.STRIP_OFFSETS,
                            word,
                            LongStream.range(0, planes)
                                    .map(plane -> startOf(page) + plane * stripBytes)
                                    .toArray())
                    .longs(
                            Tag.STRIP_BYTES,
                            word,
                            LongStream.range(0, planes).map(plane -> stripBytes).toArray());
        }
    }

    /**
     * Only GDAL applies the scale in a TIFF file, so one scale for a whole array is recorded only if it came from such a
     * file.
     */
    @Override
    public boolean records(ArrayInfo info) {
        return PageLayout.of(info)
                .filter(layout -> NoData.suffices(info)
                        && layout.bands().canHold(info.packing())
                        && (!info.isPacked() || info.packing().mode().isPresent() || PictureTags.isFromTiff(info))
                        && (!info.isMasked() || canHoldMasks(layout)))
                .isPresent();
    }

    /** Each mask follows its page, where a description that states the shape expects the next page. */
    private static boolean canHoldMasks(PageLayout layout) {
        return layout.pages() == 1 || statedShape(layout).isEmpty();
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        // Few programs read float16, so it is written only where it was read.
        return info.type().isFloat() && PictureTags.isFromTiff(info) ? info.type() : Conversion.common(info.type());
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        PageLayout layout = PageLayout.of(info)
                .filter(found -> Math.max(found.rows(), found.columns()) <= Integer.MAX_VALUE)
                .orElseThrow(() -> new BadFile(
                        "TIFF holds pages of rows and columns, not shape " + info.shape() + "; write .npy"));
        FileChannel file = output.open();
        Strips values = Strips.of(layout, DATA_START, layout.bands().count(), layout.planar(), layout.bits());
        MaskCheck checked = new MaskCheck(array);
        if (layout.bits() < 8) {
            BitPageWriter.writeValues(checked, layout, file.position(DATA_START), output.progress());
        } else {
            Layout.nested(info, ByteOrder.LITTLE_ENDIAN, DATA_START, layout.nesting(layout.planar()))
                    .write(checked, file, output.progress());
        }
        describe(layout, values.tags());
        List<Strips> kinds = new ArrayList<>(List.of(values));
        if (checked.needsMask() && canHoldMasks(layout)) {
            long start = values.startOf(layout.pages());
            int samples = BitPageWriter.writeMasks(array, layout, file.position(start));
            Strips masks = Strips.of(layout, start, samples, false, 1);
            masks.tags().longs(Tag.SUBFILE_TYPE, 4, TiffPages.MASK).shorts(Tag.PHOTOMETRIC, TRANSPARENCY_MASK);
            kinds.add(masks);
        }
        writeDirectories(layout, kinds, file);
        GdalSidecar.write(info, output);
    }

    private static void describe(PageLayout layout, DirectoryBuilder tags) {
        ArrayInfo info = layout.info();
        ValueType type = info.type();
        tags.repeated(
                Tag.SAMPLE_FORMAT,
                type.isFloat() ? 3 : type.min() < 0 ? 2 : 1,
                layout.bands().count());
        PictureTags.write(layout, tags);
        GdalTags.write(info, layout.bands(), tags);
        layout.grid().ifPresent(grid -> GeoTags.write(info, grid, tags));
    }

    /** The description that states the shape, unless the file that was read had none and none is needed. */
    private static Optional<String> statedShape(PageLayout layout) {
        ArrayInfo info = layout.info();
        Optional<String> read = Metadata.text(info, TiffSeries.LAYOUT);
        if (read.filter(String::isEmpty).isPresent() && layout.needsNoDescription()) {
            return Optional.empty();
        }
        return read.filter(text -> layout.grid().isPresent())
                .flatMap(text -> ImageJDescription.recognizes(text)
                        ? new ImageJDescription(text).restate(info, layout)
                        : OmeDescription.recognizes(text)
                                ? OmeDescription.restate(text, info, layout)
                                : Optional.empty())
                .or(() -> Optional.of(ShapedDescription.of(info, layout)));
    }

    private static DirectoryBuilder descriptions(PageLayout layout) {
        List<String> texts = new ArrayList<>(
                Metadata.text(layout.info(), PictureTags.DESCRIPTION).stream().toList());
        // Most readers look only at the first, and only tifffile finds its own in second place.
        statedShape(layout).ifPresent(text -> texts.add(ShapedDescription.recognizes(text) ? texts.size() : 0, text));
        DirectoryBuilder tags = new DirectoryBuilder();
        texts.forEach(text -> tags.text(Tag.DESCRIPTION, text));
        return tags;
    }

    private static void writeDirectories(PageLayout layout, List<Strips> kinds, FileChannel file) throws IOException {
        long pages = layout.pages();
        long position = (kinds.get(kinds.size() - 1).startOf(pages) + 7) / 8 * 8;
        DirectoryBuilder descriptions = descriptions(layout);
        long longest = descriptions.build(8, 0, true).size()
                + pages
                        * kinds.stream()
                                .mapToLong(kind ->
                                        kind.directory(0, 8).build(8, 0, true).size())
                                .sum();
        int word = position + longest < 0xffff0000L ? 4 : 8;
        FieldBuffer header = FieldBuffer.littleEndian().put("II");
        (word == 4 ? header.put(2, 42) : header.put(2, 43, 8, 0))
                .put(word, position)
                .writeTo(file, 0);
        for (long number = 0; number < pages * kinds.size(); number++) {
            DirectoryBuilder tags = kinds.get((int) (number % kinds.size())).directory(number / kinds.size(), word);
            FieldBuffer directory = (number == 0 ? tags.addAll(descriptions) : tags)
                    .build(word, position, number == pages * kinds.size() - 1);
            directory.writeTo(file, position);
            position += directory.size();
        }
    }
}
