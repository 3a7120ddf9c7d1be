package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.cli.options.VariableOption;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.MrtfFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the Frobenius norm.",
        description = "It is that of the physical values before rounding, without the gaps.",
        footer = "  mrtf norm a.mrtf")
final class NormCommand extends ParallelCommand {
    @Parameters(paramLabel = "A", description = "A .mrtf file.")
    private Path input;

    @Mixin
    private final VariableOption variable = new VariableOption();

    @Override
    void work(Terminal terminal) {
        try (MrtfFile file = variable.open(input)) {
            terminal.println(Formatting.exact(file.norm()));
        }
    }
}
