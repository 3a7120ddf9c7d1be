package org.mrtf.io.tiff;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Packing;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.raster.PixelGrid;

/** The GeoTIFF tags, which place a page on a map, as attributes and back. */
final class GeoTags {
    static final String PREFIX = "geotiff.";

    private static final String TEXT = PREFIX + "text";
    private static final Map<Tag, String> NUMBERS = Map.of(
            Tag.PIXEL_SCALE, PREFIX + "scale",
            Tag.TIEPOINTS, PREFIX + "tiepoints",
            Tag.TRANSFORMATION, PREFIX + "transformation",
            Tag.GEO_KEYS, PREFIX + "keys",
            Tag.GEO_DOUBLES, PREFIX + "doubles",
            Tag.RPC, PREFIX + "rpc");

    private static final int RASTER_TYPE_KEY = 1025;
    private static final int PIXEL_IS_POINT = 2;
    private static final int VERTICAL_SYSTEM_KEY = 4096;

    /** A tiepoint is a column, a row and a value, and then its x, y and z on the map. */
    private static final int TIEPOINT = 6;

    private final Map<Tag, double[]> values = new EnumMap<>(Tag.class);

    GeoTags(ArrayInfo info) {
        NUMBERS.forEach((tag, key) -> Metadata.numbers(info, key).ifPresent(numbers -> values.put(tag, numbers)));
    }

    static Map<String, Attribute> read(Directory tags) throws IOException {
        Map<String, Attribute> attributes = new TreeMap<>();
        for (Map.Entry<Tag, String> tag : NUMBERS.entrySet()) {
            if (tags.has(tag.getKey())) {
                attributes.put(tag.getValue(), Attribute.of(tags.numbers(tag.getKey())));
            }
        }
        if (tags.has(Tag.GEO_TEXT)) {
            // The keys point into this text by bytes, so it must not grow when it is written as UTF-8.
            String text = tags.text(Tag.GEO_TEXT);
            boolean grows = text.getBytes(StandardCharsets.UTF_8).length >= tags.integers(Tag.GEO_TEXT).length;
            attributes.put(TEXT, Attribute.of(grows ? text.replaceAll("\\P{ASCII}", "?") : text));
        }
        return attributes;
    }

    /** The six numbers of a transform. Anything else is no transform, as for GDAL. */
    static Optional<double[]> sixNumbers(String text, String separator) {
        List<String> words = Arrays.stream(text.strip().split(separator, -1))
                .map(word -> word.strip().replace(',', '.'))
                .toList();
        return words.size() == 6 && words.stream().allMatch(word -> word.matches(GdalTags.NUMBER))
                ? Optional.of(words.stream().mapToDouble(Double::parseDouble).toArray())
                : Optional.empty();
    }

    static boolean isPlaced(Map<String, Attribute> attributes) {
        return attributes.containsKey(NUMBERS.get(Tag.TRANSFORMATION))
                || attributes.containsKey(NUMBERS.get(Tag.TIEPOINTS));
    }

    /** Places a page by GDAL's transform: x at the corner and its steps by column and row, and then the same for y. */
    static void putTransform(Map<String, Attribute> attributes, double[] t) {
        double half = attributes.get(NUMBERS.get(Tag.GEO_KEYS)) instanceof Attribute.Numbers keys
                        && isCentred(Metadata.toArray(keys))
                ? 0.5
                : 0;
        attributes.remove(NUMBERS.get(Tag.PIXEL_SCALE));
        attributes.remove(NUMBERS.get(Tag.TIEPOINTS));
        attributes.put(
                NUMBERS.get(Tag.TRANSFORMATION),
                Attribute.of(
                        t[1],
                        t[2],
                        0,
                        t[0] + half * (t[1] + t[2]),
                        t[4],
                        t[5],
                        0,
                        t[3] + half * (t[4] + t[5]),
                        0,
                        0,
                        0,
                        0,
                        0,
                        0,
                        0,
                        1));
    }

    /** Raster coordinates count from the first pixel's corner, unless a key says from its centre. */
    private static boolean isCentred(double[] keys) {
        return key(keys, RASTER_TYPE_KEY).orElse(0) == PIXEL_IS_POINT;
    }

    private double[] get(Tag tag) {
        return values.getOrDefault(tag, new double[0]);
    }

    private static OptionalDouble key(double[] keys, int id) {
        return IntStream.range(1, keys.length / 4)
                .filter(entry -> keys[4 * entry] == id)
                .mapToDouble(entry -> keys[4 * entry + 3])
                .findFirst();
    }

    /** The scale and offset of heights, which GeoTIFF 1.1 keeps with the grid if it has a vertical reference system. */
    Optional<Packing> heightPacking() {
        double[] scale = get(Tag.PIXEL_SCALE);
        double[] tie = get(Tag.TIEPOINTS);
        boolean given = key(get(Tag.GEO_KEYS), VERTICAL_SYSTEM_KEY).isPresent()
                && get(Tag.GEO_KEYS)[2] >= 1
                && scale.length >= 3
                && scale[2] != 0
                && tie.length >= TIEPOINT;
        return given ? Optional.of(Packing.of(scale[2], tie[5] - tie[2] * scale[2])) : Optional.empty();
    }

    /** Writes the tags for the rows and columns that are left of the page that was read. */
    static void write(ArrayInfo info, PixelGrid grid, DirectoryBuilder tags) {
        GeoTags geo = new GeoTags(info);
        if (!grid.isUnmoved()) {
            geo.move(grid);
        }
        geo.values.forEach((tag, numbers) -> {
            if (tag == Tag.GEO_KEYS) {
                tags.shorts(tag, numbers);
            } else {
                tags.doubles(tag, numbers);
            }
        });
        Metadata.text(info, TEXT).ifPresent(text -> tags.text(Tag.GEO_TEXT, text));
    }

    private void move(PixelGrid grid) {
        double[] origin = isCentred(get(Tag.GEO_KEYS))
                ? new double[] {grid.columns().first(), grid.rows().first()}
                : new double[] {grid.columns().edge(), grid.rows().edge()};
        double[] step = {grid.columns().step(), grid.rows().step()};
        double[] scale = get(Tag.PIXEL_SCALE);
        double[] tie = get(Tag.TIEPOINTS);
        if (scale.length >= 2 && tie.length >= TIEPOINT) {
            tie[3] += (origin[0] - tie[0]) * scale[0];
            tie[4] -= (origin[1] - tie[1]) * Math.abs(scale[1]);
            tie[0] = 0;
            tie[1] = 0;
            scale[0] *= step[0];
            scale[1] = Math.abs(scale[1]) * step[1];
            values.remove(Tag.TRANSFORMATION);
            if (scale[0] < 0 || scale[1] < 0) {
                // GDAL ignores the sign of a scale, so a mirrored page needs the matrix.
                values.remove(Tag.PIXEL_SCALE);
                values.remove(Tag.TIEPOINTS);
                values.put(
                        Tag.TRANSFORMATION,
                        new double[] {scale[0], 0, 0, tie[3], 0, -scale[1], 0, tie[4], 0, 0, 0, 0, 0, 0, 0, 1});
            }
        } else {
            double[] matrix = get(Tag.TRANSFORMATION);
            for (int axis = 0; axis < 2; axis++) {
                for (int point = 0; point + TIEPOINT <= tie.length; point += TIEPOINT) {
                    tie[point + axis] = (tie[point + axis] - origin[axis]) / step[axis];
                }
                for (int row = 0; row + 4 <= matrix.length; row += 4) {
                    matrix[row + 3] += matrix[row + axis] * origin[axis];
                    matrix[row + axis] *= step[axis];
                }
            }
        }
        if (get(Tag.RPC).length > 8) {
            grid.moveRpc(get(Tag.RPC), 2);
        }
    }
}
