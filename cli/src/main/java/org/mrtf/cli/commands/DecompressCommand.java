package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.ViewOptions;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.View;
import org.mrtf.io.ArrayFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Restore an array, or a part of it.",
        description = "Only the tiles and levels that are needed are read.",
        footer = {
            "  mrtf decompress cube.mrtf back.npy",
            "  mrtf decompress cube.mrtf slice.tif --region 0:100,:,-1",
            "  mrtf decompress cube.mrtf small.npy --preview 8"
        })
final class DecompressCommand extends ParallelCommand {
    @Parameters(index = "0", paramLabel = "IN.mrtf", description = "The compressed file.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The file to write, in the type that its name ends in.")
    private Path output;

    @Mixin
    private final ViewOptions selection = new ViewOptions();

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Override
    void work(Terminal terminal) {
        selection.check();
        OutputOptions.requireApart(input, output);
        OutputOptions.requireArrayName(output);
        try (MrtfFile file = MrtfFile.open(input)) {
            View view = selection.applyTo(file.view());
            terminal.runWithProgress(
                    "decompressing", progress -> ArrayFiles.write(view, output, destination.options(progress)));
        }
    }
}
