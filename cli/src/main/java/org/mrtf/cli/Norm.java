package org.mrtf.cli;

import java.nio.file.Path;
import org.mrtf.compressor.MrtfFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        header = "Print the Frobenius norm.",
        description = "It is that of the physical values before rounding, without the gaps.",
        footer = "  mrtf norm a.mrtf")
final class Norm extends ParallelCommand {
    @Parameters(paramLabel = "A", description = "A .mrtf file.")
    private Path input;

    @Override
    void work(Terminal terminal) {
        try (MrtfFile file = MrtfFile.open(input)) {
            terminal.println(Text.exact(file.norm()));
        }
    }
}
