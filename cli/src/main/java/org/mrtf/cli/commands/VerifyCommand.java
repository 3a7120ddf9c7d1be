package org.mrtf.cli.commands;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.cli.options.InputOptions;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.InfoPrinter;
import org.mrtf.cli.output.JsonFields;
import org.mrtf.cli.output.JsonWriter;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.MrtfFile;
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
        try (MrtfFile file = MrtfFile.open(input)) {
            Map<String, @Nullable Object> fields = JsonFields.of(file.summary());
            String verdict = "intact";
            if (original == null) {
                terminal.runWithProgress("verifying", file::verify);
            } else {
                try (ArraySource source = reading.open(original)) {
                    Accuracy measured =
                            terminal.withProgress("verifying", progress -> file.verifyAgainst(source, progress));
                    fields.putAll(JsonFields.of(measured));
                    verdict += ", error " + InfoPrinter.of(measured);
                }
            }
            terminal.println(json ? JsonWriter.of(fields) : Formatting.oneLine(input + ": " + verdict));
        }
    }
}
