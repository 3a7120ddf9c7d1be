package org.mrtf.cli.commands;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.cli.options.InputOptions;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.TargetOptions;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Terminal;
import org.mrtf.cli.report.HtmlReport;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Target;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show what compression does to an array, as one HTML page.",
        description =
                "Compresses IN to a few targets, and shows the one that is given, if any, slice by slice and level by"
                        + " level. For a .mrtf file it shows that file, beside its original if --against names one.",
        footer = {
            "  mrtf report cube.npy cube.html",
            "  mrtf report ocean.nc sst.html --var sst --rmse 0.1",
            "  mrtf report cube.mrtf cube.html --against cube.npy"
        })
final class ReportCommand extends ParallelCommand {
    @Parameters(index = "0", paramLabel = "IN", description = InputOptions.DESCRIPTION)
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT.html", description = "The page to write.")
    private Path output;

    @Option(names = "--against", paramLabel = "ORIGINAL", order = 10, description = "What a .mrtf file was made from.")
    private @Nullable Path against;

    @Option(names = "--mode", paramLabel = "J", order = 11, description = "The mode that the slider runs over.")
    private @Nullable Integer mode;

    @Mixin
    private final TargetOptions targets = new TargetOptions();

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Override
    void work(Terminal terminal) {
        UsageException.require(mode == null || mode >= 0, "--mode counts from 0");
        Optional<Target> target = UsageException.checking(targets::optional);
        OutputOptions.requireApart(input, OutputOptions.file(output));
        String variable = reading.options().variable().orElse(null);
        try (ArraySource source = reading.open(input, terminal)) {
            HtmlReport report =
                    new HtmlReport(String.valueOf(input.getFileName()), mode, output, destination.replaces());
            if (!(source instanceof MrtfFile file) || target.isPresent()) {
                if (against != null) {
                    throw new MrtfException("--against is for a .mrtf file without a target; leave it out");
                }
                terminal.runWithProgress(
                        "reporting", progress -> report.ofArray(source, target.orElse(null), progress));
            } else if (against == null) {
                terminal.runWithProgress("reporting", progress -> report.ofFile(file, input, variable, null, progress));
            } else {
                OutputOptions.requireApart(against, output);
                try (ArraySource original = reading.open(against, terminal)) {
                    terminal.runWithProgress(
                            "reporting", progress -> report.ofFile(file, input, variable, original, progress));
                }
            }
        }
    }
}
