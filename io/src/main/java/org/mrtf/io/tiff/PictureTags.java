package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.raster.PixelGrid;

/** The tags that say how a page is shown and who made it, as attributes and back. */
final class PictureTags {
    static final int WHITE_IS_ZERO = 0;
    static final int BLACK_IS_ZERO = 1;
    static final int RGB = 2;
    static final int PALETTE = 3;
    static final int YCBCR = 6;

    static final String BITS = key(Tag.BITS);
    static final String PLANAR = key(Tag.PLANAR);
    static final String DESCRIPTION = key(Tag.DESCRIPTION);

    /** How many samples make a colour, for each photometric meaning that needs no further tags. */
    private static final Map<Integer, Integer> COLOR_SAMPLES =
            Map.of(WHITE_IS_ZERO, 1, BLACK_IS_ZERO, 1, RGB, 3, PALETTE, 1, 4, 1, 5, 4, YCBCR, 3, 8, 3, 9, 3, 10, 3);

    private static final List<Tag> TEXTS =
            List.of(Tag.DOCUMENT, Tag.MAKE, Tag.MODEL, Tag.DATE, Tag.ARTIST, Tag.COPYRIGHT);
    private static final List<Tag> RESOLUTION = List.of(Tag.X_RESOLUTION, Tag.Y_RESOLUTION, Tag.RESOLUTION_UNIT);
    private static final double[] NO_RESOLUTION = {1, 1};

    private PictureTags() {}

    static String key(Tag tag) {
        return "tiff." + tag.name().toLowerCase(Locale.ROOT);
    }

    static boolean isFromTiff(ArrayInfo info) {
        return info.attributes().containsKey(key(Tag.PHOTOMETRIC));
    }

    /** The attributes of a page, without those that say no more than a missing tag. */
    static Map<String, Attribute> read(TiffPage page) throws IOException {
        Directory tags = page.tags();
        Map<String, Attribute> attributes = new TreeMap<>();
        attributes.put(key(Tag.PHOTOMETRIC), Attribute.of((double) page.photometric()));
        if (page.bits() < 8) {
            attributes.put(BITS, Attribute.of(page.bits()));
        }
        if (page.isPlanar()) {
            attributes.put(PLANAR, Attribute.of(2));
        }
        for (Tag tag : List.of(Tag.PALETTE, Tag.ORIENTATION, Tag.EXTRA_SAMPLES)) {
            if (Arrays.stream(tags.numbers(tag)).anyMatch(value -> value != 0)
                    || (tag == Tag.PALETTE && tags.has(tag))) {
                attributes.put(key(tag), Attribute.of(tags.numbers(tag)));
            }
        }
        boolean sized = !Arrays.equals(tags.numbers(Tag.X_RESOLUTION), NO_RESOLUTION)
                || !Arrays.equals(tags.numbers(Tag.Y_RESOLUTION), NO_RESOLUTION)
                || tags.integer(Tag.RESOLUTION_UNIT, 2) != 1;
        for (Tag tag : RESOLUTION) {
            if (tags.has(tag) && (sized || tag == Tag.RESOLUTION_UNIT)) {
                attributes.put(key(tag), Attribute.of(tags.numbers(tag)));
            }
        }
        for (Tag tag : TEXTS) {
            if (!tags.text(tag).isBlank()) {
                attributes.put(key(tag), Attribute.of(tags.text(tag)));
            }
        }
        tags.texts(Tag.DESCRIPTION).stream()
                .filter(text -> !text.isBlank()
                        && !ShapedDescription.recognizes(text)
                        && !ImageJDescription.recognizes(text)
                        && !OmeDescription.recognizes(text))
                .findFirst()
                .ifPresent(text -> attributes.put(DESCRIPTION, Attribute.of(text)));
        return attributes;
    }

    static void write(PageLayout layout, DirectoryBuilder tags) {
        ArrayInfo info = layout.info();
        int samples = layout.bands().count();
        int photometric = photometric(layout);
        tags.shorts(Tag.PHOTOMETRIC, photometric);
        int extra = samples - COLOR_SAMPLES.getOrDefault(photometric, 1);
        if (extra > 0) {
            double[] known = numbers(info, Tag.EXTRA_SAMPLES)
                    .filter(kinds -> hasFirstSamples(layout))
                    .orElse(new double[0]);
            tags.shorts(Tag.EXTRA_SAMPLES, Arrays.copyOf(known, extra));
        }
        if (photometric == YCBCR) {
            tags.shorts(Tag.SUBSAMPLING, 1, 1);
        }
        palette(layout).ifPresent(colors -> tags.shorts(Tag.PALETTE, colors));
        numbers(info, Tag.RESOLUTION_UNIT).ifPresent(code -> tags.shorts(Tag.RESOLUTION_UNIT, code));
        layout.grid().ifPresent(grid -> writeGeometry(info, grid, tags));
        for (Tag tag : TEXTS) {
            Metadata.text(info, key(tag)).ifPresent(text -> tags.text(tag, text));
        }
    }

    /** The meaning that was read while the samples still have it, and otherwise grey. */
    private static int photometric(PageLayout layout) {
        ArrayInfo info = layout.info();
        int samples = layout.bands().count();
        Optional<Integer> read = numbers(info, Tag.PHOTOMETRIC).map(codes -> (int) codes[0]);
        if (read.isEmpty()) {
            return (samples == 3 || samples == 4) && !info.axisNames().contains("plane") ? RGB : BLACK_IS_ZERO;
        }
        return read.filter(code -> {
                    int needed = COLOR_SAMPLES.getOrDefault(code, Integer.MAX_VALUE);
                    return code == PALETTE
                            ? palette(layout).isPresent() && hasFirstSamples(layout)
                            : needed == 1 || (needed <= samples && hasFirstSamples(layout));
                })
                .orElse(BLACK_IS_ZERO);
    }

    /** Whether the samples are the first ones of the page that was read, in their order. */
    private static boolean hasFirstSamples(PageLayout layout) {
        return layout.bands().mode().stream()
                .allMatch(mode -> SourceIndices.of(layout.info(), mode)
                        .filter(SourceIndices::isUnmoved)
                        .isPresent());
    }

    private static Optional<double[]> palette(PageLayout layout) {
        return numbers(layout.info(), Tag.PALETTE)
                .filter(colors -> layout.bits() <= 16 && colors.length == 3 << layout.bits());
    }

    private static void writeGeometry(ArrayInfo info, PixelGrid grid, DirectoryBuilder tags) {
        numbers(info, Tag.ORIENTATION).ifPresent(code -> tags.shorts(Tag.ORIENTATION, code));
        for (Tag tag : List.of(Tag.X_RESOLUTION, Tag.Y_RESOLUTION)) {
            double step = Math.abs((tag == Tag.X_RESOLUTION ? grid.columns() : grid.rows()).step());
            numbers(info, tag).filter(ratio -> ratio.length == 2).ifPresent(ratio -> {
                double excess = Math.max(1, ratio[1] * step / 0xffffffffL);
                tags.rational(tag, Math.round(ratio[0] / excess), Math.round(ratio[1] * step / excess));
            });
        }
    }

    private static Optional<double[]> numbers(ArrayInfo info, Tag tag) {
        return Metadata.numbers(info, key(tag)).filter(values -> values.length > 0);
    }
}
