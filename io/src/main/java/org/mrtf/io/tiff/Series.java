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
import org.mrtf.io.core.Stack;

/**
 * Pages of one size and type that make one array.
 *
 * @param pages in row-major order; or only the first, if the others have no directory and follow its values
 * @param samplesFirst whether the samples come before the rows, and not after the columns
 * @param attributes what the description that states the modes says besides
 */
record Series(List<TiffPage> pages, List<Mode> modes, boolean samplesFirst, Map<String, Attribute> attributes) {
    /**
     * The attribute that keeps the description which states the modes, so that one of the same kind is written. It is
     * empty if there was none, and absent if it said no more than the shape.
     */
    static final String LAYOUT = "tiff.layout";

    /** Pages without a stated shape: one mode for them if there are several, and the samples last. */
    static Series plain(List<TiffPage> pages) {
        return of(pages, List.of(new Mode(Mode.PAGE, pages.size())), false, "");
    }

    static Series of(List<TiffPage> pages, List<Mode> leading, boolean samplesFirst, String description) {
        List<Mode> modes = Stream.concat(
                        Mode.withoutOnes(leading).stream(), Mode.of(pages.get(0), samplesFirst).stream())
                .toList();
        return new Series(pages, modes, samplesFirst, Map.of(LAYOUT, Attribute.of(description)));
    }

    static boolean areAlike(List<TiffPage> pages) {
        return pages.stream().allMatch(page -> page.info().equals(pages.get(0).info()));
    }

    Series with(String key, Attribute value) {
        Map<String, Attribute> more = new HashMap<>(attributes);
        more.put(key, value);
        return new Series(pages, modes, samplesFirst, more);
    }

    TiffPage first() {
        return pages.get(0);
    }

    ArrayInfo info() {
        return ArrayInfo.of(Mode.shape(modes), first().info().type())
                .withAxisNames(modes.stream().map(Mode::name).toList())
                .withAttributes(attributes);
    }

    long pageCount() {
        return Mode.shape(modes).count() / first().info().shape().count();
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
        long[] longModes = Mode.shape(Mode.withoutOnes(modes)).sizes();
        int inPage = (int) Arrays.stream(page.sizes()).filter(size -> size > 1).count();
        long[] leading = Arrays.copyOf(longModes, longModes.length - inPage);
        ArrayInfo stacked = ArrayInfo.of(Stack.shape(leading, page), type);
        return Stack.cells(
                        stacked, leading.length, number -> ofPage.apply(number).permute(order))
                .reshape(stacked.shape(), Mode.shape(modes));
    }
}
