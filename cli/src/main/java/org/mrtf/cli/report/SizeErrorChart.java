package org.mrtf.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mrtf.cli.output.Formatting;

/** File size against error, both on logarithmic axes, as SVG. */
final class SizeErrorChart {
    private static final int LEFT = 66;
    private static final int RIGHT = 445;
    private static final int TOP = 12;
    private static final int BOTTOM = 218;

    private SizeErrorChart() {}

    /** A logarithmic axis from one pixel to another, with a margin around its values. */
    private record Axis(double low, double high, int from, int to) {
        static Axis over(double[] values, int from, int to) {
            return new Axis(
                    Math.log10(Arrays.stream(values).min().orElseThrow() / 1.6),
                    Math.log10(Arrays.stream(values).max().orElseThrow() * 1.6),
                    from,
                    to);
        }

        long pixel(double value) {
            return Math.round(from + (to - from) * (Math.log10(value) - low) / (high - low));
        }

        double[] ticks() {
            int step = 1 + (int) (high - low) / 7;
            return IntStream.rangeClosed((int) Math.floor(low), (int) high + 1)
                    .filter(power -> power % step == 0)
                    .boxed()
                    .flatMapToDouble(power -> (high - low < 1
                                    ? DoubleStream.of(1, 1.5, 2, 3, 5, 7)
                                    : high - low < 2.6 ? DoubleStream.of(1, 2, 5) : DoubleStream.of(1))
                            .map(digit -> digit * Math.pow(10, power)))
                    .filter(value -> Math.log10(value) >= low && Math.log10(value) <= high)
                    .toArray();
        }
    }

    /** Files without error have no place on such an axis, and are left to the table. */
    static Markup of(List<ComparedFile> sorted, ComparedFile featured) {
        List<ComparedFile> trials = sorted.stream()
                .filter(trial -> trial.error() > 0 && Double.isFinite(trial.error()))
                .toList();
        if (trials.isEmpty()) {
            return Markup.EMPTY;
        }
        Axis x = Axis.over(trials.stream().mapToDouble(ComparedFile::error).toArray(), LEFT, RIGHT);
        Axis y = Axis.over(
                trials.stream()
                        .mapToDouble(trial -> (double) trial.summary().bytes())
                        .toArray(),
                BOTTOM,
                TOP);
        List<Markup> marks = new ArrayList<>();
        for (double tick : x.ticks()) {
            marks.add(Markup.of(
                    "<path d='M{} {}V{}'/><text x='{}' y='{}' text-anchor='middle'>{}</text>",
                    x.pixel(tick),
                    TOP,
                    BOTTOM,
                    x.pixel(tick),
                    BOTTOM + 16,
                    Formatting.significant(tick, 2)));
        }
        for (double tick : y.ticks()) {
            marks.add(Markup.of(
                    "<path d='M{} {}H{}'/><text x='{}' y='{}' text-anchor='end'>{}</text>",
                    LEFT,
                    y.pixel(tick),
                    RIGHT,
                    LEFT - 7,
                    y.pixel(tick) + 4,
                    Formatting.size(tick)));
        }
        StringJoiner line = new StringJoiner(" ");
        List<Markup> points = new ArrayList<>();
        for (ComparedFile trial : trials) {
            long across = x.pixel(trial.error());
            long down = y.pixel((double) trial.summary().bytes());
            line.add(across + "," + down);
            points.add(Markup.of(
                    "<circle class='{}' cx='{}' cy='{}' r='5'><title>{}</title></circle><text x='{}' y='{}'>{}\u00d7</text>",
                    trial.equals(featured) ? "featured" : "",
                    across,
                    down,
                    trial.option(),
                    across + 8,
                    down - 7,
                    Formatting.significant(trial.summary().ratio(), 3)));
        }
        return Markup.of(
                "<svg class='chart' viewBox='0 0 460 256' role='img' aria-label='File size against relative error'>{}<polyline points='{}'/>{}"
                        + "<text x='{}' y='252' text-anchor='middle'>relative error</text></svg>",
                Markup.join(marks),
                line,
                Markup.join(points),
                (LEFT + RIGHT) / 2);
    }
}
