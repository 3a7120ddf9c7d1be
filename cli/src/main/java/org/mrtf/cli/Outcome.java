package org.mrtf.cli;

import java.nio.file.Path;
import org.mrtf.compressor.Summary;
import picocli.CommandLine.Option;

/** How a command tells of the .mrtf file that it wrote. */
final class Outcome {
    @Option(names = "--json", order = 91, description = "Print the result as one JSON object.")
    private boolean json;

    void print(Terminal terminal, Path file, Summary summary) {
        print(terminal, file.toString(), summary);
    }

    void print(Terminal terminal, String file, Summary summary) {
        if (summary.numbers() == 0
                && summary.accuracy().filter(accuracy -> accuracy.error() >= 1).isPresent()) {
            terminal.remark(
                    "the target leaves room for no values, so the file holds only zeros; ask for more accuracy");
        }
        if (json) {
            terminal.println(Json.of(SummaryFields.of(summary)));
            return;
        }
        String error = summary.accuracy()
                .map(accuracy -> ", error " + Description.error(accuracy))
                .orElse("");
        terminal.println(Text.oneLine(file) + ": " + Text.size((double) summary.bytes()) + ", ratio "
                + Text.brief(summary.ratio()) + error + " (" + summary.format() + ", depth " + summary.depth() + ", "
                + summary.numbers() + " numbers)");
    }
}
