package org.mrtf.cli.commands;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.Omission;
import org.mrtf.cli.options.InputOptions;
import org.mrtf.cli.output.DatasetPrinter;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.InfoPrinter;
import org.mrtf.cli.output.JsonWriter;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.MrtfDataset;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Check a file, alone or against its original.",
        description = "Checks every checksum and decodes every tile. With the original, it also measures the error"
                + " and fails if the file misses its target.",
        footer = {"  mrtf verify cube.mrtf", "  mrtf verify cube.mrtf --against cube.npy"})
final class VerifyCommand extends ParallelCommand {
    @Parameters(paramLabel = "FILE.mrtf", description = "The compressed file.")
    private Path input;

    @Option(names = "--against", paramLabel = "ORIGINAL", order = 1, description = InputOptions.DESCRIPTION)
    private @Nullable Path original;

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Option(names = "--json", order = 91, description = "Print the result as one JSON object.")
    private boolean json;

    @Override
    void work(Terminal terminal) {
        try (MrtfDataset whole = MrtfDataset.open(input)) {
            // Beside a primary array, --var may be meant for the original alone.
            MrtfDataset file = reading.options()
                    .variable()
                    .filter(name -> whole.dataset().primary().isEmpty()
                            || whole.dataset().hasVariable(name))
                    .map(whole::select)
                    .orElse(whole);
            DatasetSummary summary = file.summary();
            Map<String, Accuracy> measured = Map.of();
            if (original == null) {
                terminal.runWithProgress("verifying", file::verify);
            } else {
                measured = measure(file, original, terminal);
            }
            terminal.println(
                    json
                            ? JsonWriter.of(DatasetPrinter.fields(summary, measured))
                            : Formatting.oneLine(input + ": " + verdict(summary, measured)));
        }
    }

    private Map<String, Accuracy> measure(MrtfDataset file, Path against, Terminal terminal) {
        if (!file.hasCatalogue()) {
            try (ArraySource source = reading.open(against)) {
                return measurePrimary(file, source, terminal);
            }
        }
        try (Dataset source = reading.openWhole(against)) {
            Dataset own = file.dataset();
            Optional<String> variable = reading.options().variable();
            if (own.primary()
                    .filter(primary -> source.model() != own.model()
                            || source.find(primary.path()).isEmpty())
                    .isPresent()) {
                // The original is a copy of the one array, in another type of file or under another name.
                try (ArraySource array = variable.filter(source::hasVariable)
                        .map(source::variable)
                        .orElseGet(source::requirePrimary)
                        .open()) {
                    return measurePrimary(file, array, terminal);
                }
            }
            if (variable.isEmpty()) {
                warnOfMissing(own, source, terminal);
            }
            return terminal.withProgress("verifying", progress -> file.verifyAgainst(source, progress));
        }
    }

    private static Map<String, Accuracy> measurePrimary(MrtfDataset file, ArraySource source, Terminal terminal) {
        String path = file.dataset().requirePrimary().path();
        return Map.of(
                path,
                terminal.withProgress("verifying", progress -> file.array(path).verifyAgainst(source, progress)));
    }

    private static void warnOfMissing(Dataset own, Dataset source, Terminal terminal) {
        List<String> missing = Stream.concat(
                        source.variables().stream().map(DatasetVariable::path),
                        source.omissions().stream().filter(Omission::isVariable).map(Omission::path))
                .filter(path -> own.find(path).isEmpty())
                .toList();
        if (!missing.isEmpty()) {
            terminal.remark("warning: the original has variables that the file lacks: "
                    + Formatting.shortened(String.join(", ", missing), 200));
        }
    }

    private static String verdict(DatasetSummary summary, Map<String, Accuracy> measured) {
        Optional<DatasetVariable> primary = summary.dataset().primary();
        if (primary.isEmpty()) {
            return "intact, " + DatasetPrinter.count(summary) + (measured.isEmpty() ? "" : ", each within its target");
        }
        return "intact"
                + primary.map(variable -> measured.get(variable.path()))
                        .map(accuracy -> ", error " + InfoPrinter.of(accuracy))
                        .orElse("");
    }
}
