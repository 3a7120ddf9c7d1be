package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.api.Progress;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.VariableOption;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.io.CoreFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Write a compressed array's cores for another library.",
        description = "Writes the sum of the levels as one tensor of the base format, laid out as in TensorLy.",
        footer = "  mrtf export a.mrtf cores.npz")
final class ExportCommand extends ParallelCommand {
    @Parameters(index = "0", paramLabel = "IN.mrtf", description = "The compressed file.")
    private Path input;

    @Parameters(index = "1", paramLabel = "CORES.npz", description = "The file to write.")
    private Path output;

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Mixin
    private final VariableOption variable = new VariableOption();

    @Override
    void work(Terminal terminal) {
        OutputOptions.requireApart(input, OutputOptions.file(output));
        try (MrtfFile file = variable.open(input)) {
            CoreFiles.write(file.tensor().toBaseTensor(), output, destination.options(Progress.NONE));
        }
    }
}
