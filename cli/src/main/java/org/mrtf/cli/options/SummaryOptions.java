package org.mrtf.cli.options;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mrtf.cli.output.DatasetPrinter;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.InfoPrinter;
import org.mrtf.cli.output.JsonFields;
import org.mrtf.cli.output.JsonWriter;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.Summary;
import picocli.CommandLine.Option;

/** The option {@code --json}, and the summary that a command prints of the .mrtf file that it wrote. */
public final class SummaryOptions {
    @Option(names = "--json", order = 91, description = "Print the result as one JSON object.")
    private boolean json;

    public void print(Terminal terminal, Path file, Summary summary) {
        print(terminal, file.toString(), summary);
    }

    public void print(Terminal terminal, String file, Summary summary) {
        warn(terminal, Optional.of(summary), summary.warnings());
        terminal.println(
                json
                        ? JsonWriter.of(JsonFields.of(summary))
                        : line(file, summary.bytes(), summary.ratio()) + outcome(summary));
    }

    public void print(Terminal terminal, String file, DatasetSummary summary) {
        Optional<Summary> primary = summary.dataset().primary().flatMap(variable -> summary.variable(variable.path()));
        warn(terminal, primary, summary.warnings());
        terminal.println(
                json
                        ? JsonWriter.of(DatasetPrinter.fields(summary, Map.of()))
                        : line(file, summary.bytes(), summary.ratio())
                                + primary.map(SummaryOptions::outcome).orElse(", " + DatasetPrinter.count(summary)));
    }

    private static void warn(Terminal terminal, Optional<Summary> array, List<String> warnings) {
        if (array.filter(summary -> summary.numbers() == 0)
                .flatMap(Summary::accuracy)
                .filter(accuracy -> accuracy.error() >= 1)
                .isPresent()) {
            terminal.remark(
                    "the target leaves room for no values, so the file holds only zeros; ask for more accuracy");
        }
        warnings.forEach(warning -> terminal.remark("warning: " + warning));
    }

    private static String line(String file, long bytes, double ratio) {
        return Formatting.oneLine(file) + ": " + Formatting.size((double) bytes) + ", ratio " + Formatting.brief(ratio);
    }

    private static String outcome(Summary summary) {
        return summary.accuracy()
                        .map(accuracy -> ", error " + InfoPrinter.error(accuracy))
                        .orElse("") + " (" + summary.format() + ", depth " + summary.depth() + ", " + summary.numbers()
                + " numbers)";
    }
}
