package org.mrtf.io.envi;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.raster.PixelGrid;

/** Moves the fields of an ENVI header that place its pixels on a map to a crop or a coarser grid. */
final class EnviGeoreference {
    private static final String NUMBER = "[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?";

    private EnviGeoreference() {}

    static boolean dependsOnGrid(String key) {
        return key.matches("map info|pixel size|geo points|rpc info|[xy] start");
    }

    static Optional<double[]> numbers(List<String> items) {
        return items.stream().allMatch(item -> item.matches(NUMBER))
                ? Optional.of(items.stream().mapToDouble(Double::parseDouble).toArray())
                : Optional.empty();
    }

    /** The field for a grid, unless it cannot be said for that. */
    static Optional<String> move(String key, String value, PixelGrid grid) {
        if (grid.isUnmoved()) {
            return Optional.of(value);
        }
        List<String> items = EnviHeader.items(value);
        SourceIndices[] axes = {grid.columns(), grid.rows()};
        return switch (key) {
            case "map info" -> mapInfo(items, grid);
            case "pixel size" ->
                changed(items, 0, 2, sizes -> {
                    sizes[0] *= Math.abs(axes[0].step());
                    sizes[1] *= Math.abs(axes[1].step());
                });
            // Each point is a sample and a line, from 1 at the first pixel's corner, and then a latitude and a
            // longitude.
            case "geo points" ->
                changed(items, 0, items.size() / 4 * 4, points -> {
                    for (int i = 0; i < points.length; i++) {
                        points[i] =
                                i % 4 < 2 ? 1 + (points[i] - 1 - axes[i % 4].edge()) / axes[i % 4].step() : points[i];
                    }
                });
            // Numbers after the 90 coefficients say that ENVI has cropped the picture itself.
            case "rpc info" ->
                changed(items, 0, 90, coefficients -> grid.moveRpc(coefficients, 0))
                        .filter(moved -> numbers(items.subList(90, Math.min(92, items.size())))
                                .filter(shifts -> Arrays.stream(shifts).allMatch(shift -> shift == 0))
                                .isPresent());
            default -> {
                SourceIndices axis = axes[key.startsWith("x") ? 0 : 1];
                yield numbers(List.of(value))
                        .filter(start -> axis.step() == 1)
                        .map(start -> spell(start[0] + axis.first()));
            }
        };
    }

    /**
     * The items are a projection, a pixel counted from 1, its easting and northing, and the sizes of a pixel. Programs
     * disagree on a rotation unless the pixels are square, so the field is left out where a rotated one would be skewed.
     */
    private static Optional<String> mapInfo(List<String> items, PixelGrid grid) {
        double degrees = items.stream()
                .filter(item -> item.matches("(?i)rotation\\s*=\\s*" + NUMBER))
                .mapToDouble(item -> Double.parseDouble(item.substring(item.indexOf('=') + 1)))
                .findFirst()
                .orElse(0);
        // By GDAL's convention half a turn means that the lines run from south to north.
        boolean southUp = Math.abs(degrees) == 180;
        double sin = southUp ? 0 : Math.sin(Math.toRadians(degrees));
        double cos = southUp ? 1 : Math.cos(Math.toRadians(degrees));
        double right = grid.columns().edge();
        double down = grid.rows().edge();
        return changed(items, 1, 6, map -> {
                    map[2] += map[4] * (1 - map[0] + cos * right + sin * down);
                    map[3] += map[5] * (map[1] - 1 + sin * right + (southUp ? down : -cos * down));
                    map[0] = 1;
                    map[1] = 1;
                    map[4] *= grid.columns().step();
                    map[5] *= grid.rows().step();
                })
                .filter(moved ->
                        sin == 0 || grid.columns().step() == grid.rows().step());
    }

    /** A list with a run of its items, which must be numbers, changed in place. */
    private static Optional<String> changed(List<String> items, int from, int count, Consumer<double[]> change) {
        if (items.size() < from + count) {
            return Optional.empty();
        }
        return numbers(items.subList(from, from + count)).map(values -> {
            change.accept(values);
            List<String> all = new ArrayList<>(items);
            for (int i = 0; i < count; i++) {
                all.set(from + i, spell(values[i]));
            }
            return EnviFields.list(all);
        });
    }

    private static String spell(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : "NaN";
    }
}
