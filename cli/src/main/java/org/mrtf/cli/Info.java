package org.mrtf.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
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
final class Info extends Subcommand {
    @Parameters(
            paramLabel = "FILE",
            description = "A .mrtf file, an array file, a folder of frames, or - for standard input.")
    private Path input;

    @Mixin
    private final ArrayInput reading = new ArrayInput();

    @Option(names = "--json", order = 91, description = "Print one JSON object.")
    private boolean json;

    @Override
    void run(Terminal terminal) {
        if (reading.readsAsCompressed(input)) {
            try (MrtfFile file = MrtfFile.open(input)) {
                Summary summary = file.summary();
                print(terminal, summary, new Storage(file, summary));
            }
        } else {
            print(terminal, reading.describe(input));
        }
    }

    private void print(Terminal terminal, Summary summary, Storage storage) {
        if (json) {
            Map<String, @Nullable Object> fields = SummaryFields.of(summary);
            fields.putAll(storage.fields());
            fields.putAll(SummaryFields.metadata(summary.info()));
            terminal.println(Json.of(fields));
        } else {
            Description.print(terminal, summary, storage);
        }
    }

    private void print(Terminal terminal, FileContents contents) {
        if (!json) {
            Description.print(terminal, contents);
            return;
        }
        Map<String, @Nullable Object> arrays = new LinkedHashMap<>();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("file_type", contents.fileType());
        contents.arrays().forEach((name, array) -> {
            Map<String, @Nullable Object> described = SummaryFields.of(array);
            described.putAll(SummaryFields.metadata(array));
            arrays.put(name, described);
            if (contents.arrays().size() == 1) {
                fields.putAll(described);
            }
        });
        fields.put("arrays", arrays);
        fields.put("unreadable", contents.unreadable());
        terminal.println(Json.of(fields));
    }
}
