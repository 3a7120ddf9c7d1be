package org.mrtf.cli.options;

import java.nio.file.Path;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.InfoPrinter;
import org.mrtf.cli.output.JsonFields;
import org.mrtf.cli.output.JsonWriter;
import org.mrtf.cli.output.Terminal;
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
        if (summary.numbers() == 0
                && summary.accuracy().filter(accuracy -> accuracy.error() >= 1).isPresent()) {
            terminal.remark(
                    "the target leaves room for no values, so the file holds only zeros; ask for more accuracy");
        }
        summary.warnings().forEach(warning -> terminal.remark("warning: " + warning));
        if (json) {
            terminal.println(JsonWriter.of(JsonFields.of(summary)));
            return;
        }
        String error = summary.accuracy()
                .map(accuracy -> ", error " + InfoPrinter.error(accuracy))
                .orElse("");
        terminal.println(Formatting.oneLine(file) + ": " + Formatting.size((double) summary.bytes()) + ", ratio "
                + Formatting.brief(summary.ratio()) + error + " (" + summary.format() + ", depth " + summary.depth()
                + ", "
                + summary.numbers() + " numbers)");
    }
}
