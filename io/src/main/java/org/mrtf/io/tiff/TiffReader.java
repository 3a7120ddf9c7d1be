package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Stack;
import org.mrtf.io.core.Text;
import org.mrtf.io.core.Variable;

/** Reads a TIFF stack as pages, rows, columns and samples. Overviews and masks are not slices. */
public final class TiffReader implements ArrayReader {
    private static final int OVERVIEW_OR_MASK = 0b101;
    private static final Pattern SHAPE = Pattern.compile("\"shape\":\\s*\\[([\\d, ]{1,200})]");

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        List<Page> slices = new ArrayList<>();
        List<Variable> singles = new ArrayList<>();
        ChunkCache cache = new ChunkCache(input);
        List<Directory> chain = Directory.chain(input);
        for (Directory tags : chain) {
            String name = "page" + singles.size();
            boolean slice = (tags.integer(Directory.SUBFILE_TYPE, 0) & OVERVIEW_OR_MASK) == 0 || chain.size() == 1;
            Page page = new Page(input, tags, singles.size());
            singles.add(Variable.of(name, withTags(page.info(), page), () -> page.cells(cache))
                    .demoted());
            if (slice) {
                slices.add(page);
            }
        }
        if (slices.isEmpty()) {
            return singles;
        }
        ArrayInfo first = slices.get(0).info();
        Optional<Page> odd =
                slices.stream().filter(page -> !page.info().equals(first)).findFirst();
        if (odd.isEmpty() && slices.size() == chain.size()) {
            return List.of(stack("", input, slices, cache));
        }
        singles.add(
                0,
                odd.isEmpty()
                        ? stack("image", input, slices, cache)
                        : new Variable.Unreadable(
                                "",
                                "has pages that differ in size or type (" + first + " and "
                                        + odd.get().info() + "); choose one with --var page0 to page"
                                        + (chain.size() - 1),
                                Integer.MAX_VALUE));
        return singles;
    }

    private static Variable stack(String name, Input input, List<Page> pages, ChunkCache cache) throws IOException {
        Page first = pages.get(0);
        String description = first.tags().text(Directory.DESCRIPTION);
        long count = pages.size();
        long claimed = Math.max(
                imageJ(description, "images"),
                describedShape(description)
                        .map(shape -> shape.count() / first.info().shape().count())
                        .orElse(0L));
        // ImageJ and tifffile may give a large stack one directory, and store the other pages straight after the first.
        Optional<Long> start = count == 1 && claimed > 1 ? first.plainStart() : Optional.empty();
        if (start.isPresent() && !description.startsWith("ImageJ=") && !description.contains("\"truncated\": true")) {
            start = Optional.empty();
        }
        count = start.isPresent() ? claimed : count;
        Map<String, Long> leading = leadingModes(description, count);
        long[] sizes = leading.values().stream().mapToLong(Long::longValue).toArray();
        Shape stacked = Stack.shape(sizes, first.info().shape());
        ArrayInfo info = ArrayInfo.of(stacked, first.info().type())
                .withAxisNames(Stream.concat(leading.keySet().stream(), first.info().axisNames().stream())
                        .toList());
        if (start.isPresent()) {
            Cells cells =
                    Layout.rowMajor(info, first.tags().order(), start.get()).cells(input);
            return Variable.of(name, withTags(info, first), () -> cells);
        }
        Optional<Shape> described =
                describedShape(description).filter(shape -> shape.count() == stacked.count() && !shape.equals(stacked));
        Shape page = first.info().shape();
        // The description may split the pages into several modes, and add or drop modes of size 1.
        long[] longModes = described.map(TiffReader::withoutOnes).orElse(sizes);
        int split = longModes.length - withoutOnes(page).length;
        boolean reshaped = described.isPresent()
                && split >= 0
                && Arrays.equals(Arrays.copyOfRange(longModes, split, longModes.length), withoutOnes(page));
        long[] outer = reshaped ? Arrays.copyOf(longModes, split) : sizes;
        ArrayInfo own = ArrayInfo.of(Stack.shape(outer, page), info.type());
        ArrayInfo result = reshaped ? ArrayInfo.of(described.get(), info.type()) : info;
        return Variable.of(name, withTags(result, first), () -> {
            List<Cells> cells = new ArrayList<>();
            for (Page each : pages) {
                cells.add(each.cells(cache));
            }
            return Stack.cells(own, outer.length, cells::get).reshape(own.shape(), result.shape());
        });
    }

    private static long[] withoutOnes(Shape shape) {
        return Arrays.stream(shape.sizes()).filter(size -> size > 1).toArray();
    }

    /** The modes that the pages run over: an ImageJ hyperstack's, or else one. */
    private static Map<String, Long> leadingModes(String description, long pages) {
        Map<String, Long> modes = new LinkedHashMap<>();
        for (String key : List.of("frames", "slices", "channels")) {
            if (imageJ(description, key) > 1) {
                modes.put(key.substring(0, key.length() - 1), imageJ(description, key));
            }
        }
        return Shape.of(modes.values().stream().mapToLong(Long::longValue).toArray())
                                .count()
                        == pages
                ? modes
                : pages == 1 ? Map.of() : Map.of("page", pages);
    }

    private static long imageJ(String description, String key) {
        Matcher matcher = Pattern.compile("(?m)^" + key + "=(\\d{1,9})$").matcher(description);
        return description.startsWith("ImageJ=") && matcher.find() ? Long.parseLong(matcher.group(1)) : 1;
    }

    /** The shape that tifffile and {@link TiffWriter} put in the description. */
    private static Optional<Shape> describedShape(String description) {
        Matcher matcher = SHAPE.matcher(description);
        return matcher.find() && matcher.group(1).matches("( *[1-9]\\d{0,17} *(,|$))+")
                ? Optional.of(Shape.of(Arrays.stream(matcher.group(1).split(",", 0))
                        .mapToLong(size -> Long.parseLong(size.strip()))
                        .toArray()))
                : Optional.empty();
    }

    static ArrayInfo withNoData(ArrayInfo info, Directory tags) throws IOException {
        String value = tags.text(Directory.NO_DATA);
        return value.isBlank() ? info : Text.withFill(info, value);
    }

    private static ArrayInfo withTags(ArrayInfo bare, Page page) throws IOException {
        ArrayInfo info = withNoData(bare, page.tags());
        for (Map.Entry<Integer, String> tag : Directory.GEO_TAGS.entrySet()) {
            Optional<TypedArray> values = page.tags().values(tag.getKey());
            if (values.isPresent()) {
                Attribute value = values.get().type() == ValueType.UINT8
                        ? Attribute.of(page.tags().text(tag.getKey()))
                        : Attribute.of(values.get().toDense().toArray());
                Shape size = page.info().shape();
                info = Metadata.withMapSize(info.withAttribute(tag.getValue(), value), size.size(0), size.size(1));
            }
        }
        return info;
    }
}
