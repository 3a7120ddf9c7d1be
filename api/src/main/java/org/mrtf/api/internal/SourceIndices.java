package org.mrtf.api.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;

/**
 * Where the cells of a mode lie in the array that was first read: cell i is centred on index {@code first + i * step}.
 * A file type's own attributes, such as a georeference, go on describing that array. Views keep these indices up to
 * date in the attribute {@code axis.j.source}, and writers move the file type's fields by them.
 *
 * @param count the size of the mode, by which indices that another program has left out of date are known
 */
public record SourceIndices(double first, double step, long count) {
    /** The last part of the attribute's name. */
    public static final String KEY = "source";

    /** The rows and columns of a georeferenced picture. The first release writes and reads only this. */
    private static final String MAP_SIZE = "map.size";

    public static Optional<SourceIndices> of(ArrayInfo info, int mode) {
        return parse(info.attributes().get(name(mode)))
                .filter(indices -> indices.count == info.shape().size(mode));
    }

    public static Optional<SourceIndices> parse(@Nullable Attribute attribute) {
        if (attribute instanceof Attribute.Numbers numbers && numbers.values().size() == 3) {
            List<Double> values = numbers.values();
            if (values.stream().allMatch(Double::isFinite) && values.get(1) != 0) {
                return Optional.of(new SourceIndices(
                        values.get(0), values.get(1), values.get(2).longValue()));
            }
        }
        return Optional.empty();
    }

    /** The array as the source of its own modes. */
    public static ArrayInfo mark(ArrayInfo info, int... modes) {
        ArrayInfo marked = info;
        for (int mode : modes) {
            marked = marked.withAttribute(
                    name(mode), new SourceIndices(0, 1, info.shape().size(mode)).toAttribute());
        }
        return marked;
    }

    /** The array as the source of a map's rows and columns, in a way that the first release understands too. */
    public static ArrayInfo markMap(ArrayInfo info, int rowMode, int columnMode) {
        Shape shape = info.shape();
        return mark(info, rowMode, columnMode)
                .withAttribute(MAP_SIZE, Attribute.of((double) shape.size(rowMode), (double) shape.size(columnMode)));
    }

    /** The array with the source indices that a file of the first edition lacks: of ENVI's bands, and of a map. */
    public static ArrayInfo upgrade(ArrayInfo info) {
        boolean listsBands = info.axisNames().equals(List.of("line", "sample", "band"))
                && !info.attributes().containsKey(name(2))
                && info.attributes().keySet().stream()
                        .anyMatch(key -> key.matches("envi\\.(b(and names|bl)|data .* values)"));
        return withoutMapSize(listsBands ? mark(info, 2) : info);
    }

    private static ArrayInfo withoutMapSize(ArrayInfo info) {
        Attribute size = info.attributes().get(MAP_SIZE);
        long[] sizes = info.shape().sizes();
        if (size == null) {
            return info;
        }
        Map<String, Attribute> others = new TreeMap<>(info.attributes());
        others.remove(MAP_SIZE);
        ArrayInfo rest = info.withAttributes(others);
        return IntStream.range(0, sizes.length - 1)
                .filter(row -> size.equals(Attribute.of((double) sizes[row], (double) sizes[row + 1])))
                .filter(row ->
                        info.axisNames().isEmpty() || info.axisNames().get(row).matches("y|line"))
                .mapToObj(row -> mark(rest, row, row + 1))
                .reduce((earlier, later) -> later)
                .orElse(rest);
    }

    private static String name(int mode) {
        return "axis." + mode + "." + KEY;
    }

    public Attribute toAttribute() {
        return Attribute.of(first, step, (double) count);
    }

    /** The indices of a view whose cells lie at {@code view} among these. */
    public SourceIndices then(SourceIndices view) {
        return new SourceIndices(first + step * view.first, step * view.step, view.count);
    }

    /** Whether every cell has the index that it had in the source. */
    public boolean isUnmoved() {
        return first == 0 && step == 1;
    }

    /** Where the first cell starts, if the source's cell i reaches from i to i + 1. */
    public double edge() {
        return first + (1 - step) / 2;
    }

    /** The index, perhaps between two cells, at which an index of the source lies. */
    public double indexOf(double sourceIndex) {
        return (sourceIndex - first) / step;
    }
}
