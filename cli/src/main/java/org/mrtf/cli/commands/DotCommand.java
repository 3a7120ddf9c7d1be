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
        header = "Print the inner product of two compressed arrays.",
        description = "It sums over the cells that are a gap in neither.",
        footer = "  mrtf dot a.mrtf b.mrtf")
final class DotCommand extends ParallelCommand {
    @Parameters(index = "0", paramLabel = "A", description = "A .mrtf file.")
    private Path first;

    @Parameters(index = "1", paramLabel = "B", description = "A .mrtf file of the same shape.")
    private Path second;

    @Mixin
    private final VariableOption variable = new VariableOption();

    @Override
    void work(Terminal terminal) {
        try (MrtfFile a = variable.open(first);
                MrtfFile b = variable.open(second)) {
            terminal.println(Formatting.exact(a.dot(b)));
        }
    }
}
