package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.cli.options.InputOptions;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.output.Terminal;
import org.mrtf.io.DatasetFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Convert an array or a dataset from one file type to another.",
        description = "A type that can record packing and a fill value gets the stored values."
                + " Any other gets physical values, with fill values as NaN.",
        footer = {
            "  mrtf convert ocean.nc sst.npy --var sst",
            "  mrtf convert scan.raw scan.nii --shape 100,512,512 --type int16"
        })
final class ConvertCommand extends ParallelCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The file to write, in the type that its name ends in.")
    private Path output;

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Override
    void work(Terminal terminal) {
        OutputOptions.requireArrayName(output);
        OutputOptions.requireApart(input, output);
        try (Dataset dataset = reading.openDataset(input, terminal)) {
            terminal.withProgress(
                            "converting",
                            progress -> DatasetFiles.write(dataset, output, destination.options(progress)))
                    .ifPresent(terminal::remark);
        }
    }
}
