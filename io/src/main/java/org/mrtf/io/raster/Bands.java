package org.mrtf.io.raster;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Packing;
import org.mrtf.io.core.Metadata;

/**
 * The bands of a raster, and what is known of each. That is kept in attributes of their mode, so that it follows a
 * selection; a lone band has no mode, and its attributes start with {@code band.} instead.
 */
public record Bands(OptionalInt mode, int count) {
    /** The list of the bands' names. Other lists of text have this and a dot before their own name. */
    public static final String LABELS = "labels";

    public static final Bands ONE = new Bands(OptionalInt.empty(), 1);

    public static Bands along(ArrayInfo info, int mode) {
        return new Bands(OptionalInt.of(mode), info.shape().intSize(mode));
    }

    /** The name of an attribute of the bands. */
    public String key(String name) {
        return mode.isPresent() ? Metadata.axis(mode.getAsInt(), name) : "band." + name;
    }

    public ArrayInfo withList(ArrayInfo info, String name, List<String> entries) {
        String lines =
                entries.stream().map(entry -> entry.replaceAll("\\R", " ")).collect(Collectors.joining("\n"));
        return info.withAttribute(key(name), Attribute.of(lines));
    }

    /** A list of text, if it has an entry for each band. */
    public Optional<List<String>> list(ArrayInfo info, String name) {
        return Metadata.text(info, key(name))
                .map(lines -> Arrays.asList(lines.split("\n", -1)))
                .filter(entries -> entries.size() == count);
    }

    /** The lists whose names start with a prefix, by the rest of their names. */
    public Map<String, List<String>> lists(ArrayInfo info, String prefix) {
        Map<String, List<String>> found = new TreeMap<>();
        for (String name : Metadata.under(info, key(prefix)).keySet()) {
            list(info, prefix + name).ifPresent(entries -> found.put(name, entries));
        }
        return found;
    }

    /** A list of numbers, if it has one for each band. */
    public Optional<double[]> numbers(ArrayInfo info, String name) {
        return Metadata.numbers(info, key(name)).filter(values -> values.length == count);
    }

    /** A scale of 0 would leave nothing of a band, so it counts as none. */
    public Packing packing(double[] scales, double[] offsets) {
        double[] usable =
                Arrays.stream(scales).map(scale -> scale == 0 ? 1 : scale).toArray();
        return Packing.along(mode.orElse(0), usable, offsets);
    }

    /** Whether a scale and an offset for each band can express a packing. */
    public boolean canHold(Packing packing) {
        return packing.mode().isEmpty() || packing.mode().equals(mode);
    }

    public double[] scales(Packing packing) {
        return IntStream.range(0, count).mapToDouble(packing::scale).toArray();
    }

    public double[] offsets(Packing packing) {
        return IntStream.range(0, count).mapToDouble(packing::offset).toArray();
    }
}
