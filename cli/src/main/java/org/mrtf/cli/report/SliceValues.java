package org.mrtf.cli.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The physical values of a slice, row by row; a gap is NaN. A complex value is shown by its modulus. */
final class SliceValues {
    private final int width;
    private final int components;
    private final double[] values;

    /** A slice whose cells have one component each, or if they are complex, two. */
    SliceValues(int width, int components, double[] values) {
        this.width = width;
        this.components = components;
        this.values = values;
    }

    int width() {
        return width;
    }

    int height() {
        return values.length / components / width;
    }

    double get(int row, int column) {
        return shown(row * width + column);
    }

    private double shown(int cell) {
        return components == 1 ? values[cell] : Math.hypot(values[2 * cell], values[2 * cell + 1]);
    }

    SliceValues minus(SliceValues other) {
        double[] difference = new double[values.length];
        Arrays.setAll(difference, i -> values[i] - other.values[i]);
        return new SliceValues(width, components, difference);
    }

    static List<SliceValues> differences(List<SliceValues> planes, List<SliceValues> others) {
        return IntStream.range(0, planes.size())
                .mapToObj(i -> planes.get(i).minus(others.get(i)))
                .toList();
    }

    /** Keeps every n-th row and column, so that neither side is longer than a limit. */
    SliceValues thinned(int longest) {
        int stride = height() == 1 ? 1 : (Math.max(width, height()) - 1) / longest + 1;
        int columns = (width - 1) / stride + 1;
        double[] kept = new double[((height() - 1) / stride + 1) * columns * components];
        for (int i = 0; i < kept.length / components; i++) {
            int cell = (i / columns * width + i % columns) * stride;
            System.arraycopy(values, cell * components, kept, i * components, components);
        }
        return new SliceValues(columns, components, kept);
    }

    static DoubleStream finite(List<SliceValues> planes) {
        return planes.stream()
                .flatMapToDouble(plane ->
                        IntStream.range(0, plane.width * plane.height()).mapToDouble(plane::shown))
                .filter(Double::isFinite);
    }

    /** The slice nearest the middle whose values vary, which rules out dead bands and empty slices. */
    static int telling(List<SliceValues> planes) {
        double[] spreads = planes.stream().mapToDouble(SliceValues::spread).toArray();
        double enough = 0.6 * Arrays.stream(spreads).max().orElseThrow();
        return IntStream.range(0, spreads.length)
                .boxed()
                .filter(i -> spreads[i] >= enough)
                .min(Comparator.comparingInt(i -> Math.abs(i - spreads.length / 2)))
                .orElseThrow();
    }

    /** Half the range of the middle nine tenths of the values. */
    private double spread() {
        double[] sorted = finite(List.of(this)).sorted().toArray();
        int tail = sorted.length / 20;
        return sorted.length == 0 ? 0 : sorted[sorted.length - 1 - tail] / 2 - sorted[tail] / 2;
    }

    /** The standard deviation over the root mean square; NaN if every value is 0 or a gap. */
    static double contrast(List<SliceValues> planes) {
        double largest = finite(planes).map(Math::abs).max().orElse(0);
        double mean = finite(planes).map(value -> value / largest).average().orElse(0);
        double variance = finite(planes)
                .map(value -> Math.pow(value / largest - mean, 2))
                .average()
                .orElse(0);
        return Math.sqrt(variance / (variance + mean * mean));
    }
}
