package org.mrtf.compressor.read;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.internal.SourceIndices;

/** Makes the attributes with an agreed meaning describe a view: its coordinates, its labels and its place. */
final class ViewAttributes {
    private static final int SPACE_MODES = 3;
    private static final Pattern OF_AXIS = Pattern.compile("axis\\.(\\d{1,9})\\.(.*)");

    private final ArrayInfo stored;
    private final List<SelectedAxis> axes;
    private final List<Integer> kept;

    private ViewAttributes(ArrayInfo stored, List<SelectedAxis> axes, List<Integer> kept) {
        this.stored = stored;
        this.axes = axes;
        this.kept = kept;
    }

    /** The attributes of the view that has an axis for each mode of a file, and shows the kept ones. */
    static Map<String, Attribute> of(ArrayInfo stored, List<SelectedAxis> axes, List<Integer> kept) {
        ViewAttributes view = new ViewAttributes(stored, axes, kept);
        boolean whole = IntStream.range(0, axes.size()).allMatch(view::isWhole);
        Map<String, Attribute> attributes = new TreeMap<>();
        (whole ? stored : SourceIndices.upgrade(stored))
                .attributes()
                .forEach((name, value) -> view.carry(name, value, attributes));
        return attributes;
    }

    private void carry(String name, Attribute value, Map<String, Attribute> into) {
        Matcher ofAxis = OF_AXIS.matcher(name);
        if (ofAxis.matches()) {
            int mode = Integer.parseInt(ofAxis.group(1));
            String key = ofAxis.group(2);
            prefix(mode).ifPresent(prefix -> selected(mode, key, value).ifPresent(now -> into.put(prefix + key, now)));
        } else if (name.equals("affine")
                && value instanceof Attribute.Numbers matrix
                && matrix.values().size() == 16) {
            // An affine describes the first three modes, so it cannot outlive one of them.
            if (axes.stream().limit(SPACE_MODES).noneMatch(axis -> axis.slice().dropped())) {
                into.put(name, Attribute.of(moved(matrix.values())));
            }
        } else {
            into.put(name, value);
        }
    }

    /** What the names of a mode's attributes start with. Of the dropped modes, only a picture's one band keeps them. */
    private Optional<String> prefix(int mode) {
        if (kept.contains(mode)) {
            return Optional.of("axis." + kept.indexOf(mode) + ".");
        }
        List<String> names = stored.axisNames();
        boolean band = mode < names.size()
                && names.get(mode).matches("band|channel")
                && Collections.frequency(names, "band") + Collections.frequency(names, "channel") == 1;
        return band ? Optional.of("band.") : Optional.empty();
    }

    /** What an attribute of a mode becomes. One with an entry for each index follows the selection. */
    private Optional<Attribute> selected(int mode, String key, Attribute value) {
        SelectedAxis axis = axes.get(mode);
        long size = stored.shape().size(mode);
        if (isWhole(mode)) {
            return Optional.of(value);
        }
        if (key.equals(SourceIndices.KEY)) {
            return SourceIndices.parse(value)
                    .filter(source -> source.count() == size)
                    .map(source -> source.then(indices(axis)).toAttribute());
        }
        if (value instanceof Attribute.Numbers numbers) {
            if (key.equals("spacing") && numbers.values().size() == 1) {
                return Optional.of(Attribute.of(
                        numbers.values().get(0) * Math.abs(indices(axis).step())));
            }
            return Optional.of(
                    numbers.values().size() == size ? Attribute.of(axis.coordinates(numbers.values())) : value);
        }
        List<String> lines = List.of(((Attribute.Text) value).value().split("\n", -1));
        if (!key.matches("labels(\\..*)?") || lines.size() != size) {
            return Optional.of(value);
        }
        return (key.equals("labels") ? Optional.of(axis.labels(lines)) : axis.commonEntries(lines))
                .map(entries -> Attribute.of(String.join("\n", entries)));
    }

    private boolean isWhole(int mode) {
        return axes.get(mode).equals(new SelectedAxis(Slice.all(stored.shape().size(mode)), 1));
    }

    /** Where the centres of an axis's cells lie among the file's indices, if a short last block counts as a whole one. */
    private static SourceIndices indices(SelectedAxis axis) {
        double step = (double) axis.slice().step();
        return new SourceIndices(
                (double) axis.slice().start() + step * (axis.factor() - 1) / 2, step * axis.factor(), axis.size());
    }

    private double[] moved(List<Double> affine) {
        double[] matrix = affine.stream().mapToDouble(Double::doubleValue).toArray();
        for (int mode = 0; mode < Math.min(SPACE_MODES, axes.size()); mode++) {
            SourceIndices cells = indices(axes.get(mode));
            for (int row = 0; row < matrix.length && !isWhole(mode); row += 4) {
                matrix[row + 3] += matrix[row + mode] * cells.first();
                matrix[row + mode] *= cells.step();
            }
        }
        return matrix;
    }
}
