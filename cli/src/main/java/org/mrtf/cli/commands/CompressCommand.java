package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.cli.options.CompressOptions;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.DatasetSummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Compress an array or a whole dataset to a target.",
        customSynopsis = "mrtf compress IN OUT.mrtf TARGET [OPTIONS]",
        description = "Give one target. It is a promise, checked on the values that decompress will write."
                + " Options that are not given are planned.",
        footer = {
            "  mrtf compress cube.npy cube.mrtf --error 0.01",
            "  mrtf compress ocean.nc sst.mrtf --var sst --max-error 0.05",
            "  mrtf compress run.nc run.mrtf --nrmse 0.01 --for 'PSFC:max-error=5'",
            "  mrtf compress photo.png photo.mrtf --rank 60 --depth 6"
        })
final class CompressCommand extends ParallelCommand {
    @Parameters(
            index = "0",
            paramLabel = "IN",
            description = "An array file, a .mrtf file, a folder of frames, or - for standard input.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT.mrtf", description = "The file to write.")
    private Path output;

    @Mixin
    private final CompressOptions options = new CompressOptions();

    @Override
    void work(Terminal terminal) {
        Compressor compressor = options.compressor();
        Path file = OutputOptions.file(output);
        try (Dataset source = options.reading().openDataset(input, terminal)) {
            if (!options.reading().readsAsCompressed(input)) {
                OutputOptions.requireApart(input, file);
            }
            DatasetSummary summary = terminal.withProgress(
                    "compressing", progress -> compressor.withProgress(progress).compress(source, file));
            options.summary().print(terminal, file.toString(), summary);
        }
    }
}
