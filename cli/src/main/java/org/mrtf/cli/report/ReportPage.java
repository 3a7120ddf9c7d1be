package org.mrtf.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.cli.output.Formatting;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.Summary;
import org.mrtf.io.ArrayFiles;

/** Builds the sections of the report, in order. */
final class ReportPage {
    private static final int THUMBNAIL = 200;

    private final List<Markup> sections = new ArrayList<>();
    private String title = "";
    private String units = "";
    private ColorScale valueScale = ColorScale.ofValues(List.of());
    private List<SliceValues> originals = List.of();
    private int opening;

    void header(String file, ArrayInfo info, Shape shown, ComparedFile trial, @Nullable ArraySource original) {
        title = text(info, "name").map(name -> name + " in " + file).orElse(file);
        units = text(info, "units").orElse("");
        Summary summary = trial.summary();
        List<Markup> figures = new ArrayList<>();
        figures.add(figure(Formatting.size((double) summary.bytes()), "compressed size"));
        figures.add(figure(Formatting.significant(summary.ratio(), 3) + "\u00d7", "compression ratio"));
        Optional.ofNullable(original)
                .map(array -> trial.file().compareWith(array, Progress.NONE))
                .or(summary::accuracy)
                .ifPresent(accuracy -> {
                    addKnown(
                            figures,
                            accuracy.error(),
                            "",
                            accuracy.isBound() ? "relative error, at most" : "relative error");
                    addKnown(figures, accuracy.rmse(), units, "root mean square error");
                    addKnown(figures, accuracy.maxError(), units, "largest error");
                    addKnown(figures, accuracy.psnr(), "dB", "PSNR");
                    addKnown(figures, accuracy.meanError(), units, "mean error");
                    addKnown(figures, accuracy.maxRelativeError(), "", "largest relative error");
                    accuracy.changedZeros()
                            .ifPresent(count -> figures.add(figure(Formatting.format("%,d", count), "zeros changed")));
                });
        String excerpt = shown.equals(info.logicalShape())
                ? ""
                : " All figures are for its middle " + Markup.times(shown.sizes()) + ", indexed from 0.";
        sections.add(Markup.of(
                "<header><p class='kicker'>MRTF compression report</p><h1>{}</h1><p>{}{} {}, {}. Shown with <code>{}</code>.{}</p><dl>{}</dl></header>",
                title,
                text(info, "long_name").map(name -> name + ": ").orElse(""),
                Markup.times(info.logicalShape().sizes()),
                info.typeName(),
                Formatting.size(
                        info.shape().exactCount().doubleValue() * info.type().bytes()),
                trial.option(),
                excerpt,
                Markup.join(figures)));
    }

    private static Optional<String> text(ArrayInfo info, String key) {
        return info.attributes().get(key) instanceof Attribute.Text text
                ? Optional.of(Formatting.shortened(text.value(), 200))
                : Optional.empty();
    }

    private static void addKnown(List<Markup> figures, double value, String unit, String name) {
        if (Double.isFinite(value)) {
            figures.add(Markup.of(
                    "<div><dt>{}</dt><dd>{} <small>{}</small></dd></div>",
                    name,
                    Formatting.significant(value, 3),
                    unit));
        }
    }

    private static Markup figure(String value, String name) {
        return Markup.of("<div><dt>{}</dt><dd>{}</dd></div>", name, value);
    }

    void viewer(ShownSlices slices, @Nullable ArraySource original, ComparedFile trial, Progress progress) {
        List<SliceValues> results = slices.read(trial.values());
        progress.report(0.5);
        originals = original == null ? List.of() : slices.read(ArrayFiles.physical(original));
        valueScale = ColorScale.ofValues(original == null ? results : originals);
        opening = SliceValues.telling(original == null ? results : originals);
        List<Markup> panels = new ArrayList<>(List.of(panel("result", "Result", results, valueScale)));
        if (original != null) {
            List<SliceValues> errors = SliceValues.differences(results, originals);
            panels.add(0, panel("original", "Original", originals, valueScale));
            String error = original.info().isComplex() ? "|result \u2212 original|" : "result \u2212 original";
            panels.add(panel("error", "Error: " + error, errors, ColorScale.ofDifferences(errors)));
        }
        if (slices.count() > 1) {
            List<Markup> labels = IntStream.range(0, slices.count())
                    .mapToObj(i -> Markup.of("<span data-slice='{}'{}>{}</span>", i, hidden(i), slices.label(i)))
                    .toList();
            sections.add(Markup.of(
                    "<nav><label for='slice'>Slice</label><input id='slice' type='range' min='0' max='{}' value='{}' autocomplete='off'><output>{}</output></nav>",
                    slices.count() - 1,
                    opening,
                    Markup.join(labels)));
        }
        sections.add(Markup.of(
                "<section><div class='panels'>{}</div><p class='note'>{}{}Colour scales are shared by all slices and saturate at the"
                        + " outer 0.2 % of values. Grey cells are gaps.{}</p></section>",
                Markup.join(panels),
                slices.explanation(),
                slices.explanation().isEmpty() ? "" : ". ",
                original == null ? " To see the error too, name the original with --against." : ""));
    }

    private Markup panel(String id, String caption, List<SliceValues> planes, ColorScale scale) {
        return Markup.of(
                "<figure id='{}'><figcaption>{}</figcaption>{}{}</figure>",
                id,
                caption,
                pictures(caption, planes, scale),
                scale.legend(units));
    }

    /** A picture for each slice, of which the script shows one; without scripts, the opening one shows. */
    private Markup pictures(String description, List<SliceValues> planes, ColorScale scale) {
        return Markup.join(IntStream.range(0, planes.size())
                .mapToObj(i -> Markup.of(
                        "<img alt='{}' class='{}' data-slice='{}'{} src='{}'>",
                        description,
                        planes.get(i).width() <= THUMBNAIL ? "cells" : "",
                        i,
                        hidden(i),
                        scale.draw(planes.get(i))))
                .toList());
    }

    private String hidden(int slice) {
        return slice == opening ? "" : " hidden";
    }

    void previews(ShownSlices slices, ComparedFile trial, Progress progress) {
        List<Integer> factors = PreviewReader.factors(trial.file(), slices);
        if (factors.isEmpty()) {
            return;
        }
        List<Markup> samples = new ArrayList<>();
        List<Markup> rows = new ArrayList<>();
        long whole = trial.previews().fileSize();
        for (int factor : factors) {
            PreviewReader.Preview preview = trial.previews().read(factor);
            String option = "--preview " + factor;
            samples.add(sample(option, slices.read(preview.values(), opening, factor)));
            rows.add(readRow(Markup.of("<code>{}</code>", option), preview.values(), preview.bytes(), whole));
            progress.report((double) rows.size() / factors.size());
        }
        samples.add(sample("whole file", slices.read(trial.values(), opening)));
        rows.add(readRow(Markup.of("whole file"), trial.file(), whole, whole));
        sections.add(Markup.of(
                "<section><h2>Previews</h2><p>A preview is a coarse copy of the array, for which <code>mrtf decompress</code> reads only the"
                        + " coarse bands of this same file. A small file, or one without such bands, is read whole.</p>"
                        + "<div id='preview-pictures' class='levels'>{}</div><p class='note'>{}</p>"
                        + "<table id='previews'><tr><th>read<th>shape<th>bytes needed<th>share of the file{}</table></section>",
                Markup.join(samples),
                slices.label(opening),
                Markup.join(rows)));
    }

    private static Markup readRow(Markup name, ArraySource values, long bytes, long whole) {
        return Markup.of(
                "<tr><td>{}<td>{}{}",
                name,
                Markup.times(values.info().logicalShape().sizes()),
                bytesAndShare(bytes, whole));
    }

    void levels(ShownSlices slices, ComparedFile trial, boolean illustrative) {
        List<ComparedFile.Level> levels = trial.levels();
        if (levels.isEmpty()) {
            sections.add(
                    Markup.of(
                            "<section><h2>Levels</h2><p>None: coding the values directly took fewer bytes than any tensor.</p></section>"));
            return;
        }
        List<Markup> columns = new ArrayList<>();
        List<Markup> rows = new ArrayList<>();
        List<SliceValues> before = List.of();
        for (int k = 0; k < levels.size(); k++) {
            ComparedFile.Level level = levels.get(k);
            rows.add(row(
                    trial,
                    Integer.toString(k),
                    level.grid(),
                    level.ranks(),
                    Formatting.format("%,d", level.numbers()),
                    level.bytes()));
            if (level.numbers() > 0) {
                List<SliceValues> sum = slices
                        .read(trial.file().view().upToLevel(k).asFloat64())
                        .stream()
                        .map(plane -> plane.thinned(THUMBNAIL))
                        .toList();
                List<SliceValues> alone = before.isEmpty() ? sum : SliceValues.differences(sum, before);
                ColorScale scale = before.isEmpty() ? ColorScale.ofValues(alone) : ColorScale.ofDifferences(alone);
                columns.add(Markup.of(
                        "<div>{}{}</div>",
                        panel("level-" + k, "Level " + k + " alone", alone, scale),
                        panel("sum-" + k, "Sum up to level " + k, sum, valueScale)));
                before = sum;
            }
        }
        rows.add(row(
                trial,
                "rest",
                "header, gaps, corrections",
                "",
                "",
                trial.summary().bytes()
                        - levels.stream().mapToLong(ComparedFile.Level::bytes).sum()));
        sections.add(Markup.of(
                "<section><h2>Levels</h2><p>{}The file is a sum of <code>{}</code> tensors on ever finer grids, and each adds what the"
                        + " coarser ones miss.{}</p><div class='levels'>{}</div><table id='levels'><tr><th>level<th>grid<th>ranks<th>numbers<th>bytes"
                        + "<th>share of the file{}</table></section>",
                illustrative
                        ? Markup.of(
                                "The smallest file has a single level, so this section shows the paper's decomposition, with"
                                        + " <code>{}</code> on every level: {} at error {}. ",
                                trial.option(),
                                Formatting.size((double) trial.summary().bytes()),
                                known(trial.error()))
                        : "",
                trial.summary().format(),
                trial.summary().tileCount() > 1
                        ? " It has " + trial.summary().tileCount() + " tiles; grids and ranks are the largest of any."
                        : "",
                Markup.join(columns),
                Markup.join(rows)));
    }

    private static Markup row(ComparedFile trial, String level, String grid, String ranks, String numbers, long bytes) {
        return Markup.of(
                "<tr><td>{}<td>{}<td>{}<td>{}{}",
                level,
                grid,
                ranks,
                numbers,
                bytesAndShare(bytes, trial.summary().bytes()));
    }

    private static Markup bytesAndShare(long bytes, long whole) {
        long percent = Math.round(100.0 * (double) bytes / (double) whole);
        return Markup.of(
                "<td>{}<td class='share'><i style='width:{}px'></i>{} %",
                Formatting.format("%,d", bytes), 2 * percent, percent);
    }

    void choices(ShownSlices slices, List<ComparedFile> trials, ComparedFile featured) {
        List<ComparedFile> sorted = trials.stream()
                .sorted(Comparator.comparingDouble(ComparedFile::error).reversed())
                .toList();
        List<Markup> rows = new ArrayList<>();
        List<Markup> samples = new ArrayList<>();
        for (ComparedFile trial : sorted) {
            Summary summary = trial.summary();
            rows.add(Markup.of(
                    "<tr class='{}'><td><code>{}</code><td>{}<td>{}\u00d7<td>{}<td>{}",
                    trial.equals(featured) ? "featured" : "",
                    trial.option(),
                    Formatting.size((double) summary.bytes()),
                    Formatting.significant(summary.ratio(), 3),
                    known(trial.error()),
                    known(summary.accuracy().map(Accuracy::maxError).orElse(Double.NaN))));
            samples.add(sample(trial.option(), slices.read(trial.values(), opening)));
        }
        samples.add(sample("original", originals.get(opening)));
        sections.add(Markup.of(
                "<section><h2>Choosing a target</h2><p>Each row is a file that was written and measured. Give its option to <code>mrtf compress</code>.</p>"
                        + "<div class='choices'>{}<table id='targets'><tr><th>option<th>size<th>ratio<th>error<th>largest error{}</table></div>"
                        + "<div class='levels'>{}</div><p class='note'>{}</p></section>",
                SizeErrorChart.of(sorted, featured),
                Markup.join(rows),
                Markup.join(samples),
                slices.label(opening)));
    }

    private static String known(double value) {
        return Double.isNaN(value) ? "not recorded" : Formatting.significant(value, 3);
    }

    private Markup sample(String caption, SliceValues plane) {
        return Markup.of(
                "<figure><figcaption>{}</figcaption><img alt='{}' src='{}'></figure>",
                caption,
                caption,
                valueScale.draw(plane.thinned(2 * THUMBNAIL)));
    }

    String toHtml() {
        return Markup.of("""
                        <!doctype html>
                        <html lang="en">
                        <meta charset="utf-8">
                        <meta name="viewport" content="width=device-width, initial-scale=1">
                        <meta http-equiv="Content-Security-Policy"
                              content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                        <title>{}</title>
                        <style>{}</style>
                        <main>{}</main>
                        <script>{}</script>
                        </html>
                        """, title, Markup.resource("report.css"), Markup.join(sections), Markup.resource("report.js"))
                .toString();
    }
}
