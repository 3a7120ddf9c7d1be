package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mrtf.cli.options.OptionValues;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.View;
import org.mrtf.io.ArrayFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Restore an array, or a part of it.",
        description = "Only the tiles and levels that are needed are read.",
        footer = {
            "  mrtf decompress cube.mrtf back.npy",
            "  mrtf decompress cube.mrtf slice.tif --region 0:100,:,-1",
            "  mrtf decompress cube.mrtf preview.npy --downsample 4"
        })
final class DecompressCommand extends ParallelCommand {
    @Parameters(index = "0", paramLabel = "IN.mrtf", description = "The compressed file.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The file to write, in the type that its name ends in.")
    private Path output;

    @Option(names = "--region", paramLabel = "SLICES", order = 1, description = "NumPy slices, such as 0:10,:,5.")
    private @Nullable String region;

    @Option(
            names = "--downsample",
            paramLabel = "F[,F...]",
            order = 2,
            description = "Means of blocks of this length, in all modes or in each.")
    private @Nullable String downsample;

    @Option(names = "--up-to-level", paramLabel = "K", order = 3, description = "Only levels 0 (the coarsest) to K.")
    private @Nullable Integer lastLevel;

    @Option(
            names = "--dtype",
            paramLabel = "float64",
            order = 4,
            description = "Physical values, before they are rounded to the source's type.")
    private @Nullable Precision precision;

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    enum Precision {
        FLOAT64
    }

    @Override
    void work(Terminal terminal) {
        int[] factors = downsample == null ? new int[0] : OptionValues.factors("--downsample", downsample);
        UsageException.require(
                lastLevel == null || lastLevel >= 0, "--up-to-level " + lastLevel + " is impossible; give 0 or more");
        OutputOptions.requireApart(input, output);
        OutputOptions.requireArrayName(output);
        try (MrtfFile file = MrtfFile.open(input)) {
            View view = view(file.view(), factors);
            terminal.runWithProgress(
                    "decompressing", progress -> ArrayFiles.write(view, output, destination.options(progress)));
        }
    }

    private View view(View whole, int[] factors) {
        try {
            View view = region == null ? whole : whole.select(region);
            view = factors.length == 0 ? view : view.downsample(factors);
            view = lastLevel == null ? view : view.upToLevel(lastLevel);
            return precision == null ? view : view.asFloat64();
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }
}
