package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.core.Input;

/** The lines of {@code key=value} in which ImageJ states the frames, slices and channels of a hyperstack. */
record ImageJDescription(String text) {
    private static final Map<String, String> STEPS = Map.of(TiffMode.SLICE, "spacing", TiffMode.FRAME, "finterval");
    private static final Map<String, String> ORIGINS =
            Map.of(TiffMode.COLUMN, "xorigin", TiffMode.ROW, "yorigin", TiffMode.SLICE, "zorigin");

    static boolean recognizes(String text) {
        return text.startsWith("ImageJ=") || text.startsWith("SCIFIO=");
    }

    /** The hyperstack, if the pages are those that it needs. */
    Optional<TiffSeries> series(List<TiffPage> pages, Input input) throws IOException {
        TiffPage first = pages.get(0);
        List<TiffMode> modes = modes();
        long images = Math.max(pages.size(), count("images"));
        // Bio-Formats counts the samples of a pixel as channels.
        if (count("channels") == first.size(TiffPage.SAMPLES)
                && (first.isPlanar() || images == count("frames") * count("slices"))) {
            modes.removeIf(mode -> mode.name().equals(TiffMode.CHANNEL));
        }
        if (TiffMode.withoutOnes(modes).isEmpty()) {
            modes = List.of(new TiffMode(TiffMode.PAGE, images));
        }
        long needed = TiffMode.shape(modes).count();
        // A large stack has one directory, and the other pages follow the values of the first.
        OptionalLong start = first.plainStart();
        if (pages.size() == 1
                && needed > 1
                && start.isPresent()
                && (input.size() - start.getAsLong()) / 2 >= first.bytes()) {
            input.require(start.getAsLong(), Math.multiplyExact(needed, first.bytes()));
        } else if (needed != pages.size() || !TiffSeries.areAlike(pages)) {
            return Optional.empty();
        }
        return Optional.of(TiffSeries.of(pages, modes, first.isPlanar(), text));
    }

    /** The frames, slices and channels, from the slowest to the fastest. */
    private List<TiffMode> modes() {
        String order = value("order")
                .map(letters -> letters.toUpperCase(Locale.ROOT))
                .filter(letters -> letters.matches("CZT|CTZ|ZCT|ZTC|TCZ|TZC"))
                .orElse("CZT");
        List<TiffMode> modes = new ArrayList<>();
        for (int i = order.length() - 1; i >= 0; i--) {
            String name = TiffMode.BY_LETTER.getOrDefault(order.charAt(i), "");
            modes.add(new TiffMode(name, count(name + "s")));
        }
        return modes;
    }

    /** This description for a part of its array, if it can state the part's modes. */
    Optional<String> restate(ArrayInfo info, PageLayout layout) {
        List<TiffMode> leading = TiffMode.withoutOnes(layout.leadingModes());
        ImageJDescription changed = withCount("images", layout.pages());
        for (String name : TiffMode.BY_LETTER.values()) {
            changed = changed.withCount(
                    name + "s",
                    TiffMode.shape(leading.stream()
                                    .filter(mode -> mode.name().equals(name))
                                    .toList())
                            .count());
        }
        if (!TiffMode.withoutOnes(changed.modes()).equals(leading)
                && !leading.equals(List.of(new TiffMode(TiffMode.PAGE, layout.pages())))) {
            return Optional.empty();
        }
        if (layout.planar()) {
            changed = changed.withCount("channels", layout.bands().count());
        }
        for (int mode = 0; mode < info.axisNames().size(); mode++) {
            String name = info.axisNames().get(mode);
            Optional<SourceIndices> source = SourceIndices.of(info, mode).filter(indices -> !indices.isUnmoved());
            if (source.isPresent()) {
                changed = changed.withChanged(
                                STEPS.getOrDefault(name, ""),
                                step -> step * Math.abs(source.get().step()))
                        .withChanged(ORIGINS.getOrDefault(name, ""), source.get()::indexOf);
            }
        }
        return Optional.of(changed.text);
    }

    private Matcher line(String key) {
        return Pattern.compile("(?m)^" + key + "=(.*)$").matcher(text);
    }

    private Optional<String> value(String key) {
        Matcher line = line(key);
        return line.find() ? Optional.of(line.group(1).strip()) : Optional.empty();
    }

    private long count(String key) {
        return value(key)
                .filter(value -> value.matches("[1-9]\\d{0,8}"))
                .map(Long::parseLong)
                .orElse(1L);
    }

    private ImageJDescription withCount(String key, long count) {
        return count == count(key) ? this : with(key, Long.toString(count));
    }

    private ImageJDescription withChanged(String key, DoubleUnaryOperator change) {
        return value(key)
                .filter(value -> !key.isEmpty() && value.matches("-?\\d+(\\.\\d*)?([eE][+-]?\\d+)?"))
                .map(value -> with(key, Double.toString(change.applyAsDouble(Double.parseDouble(value)))))
                .orElse(this);
    }

    private ImageJDescription with(String key, String value) {
        return new ImageJDescription(
                value(key).isPresent()
                        ? line(key).replaceFirst(key + "=" + value)
                        : text.stripTrailing() + "\n" + key + "=" + value + "\n");
    }
}
