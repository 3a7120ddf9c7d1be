package org.mrtf.io.envi;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.raster.Bands;
import org.mrtf.io.raster.NoData;
import org.mrtf.io.raster.PixelGrid;

/** The fields of an ENVI header that say what the values mean, as an array's description and back. */
final class EnviFields {
    /** The prefix of the lists of text that keep the other fields with an item for each band. */
    static final String LISTS = Bands.LABELS + "." + EnviHeader.PREFIX;

    private static final String FILE_TYPE = "file type";
    private static final String BAND_NAMES = "band names";
    private static final String SPECTRA_NAMES = "spectra names";
    private static final String DEFAULT_BANDS = "default bands";
    private static final String GAINS = "data gain values";
    private static final String OFFSETS = "data offset values";
    private static final String IGNORE_VALUE = "data ignore value";
    private static final Map<String, String> SPECTRAL_NUMBERS = Map.of("wavelength", "values", "fwhm", "fwhm");

    /** Lists that may have as many items as there are bands only by chance. */
    private static final String NOT_PER_BAND =
            "description|default (bands|stretch)|class .*|z plot .*|(projection|rpc|map) info"
                    + "|coordinate system string|geo points|pixel size|m..or frame offsets|read procedures|spectra names";

    /** Files of the first edition keep these lists as they were typed, and apply no gains that differ. */
    private static final Set<String> TYPED_PER_BAND = Set.of(BAND_NAMES, "bbl", GAINS, OFFSETS);

    private EnviFields() {}

    static Bands bands(ArrayInfo info) {
        return info.shape().modes() == 3 ? Bands.along(info, 2) : Bands.ONE;
    }

    /** What has a wavelength: the bands, or the samples of a spectral library, which has one band. */
    private static Bands channels(ArrayInfo info, String fileType) {
        return fileType.endsWith("Spectral Library") ? Bands.along(info, 1) : bands(info);
    }

    static ArrayInfo describe(EnviHeader header, ArrayInfo bare) {
        Bands channels = channels(bare, header.peek(FILE_TYPE).orElse(""));
        ArrayInfo info = withPacking(header, bare.withAxisNames(List.of("line", "sample", "band")));
        for (Map.Entry<String, String> list : SPECTRAL_NUMBERS.entrySet()) {
            Optional<double[]> values = header.perBand(list.getKey(), channels.count());
            if (values.isPresent()) {
                header.consume(list.getKey());
                info = info.withAttribute(channels.key(list.getValue()), Attribute.of(values.get()));
            }
        }
        info = withText(info, channels.key("units"), header.text("wavelength units"));
        info = withText(info, Metadata.UNITS, header.text("data units"));
        try {
            Optional<String> ignored = header.text(IGNORE_VALUE);
            info = ignored.isPresent() ? NoData.declare(info, ignored.get()) : info;
        } catch (NumberFormatException e) {
            throw header.invalid(IGNORE_VALUE, "a number with a decimal point");
        }
        if (header.peek(FILE_TYPE).isEmpty()) {
            info = info.withAttribute(EnviHeader.PREFIX + FILE_TYPE, Attribute.of(""));
        }
        for (Map.Entry<String, String> field : header.rest().entrySet()) {
            info = withField(info, channels, field.getKey(), field.getValue());
        }
        return info;
    }

    private static ArrayInfo withText(ArrayInfo info, String key, Optional<String> text) {
        return text.map(value -> info.withAttribute(key, Attribute.of(value))).orElse(info);
    }

    /** A list that the packing does not give back, such as gains that are all 1, stays among the other fields. */
    private static ArrayInfo withPacking(EnviHeader header, ArrayInfo info) {
        Bands bands = bands(info);
        double[] gains = header.perBand(GAINS, bands.count())
                .orElseGet(() ->
                        DoubleStream.generate(() -> 1).limit(bands.count()).toArray());
        double[] offsets = header.perBand(OFFSETS, bands.count()).orElseGet(() -> new double[bands.count()]);
        if (!Arrays.stream(gains).allMatch(Double::isFinite)
                || !Arrays.stream(offsets).allMatch(Double::isFinite)) {
            throw header.invalid(Arrays.stream(gains).allMatch(Double::isFinite) ? OFFSETS : GAINS, "finite");
        }
        if (differ(gains, 1) && Arrays.stream(gains).noneMatch(gain -> gain == 0)) {
            header.consume(GAINS);
        }
        if (differ(offsets, 0)) {
            header.consume(OFFSETS);
        }
        return info.withPacking(bands.packing(gains, offsets));
    }

    private static boolean differ(double[] values, double neutral) {
        return Arrays.stream(values).anyMatch(value -> value != neutral);
    }

    private static ArrayInfo withField(ArrayInfo info, Bands channels, String spelled, String value) {
        String key = EnviHeader.normal(spelled);
        List<String> items = EnviHeader.items(value);
        Bands along = key.equals(SPECTRA_NAMES) ? Bands.along(info, 0) : channels;
        boolean listed = items.size() == along.count()
                && items.stream().noneMatch(item -> item.contains("\n"))
                && (key.equals(SPECTRA_NAMES) || !key.matches(NOT_PER_BAND));
        if (listed) {
            return along.withList(info, key.equals(BAND_NAMES) ? Bands.LABELS : LISTS + spelled, items);
        }
        if (key.equals(GAINS) || key.equals(OFFSETS)) {
            return info;
        }
        ArrayInfo more = info.withAttribute(EnviHeader.PREFIX + spelled, Attribute.of(value));
        if (key.equals(DEFAULT_BANDS) || TYPED_PER_BAND.contains(key)) {
            return SourceIndices.mark(more, 2);
        }
        return EnviGeoreference.dependsOnGrid(key) ? SourceIndices.markMap(more, 0, 1) : more;
    }

    /** The fields that describe an array. Of two with the same key, the first counts. */
    static Map<String, String> of(ArrayInfo info) {
        Map<String, String> fields = new LinkedHashMap<>();
        Map<String, String> typed = new LinkedHashMap<>();
        Metadata.under(info, EnviHeader.PREFIX).forEach((key, value) -> {
            if (value instanceof Attribute.Text text) {
                follow(info, EnviHeader.normal(key), text.value()).ifPresent(now -> typed.put(key, now));
            }
        });
        String fileType = typed.keySet().stream()
                .filter(key -> EnviHeader.normal(key).equals(FILE_TYPE))
                .map(typed::get)
                .findFirst()
                .orElse("ENVI Standard");
        typed.remove(FILE_TYPE);
        if (!fileType.isEmpty()) {
            fields.put(FILE_TYPE, fileType);
        }
        Bands channels = channels(info, fileType);
        NoData.text(info).ifPresent(text -> fields.put(IGNORE_VALUE, text));
        Metadata.text(info, Metadata.UNITS).ifPresent(units -> fields.put("data units", units));
        Metadata.text(info, channels.key("units")).ifPresent(units -> fields.put("wavelength units", units));
        for (String key : List.of("wavelength", "fwhm")) {
            channels.numbers(info, SPECTRAL_NUMBERS.getOrDefault(key, key))
                    .ifPresent(values -> fields.put(key, list(values)));
        }
        channels.list(info, Bands.LABELS).ifPresent(names -> fields.put(BAND_NAMES, list(names)));
        for (Bands along : List.of(channels, Bands.along(info, 0))) {
            along.lists(info, LISTS).forEach((key, items) -> fields.put(key, list(items)));
        }
        putPacking(fields, GAINS, bands(info).scales(info.packing()), 1);
        putPacking(fields, OFFSETS, bands(info).offsets(info.packing()), 0);
        typed.forEach(fields::putIfAbsent);
        return fields;
    }

    /** Keeps the list that was read only if it still says what the packing does; a gain of 0 counts as 1. */
    private static void putPacking(Map<String, String> fields, String key, double[] values, double neutral) {
        String spelled = fields.keySet().stream()
                .filter(known -> EnviHeader.normal(known).equals(key))
                .findFirst()
                .orElse(key);
        boolean agrees = EnviGeoreference.numbers(EnviHeader.items(fields.getOrDefault(spelled, "")))
                .map(read -> Arrays.stream(read)
                        .map(value -> value == 0 ? neutral : value)
                        .toArray())
                .filter(read -> Arrays.equals(read, values))
                .isPresent();
        if (!agrees) {
            fields.remove(spelled);
            if (differ(values, neutral)) {
                fields.put(key, list(values));
            }
        }
    }

    /** A field as it must be for the lines, samples and bands that are left, if it can be said for them. */
    static Optional<String> follow(ArrayInfo info, String key, String value) {
        if (EnviGeoreference.dependsOnGrid(key)) {
            return PixelGrid.of(info, 0, 1).flatMap(grid -> EnviGeoreference.move(key, value, grid));
        }
        if (!key.equals(DEFAULT_BANDS) && !TYPED_PER_BAND.contains(key)) {
            return Optional.of(value);
        }
        List<String> items = EnviHeader.items(value);
        int count = bands(info).count();
        SourceIndices source = (info.shape().modes() == 3 ? SourceIndices.of(info, 2) : Optional.<SourceIndices>empty())
                .orElse(new SourceIndices(0, 1, count));
        if (key.equals(DEFAULT_BANDS)) {
            return EnviGeoreference.numbers(items)
                    .map(numbers -> Arrays.stream(numbers)
                            .map(band -> source.indexOf(band - 1))
                            .toArray())
                    .filter(indices -> Arrays.stream(indices).allMatch(index -> isIndex(index, count)))
                    .map(indices -> list(Arrays.stream(indices)
                            .mapToObj(index -> Long.toString(1 + (long) index))
                            .toList()));
        }
        double[] indices = IntStream.range(0, count)
                .mapToDouble(band -> source.first() + band * source.step())
                .toArray();
        boolean known = (info.shape().modes() == 3 || items.size() == 1)
                && Arrays.stream(indices).allMatch(index -> isIndex(index, items.size()));
        return known
                ? Optional.of(list(Arrays.stream(indices)
                        .mapToObj(index -> items.get((int) index))
                        .toList()))
                : Optional.empty();
    }

    private static boolean isIndex(double index, int count) {
        return index >= 0 && index < count && index == Math.rint(index);
    }

    private static String list(double[] values) {
        return list(Arrays.stream(values).mapToObj(Double::toString).toList());
    }

    /** The format has no way to quote a comma or a brace. */
    static String list(List<String> items) {
        return "{"
                + String.join(
                        ", ",
                        items.stream()
                                .map(item -> item.replaceAll("[,{}]", " "))
                                .toList()) + "}";
    }
}
