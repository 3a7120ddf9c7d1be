package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.VariableOption;
import org.mrtf.cli.options.ViewOptions;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.MrtfDataset;
import org.mrtf.io.DatasetFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Restore an array or a dataset, or a part of it.",
        description = "Only the tiles and levels that are needed are read.",
        footer = {
            "  mrtf decompress cube.mrtf back.npy",
            "  mrtf decompress cube.mrtf slice.tif --region 0:100,:,-1",
            "  mrtf decompress cube.mrtf small.npy --preview 8",
            "  mrtf decompress run.mrtf t.nc --var T --region 0,:,:,:"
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

    @Mixin
    private final VariableOption variable = new VariableOption();

    @Override
    void work(Terminal terminal) {
        selection.check();
        OutputOptions.requireApart(input, output);
        OutputOptions.requireArrayName(output);
        try (MrtfDataset file = MrtfDataset.open(input)) {
            Dataset wanted = wanted(file, terminal);
            terminal.withProgress(
                            "decompressing",
                            progress -> DatasetFiles.write(wanted, output, destination.options(progress)))
                    .ifPresent(terminal::remark);
        }
    }

    private Dataset wanted(MrtfDataset file, Terminal terminal) {
        Dataset whole = file.dataset();
        if (selection.isWhole()) {
            return variable.name().map(whole::select).orElse(whole);
        }
        Dataset part =
                file.view(variable.name().orElseGet(() -> whole.requirePrimary().path()), selection::applyTo);
        if (variable.name().isEmpty()
                && part.variables().size() < whole.variables().size()) {
            terminal.remark("left behind: the variables that do not describe '"
                    + part.requirePrimary().path() + "'");
        }
        return part;
    }
}
