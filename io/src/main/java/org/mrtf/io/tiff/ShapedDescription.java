package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.io.core.Metadata;

/** The JSON description in which tifffile states an array's shape, and perhaps a letter for each of its modes. */
final class ShapedDescription {
    /** The attribute of a mode that keeps its letter. */
    static final String LETTER = "tiff_axis";

    private static final Pattern SHAPE =
            Pattern.compile("(?:\"shape\":\\s*\\[|^shape=\\()((?: *[1-9]\\d{0,17} *,?){1,64}+)[])]");
    private static final Pattern AXES = Pattern.compile(", \"axes\": \"(\\w*)\"");
    private static final String TRUNCATED = ", \"truncated\": true";

    private ShapedDescription() {}

    static boolean recognizes(String text) {
        return (text.startsWith("{") || text.startsWith("shape="))
                && SHAPE.matcher(text).find();
    }

    /** The series that the pages make, one after another, if a description that fits them starts each. */
    static List<TiffSeries> series(List<TiffPage> pages) throws IOException {
        List<TiffSeries> found = new ArrayList<>();
        for (int next = 0; next < pages.size(); ) {
            Optional<TiffSeries> series = first(pages.subList(next, pages.size()));
            if (series.isEmpty()) {
                return List.of();
            }
            found.add(series.get());
            next += series.get().pages().size();
        }
        return found;
    }

    private static Optional<TiffSeries> first(List<TiffPage> pages) throws IOException {
        TiffPage page = pages.get(0);
        String text = page.tags().texts(Tag.DESCRIPTION).stream()
                .filter(ShapedDescription::recognizes)
                .findFirst()
                .orElse("");
        Matcher stated = SHAPE.matcher(text);
        if (!stated.find()) {
            return Optional.empty();
        }
        long[] sizes = Arrays.stream(stated.group(1).strip().split("[, ]+", 0))
                .mapToLong(Long::parseLong)
                .toArray();
        Matcher axes = AXES.matcher(text);
        String letters = axes.find() && axes.group(1).length() == sizes.length ? axes.group(1) : "";
        // GDAL copies the description as it is when it moves the samples into planes.
        boolean samplesFirst = page.isPlanar() && endsWith(sizes, TiffMode.of(page, true));
        List<TiffMode> ofPage = TiffMode.of(page, samplesFirst);
        if (!endsWith(sizes, ofPage) || Shape.of(sizes).exactCount().bitLength() > 62) {
            return Optional.empty();
        }
        long count = Shape.of(sizes).count() / page.info().shape().count();
        boolean truncated = text.contains(TRUNCATED) && page.plainStart().isPresent();
        if (!truncated && (count > pages.size() || !TiffSeries.areAlike(pages.subList(0, (int) count)))) {
            return Optional.empty();
        }
        List<TiffMode> modes = modes(sizes, letters, ofPage);
        Map<String, Attribute> attributes = new HashMap<>();
        IntStream.range(0, letters.length())
                .forEach(mode ->
                        attributes.put(Metadata.axis(mode, LETTER), Attribute.of(letters.substring(mode, mode + 1))));
        String rest = AXES.matcher(text).replaceFirst("").replace(TRUNCATED, "");
        if (rest.startsWith("{") && !SHAPE.matcher(rest).replaceFirst("").equals("{}")) {
            attributes.put(TiffSeries.LAYOUT, Attribute.of(rest));
        }
        return Optional.of(
                new TiffSeries(pages.subList(0, truncated ? 1 : (int) count), modes, samplesFirst, attributes));
    }

    /** A stated shape may split the pages into several modes, and add or drop modes of size 1. */
    private static boolean endsWith(long[] sizes, List<TiffMode> ofPage) {
        long[] all = Arrays.stream(sizes).filter(size -> size > 1).toArray();
        long[] last = TiffMode.shape(TiffMode.withoutOnes(ofPage)).sizes();
        return all.length >= last.length
                && Arrays.equals(all, all.length - last.length, all.length, last, 0, last.length);
    }

    /** Names the stated modes: the page's own from the last one backwards, and the others by their letters. */
    private static List<TiffMode> modes(long[] sizes, String letters, List<TiffMode> ofPage) {
        TiffMode[] modes = new TiffMode[sizes.length];
        int unmatched = ofPage.size();
        for (int mode = sizes.length - 1; mode >= 0; mode--) {
            while (unmatched > 0 && sizes[mode] > 1 && ofPage.get(unmatched - 1).size() == 1) {
                unmatched--;
            }
            if (unmatched > 0 && ofPage.get(unmatched - 1).size() == sizes[mode]) {
                modes[mode] = ofPage.get(--unmatched);
            } else {
                String unlettered = mode == 0 && unmatched == 0 ? TiffMode.PAGE : "dim_" + mode;
                String name = letters.isEmpty()
                        ? unlettered
                        : TiffMode.BY_LETTER.getOrDefault(letters.charAt(mode), unlettered);
                modes[mode] = new TiffMode(name, sizes[mode]);
            }
        }
        return List.of(modes);
    }

    /** The description of an array, with whatever else the one that was read said. */
    static String of(ArrayInfo info, PageLayout layout) {
        String stated = "\"shape\": " + Arrays.toString(info.shape().sizes());
        String letters = IntStream.range(0, info.shape().modes())
                .mapToObj(mode -> letter(info, layout, mode))
                .collect(Collectors.joining());
        boolean lettered = IntStream.range(0, info.shape().modes())
                        .anyMatch(mode -> info.attributes().containsKey(Metadata.axis(mode, LETTER)))
                || letters.matches(".*[TZC].*");
        String replacement = lettered ? stated + ", \"axes\": \"" + letters + "\"" : stated;
        return Metadata.text(info, TiffSeries.LAYOUT)
                .filter(text -> text.startsWith("{") && recognizes(text))
                .map(text -> SHAPE.matcher(text).replaceFirst(replacement))
                .orElse("{" + replacement + "}");
    }

    private static String letter(ArrayInfo info, PageLayout layout, int mode) {
        String name = info.axisNames().isEmpty() || !PictureTags.isFromTiff(info)
                ? ""
                : info.axisNames().get(mode);
        String byName = TiffMode.BY_LETTER.keySet().stream()
                .filter(letter -> name.equals(TiffMode.BY_LETTER.get(letter)))
                .map(String::valueOf)
                .findFirst()
                .orElse("Q");
        boolean samples = layout.bands().mode().orElse(-1) == mode;
        return Metadata.text(info, Metadata.axis(mode, LETTER))
                .filter(letter -> letter.matches("\\w"))
                .orElse(mode == layout.rowMode() ? "Y" : mode == layout.columnMode() ? "X" : samples ? "S" : byName);
    }
}
