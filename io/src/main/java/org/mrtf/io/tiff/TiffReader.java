package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mrtf.api.Attribute;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Variable;

/**
 * Reads a TIFF file in the shape that tifffile, OME or ImageJ states for it, and otherwise as pages, rows, columns and
 * samples. Overviews and masks are not slices, but like any page that the array does not hold they have a name.
 */
public final class TiffReader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        TiffPages pages = new TiffPages(input);
        SeriesReader reader = new SeriesReader(pages, GdalSidecar.beside(input), new ChunkCache(input));
        List<TiffPage> slices = pages.slices();
        boolean others =
                slices.size() < pages.readable().size() + pages.unreadable().size();
        List<TiffSeries> stated = slices.isEmpty() ? List.of() : stated(input, pages);
        List<Variable> variables = new ArrayList<>();
        // A program that appends pictures one by one with tifffile means a stack, and not as many arrays.
        boolean appended = stated.size() > 1
                && stated.size() == slices.size()
                && TiffSeries.areAlike(slices)
                && stated.stream().allMatch(series -> series.pageCount() == 1)
                && !OmeDescription.recognizes(slices.get(0).tags().text(Tag.DESCRIPTION));
        if (stated.size() > 1 && !appended) {
            for (TiffSeries series : stated) {
                variables.add(reader.variable("series" + variables.size(), series));
            }
            if (TiffSeries.areAlike(slices)) {
                variables.add(reader.variable("pages", TiffSeries.plain(slices)).demoted());
            }
        } else if (stated.size() == 1) {
            variables.add(reader.variable(others ? "image" : "", stated.get(0)));
        } else if (!slices.isEmpty()) {
            variables.add(stack(others ? "image" : "", slices, reader));
        }
        if (others || variables.size() != 1 || variables.get(0) instanceof Variable.Unreadable) {
            for (Map.Entry<Integer, TiffPage> page : pages.readable().entrySet()) {
                variables.add(reader.variable("page" + page.getKey(), TiffSeries.plain(List.of(page.getValue())))
                        .demoted());
            }
            pages.unreadable()
                    .forEach((number, reason) ->
                            variables.add(new Variable.Unreadable("page" + number, "cannot be read: " + reason, 0)));
        }
        return variables;
    }

    /** The arrays that a description states, if the pages bear it out. */
    private static List<TiffSeries> stated(Input input, TiffPages pages) throws IOException {
        List<TiffSeries> series = ShapedDescription.series(pages.slices());
        for (String text : pages.slices().get(0).tags().texts(Tag.DESCRIPTION)) {
            if (series.isEmpty() && OmeDescription.recognizes(text)) {
                series = OmeDescription.series(text, pages.readable());
            }
            if (series.isEmpty() && ImageJDescription.recognizes(text)) {
                series = new ImageJDescription(text)
                        .series(pages.slices(), input).stream().toList();
            }
        }
        return series;
    }

    private static Variable stack(String name, List<TiffPage> slices, SeriesReader reader) throws IOException {
        TiffPage first = slices.get(0);
        Optional<TiffPage> odd = slices.stream()
                .filter(page -> !page.info().equals(first.info()))
                .findFirst();
        if (odd.isPresent()) {
            return SeriesReader.differing(
                    "size or type (" + TiffSeries.plain(List.of(first)).info() + " and "
                            + TiffSeries.plain(List.of(odd.get())).info() + ")");
        }
        TiffSeries plain = TiffSeries.plain(slices);
        String description = first.tags().text(Tag.DESCRIPTION);
        boolean unmet = OmeDescription.recognizes(description) || ImageJDescription.recognizes(description);
        return reader.variable(
                name,
                unmet
                        ? plain.with(
                                Metadata.NOTE,
                                Attribute.of("its description states other planes than this file holds,"
                                        + " so its own pages are read as they come"))
                        : plain);
    }
}
