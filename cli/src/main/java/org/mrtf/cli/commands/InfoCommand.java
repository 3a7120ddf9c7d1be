package org.mrtf.cli.commands;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrtf.cli.options.InputOptions;
import org.mrtf.cli.output.DatasetPrinter;
import org.mrtf.cli.output.InfoPrinter;
import org.mrtf.cli.output.JsonFields;
import org.mrtf.cli.output.JsonWriter;
import org.mrtf.cli.output.StorageBreakdown;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.MrtfDataset;
import org.mrtf.io.FileContents;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Describe a .mrtf file or any array file.",
        description = "For a .mrtf file: what was chosen, the error, and where the bytes went."
                + " For any other: the arrays in it.",
        footer = {"  mrtf info cube.mrtf", "  mrtf info ocean.nc --json"})
final class InfoCommand extends Subcommand {
    @Parameters(
            paramLabel = "FILE",
            description = "A .mrtf file, an array file, a folder of frames, or - for standard input.")
    private Path input;

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Option(names = "--json", order = 91, description = "Print one JSON object.")
    private boolean json;

    @Override
    public void run(Terminal terminal) {
        if (reading.readsAsCompressed(input)) {
            try (MrtfDataset file = MrtfDataset.open(input)) {
                print(
                        terminal,
                        reading.options()
                                .variable()
                                .filter(name -> file.hasCatalogue())
                                .map(file::select)
                                .orElse(file));
            }
        } else {
            print(terminal, reading.describe(input));
        }
    }

    /** The primary array in full, if there is one, and then a line for each variable of a dataset. */
    private void print(Terminal terminal, MrtfDataset file) {
        DatasetSummary whole = file.summary();
        Map<String, @Nullable Object> fields = DatasetPrinter.fields(whole, Map.of());
        file.dataset()
                .primary()
                .ifPresent(primary -> whole.variable(primary.path()).ifPresent(summary -> {
                    StorageBreakdown storage = new StorageBreakdown(file.array(primary.path()), summary);
                    if (json) {
                        fields.putAll(storage.fields());
                        fields.putAll(JsonFields.metadata(summary.info()));
                    } else {
                        InfoPrinter.print(terminal, summary, storage, whole.edition());
                    }
                }));
        if (json) {
            terminal.println(JsonWriter.of(fields));
        } else if (file.hasCatalogue()) {
            file.dataset().primary().ifPresent(primary -> terminal.println(""));
            DatasetPrinter.print(terminal, whole);
        }
    }

    private void print(Terminal terminal, FileContents contents) {
        if (!json) {
            InfoPrinter.print(terminal, contents);
            return;
        }
        Map<String, @Nullable Object> arrays = new LinkedHashMap<>();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("file_type", contents.fileType());
        contents.arrays().forEach((name, array) -> {
            Map<String, @Nullable Object> described = JsonFields.of(array);
            described.putAll(JsonFields.metadata(array));
            arrays.put(name, described);
            if (contents.arrays().size() == 1) {
                fields.putAll(described);
            }
        });
        fields.put("arrays", arrays);
        fields.put("unreadable", contents.unreadable());
        terminal.println(JsonWriter.of(fields));
    }
}
