package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Variable;
import org.mrtf.io.raster.Bands;
import org.mrtf.io.raster.NoData;

/** Makes a variable of a series, with what its first page's tags say and with its masks. */
record SeriesReader(TiffPages pages, GdalSidecar sidecar, ChunkCache cache) {
    static Variable differing(String what) {
        return new Variable.Unreadable(
                "", "has pages that differ in " + what + "; choose one with --var page0, page1...", Integer.MAX_VALUE);
    }

    Variable variable(String name, TiffSeries series) throws IOException {
        Map<String, Attribute> attributes = new TreeMap<>(series.attributes());
        attributes.putAll(PictureTags.read(series.first()));
        attributes.putAll(GeoTags.read(series.first().tags()));
        sidecar.place(attributes);
        List<String> unkept = series.first().tags().unkept();
        if (!unkept.isEmpty()) {
            attributes.putIfAbsent(
                    Metadata.NOTE, Attribute.of("these TIFF tags are not kept: " + String.join(", ", unkept)));
        }
        ArrayInfo bare = series.info().withAttributes(attributes);
        ArrayInfo info = withGdalTags(bare, series, series.first());
        for (TiffPage page : series.pages().subList(1, series.pages().size())) {
            if (page.tags().has(Tag.NO_DATA) || page.tags().has(Tag.GDAL_METADATA)) {
                ArrayInfo own = withGdalTags(bare, series, page);
                if (!own.fillBits().equals(info.fillBits()) || !own.packing().equals(info.packing())) {
                    return differing("their no-data value, scale or offset");
                }
            }
        }
        String noData = noData(series.first());
        long absentBits = info.fillBits().isEmpty() && !noData.isEmpty()
                ? info.withFillValues(NoData.value(noData)).fillBits().get(0)
                : info.fillBits().stream().findFirst().orElse(0L);
        if (series.pages().stream().noneMatch(pages::hasMask)) {
            return Variable.of(name, withSources(info, series), () -> series.cells(cache, absentBits));
        }
        // For GDAL a mask overrules the no-data value.
        ArrayInfo masked = info.withFillBits(List.of()).withMask(true);
        masked = noData.isEmpty() ? masked : masked.withAttribute(NoData.TEXT, Attribute.of(noData));
        return Variable.of(name, withSources(masked, series), () -> {
            Cells values = series.cells(cache, absentBits);
            List<Cells> masks = new ArrayList<>();
            for (TiffPage page : series.pages()) {
                masks.add(pages.gaps(page, cache));
            }
            Cells gaps = series.arrange(ValueType.BOOL, page -> masks.get(Math.min(page, masks.size() - 1)));
            return region -> values.read(region).withMask(gaps.read(region));
        });
    }

    private ArrayInfo withGdalTags(ArrayInfo info, TiffSeries series, TiffPage page) throws IOException {
        Bands bands = page.size(TiffPage.SAMPLES) == 1
                ? Bands.ONE
                : Bands.along(
                        info, info.axisNames().lastIndexOf(series.samplesFirst() ? TiffMode.BAND : TiffMode.CHANNEL));
        return GdalTags.withItems(
                GdalTags.withNoData(info, noData(page)), bands, tagsFor(page, Tag.GDAL_METADATA), sidecar);
    }

    private String noData(TiffPage page) throws IOException {
        return GdalTags.noData(tagsFor(page, Tag.NO_DATA), sidecar);
    }

    /** An overview has the scale and the no-data value of the picture that it reduces. */
    private Directory tagsFor(TiffPage page, Tag tag) throws IOException {
        boolean overview = page.tags().integer(Tag.SUBFILE_TYPE, 0) == TiffPages.OVERVIEW
                && pages.slices().size() == 1
                && page.info().type() == pages.slices().get(0).info().type()
                && (tag == Tag.GDAL_METADATA || !page.tags().has(tag));
        return overview ? pages.slices().get(0).tags() : page.tags();
    }

    /** Marks the modes if some attribute depends on where their cells lie, or on the order of the samples. */
    private static ArrayInfo withSources(ArrayInfo info, TiffSeries series) {
        Set<String> keys = info.attributes().keySet();
        boolean mapped = keys.stream().anyMatch(key -> key.startsWith(GeoTags.PREFIX));
        boolean placed = mapped
                || series.first().size(TiffPage.SAMPLES) > 1
                || keys.stream().anyMatch(key -> key.matches("tiff\\.(orientation|._resolution)"))
                || Metadata.text(info, TiffSeries.LAYOUT)
                        .filter(text -> !text.isEmpty())
                        .isPresent();
        ArrayInfo marked = SourceIndices.mark(
                info, IntStream.range(0, placed ? info.shape().modes() : 0).toArray());
        int row = info.axisNames().indexOf(TiffMode.ROW);
        int column = info.axisNames().indexOf(TiffMode.COLUMN);
        return mapped && row >= 0 && column >= 0 ? SourceIndices.markMap(marked, row, column) : marked;
    }
}
