package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.SliceStack;

/**
 * Pages of one size and type that make one array.
 *
 * @param pages in row-major order; or only the first, if the others have no directory and follow its values
 * @param samplesFirst whether the samples come before the rows, and not after the columns
 * @param attributes what the description that states the modes says besides
 */
record TiffSeries(List<TiffPage> pages, List<TiffMode> modes, boolean samplesFirst, Map<String, Attribute> attributes) {
    /**
     * The attribute that keeps the description which states the modes, so that one of the same kind is written. It is
     * empty if there was none, and absent if it said no more than the shape.
     */
    static final String LAYOUT = "tiff.layout";

    /** Pages without a stated shape: one mode for them if there are several, and the samples last. */
    static TiffSeries plain(List<TiffPage> pages) {
        return of(pages, List.of(new TiffMode(TiffMode.PAGE, pages.size())), false, "");
    }

    static TiffSeries of(List<TiffPage> pages, List<TiffMode> leading, boolean samplesFirst, String description) {
        List<TiffMode> modes = Stream.concat(
                        TiffMode.withoutOnes(leading).stream(), TiffMode.of(pages.get(0), samplesFirst).stream())
                .toList();
        return new TiffSeries(pages, modes, samplesFirst, Map.of(LAYOUT, Attribute.of(description)));
    }

    static boolean areAlike(List<TiffPage> pages) {
        return pages.stream().allMatch(page -> page.info().equals(pages.get(0).info()));
    }

    TiffSeries with(String key, Attribute value) {
        Map<String, Attribute> more = new HashMap<>(attributes);
        more.put(key, value);
        return new TiffSeries(pages, modes, samplesFirst, more);
    }

    TiffPage first() {
        return pages.get(0);
    }

    ArrayInfo info() {
        return ArrayInfo.of(TiffMode.shape(modes), first().info().type())
                .withAxisNames(modes.stream().map(TiffMode::name).toList())
                .withAttributes(attributes);
    }

    long pageCount() {
        return TiffMode.shape(modes).count() / first().info().shape().count();
    }

    Cells cells(ChunkCache cache, long absentBits) throws IOException {
        OptionalLong start = first().plainStart();
        if (pages.size() < pageCount()) {
            return arrange(
                    first().info().type(), page -> first().plainCells(start.orElseThrow() + page * first().bytes()));
        }
        List<Cells> cells = new ArrayList<>();
        for (TiffPage page : pages) {
            cells.add(page.cells(cache, absentBits));
        }
        return arrange(first().info().type(), cells::get);
    }

    /** The cells of the array, from those of each page. */
    Cells arrange(ValueType type, IntFunction<Cells> ofPage) {
        int[] order = samplesFirst
                ? new int[] {TiffPage.SAMPLES, TiffPage.SLICES, TiffPage.ROWS, TiffPage.COLUMNS}
                : IntStream.range(0, 4).toArray();
        Shape page = first().info().shape().permute(order);
        long[] longModes = TiffMode.shape(TiffMode.withoutOnes(modes)).sizes();
        int inPage = (int) Arrays.stream(page.sizes()).filter(size -> size > 1).count();
        long[] leading = Arrays.copyOf(longModes, longModes.length - inPage);
        ArrayInfo stacked = ArrayInfo.of(SliceStack.shape(leading, page), type);
        return SliceStack.cells(
                        stacked, leading.length, number -> ofPage.apply(number).permute(order))
                .reshape(stacked.shape(), TiffMode.shape(modes));
    }
}
