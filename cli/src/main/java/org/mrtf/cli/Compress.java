package org.mrtf.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.SolverKind;
import org.mrtf.compressor.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Compress an array to a target.",
        customSynopsis = "mrtf compress IN OUT.mrtf TARGET [OPTIONS]",
        description = "Give one target. It is a promise, checked on the values that decompress will write."
                + " Options that are not given are planned.",
        footer = {
            "  mrtf compress cube.npy cube.mrtf --error 0.01",
            "  mrtf compress ocean.nc sst.mrtf --var sst --max-error 0.05",
            "  mrtf compress photo.png photo.mrtf --rank 60 --depth 6"
        })
final class Compress extends ParallelCommand {
    @Parameters(
            index = "0",
            paramLabel = "IN",
            description = "An array file, a .mrtf file, a folder of frames, or - for standard input.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT.mrtf", description = "The file to write.")
    private Path output;

    @Mixin
    private final TargetOptions targets = new TargetOptions();

    @Option(
            names = "--minimize",
            paramLabel = "bytes|numbers",
            order = 10,
            description = "The file's size (default), or the stored numbers, which are what arithmetic costs.")
    private Cost cost = Cost.BYTES;

    @Option(names = "--format", paramLabel = "ID", order = 11, description = "The base format; see 'mrtf formats'.")
    private @Nullable String format;

    @Option(names = "--depth", paramLabel = "L", order = 12, description = "The number of levels below the finest.")
    private @Nullable Integer depth;

    @Option(
            names = "--batch",
            paramLabel = "B[,B...]",
            order = 13,
            description = "How much finer each level is than the last, in all modes or in each.")
    private @Nullable String batch;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            order = 14,
            description = "fast (default), alternating or levelwise.")
    private @Nullable SolverKind solver;

    @Option(names = "--sweeps", paramLabel = "M", order = 15, description = "The sweeps (default: while they pay).")
    private @Nullable Integer sweeps;

    @Option(names = "--encoding", paramLabel = "NAME", order = 16, description = "quantized, f32 or f64.")
    private @Nullable Encoding encoding;

    @Option(names = "--tile", paramLabel = "N,N,...", order = 17, description = "The size of independent tiles.")
    private @Nullable String tile;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            order = 18,
            description = "The working memory, such as 512M. A larger array is tiled and streamed.")
    private @Nullable String memory;

    @Mixin
    private final ArrayInput reading = new ArrayInput();

    @Mixin
    private final Destination destination = new Destination();

    @Mixin
    private final Outcome outcome = new Outcome();

    @Override
    void work(Terminal terminal) {
        if (format != null) {
            BaseFormats formats = BaseFormats.installed();
            String id = format;
            var unused = UsageException.checking(() -> formats.get(id));
        }
        Compressor compressor = UsageException.checking(this::compressor);
        Path file = Destination.file(output);
        try (ArraySource source = reading.open(input, terminal)) {
            if (!(source instanceof MrtfFile)) {
                Destination.requireApart(input, file);
            }
            Summary summary = terminal.withProgress(
                    "compressing", progress -> compressor.withProgress(progress).compress(source, file));
            outcome.print(terminal, file, summary);
        }
    }

    private Compressor compressor() {
        Compressor compressor = Compressor.to(targets.target()).minimizing(cost).replacing(destination.replaces());
        if (format != null) {
            compressor = compressor.withFormat(format);
        }
        if (depth != null) {
            compressor = compressor.withDepth(depth);
        }
        if (batch != null) {
            compressor = compressor.withBatch(Arguments.factors("--batch", batch));
        }
        if (solver != null) {
            compressor = compressor.withSolver(solver);
        }
        if (sweeps != null) {
            compressor = compressor.withSweeps(sweeps);
        }
        if (encoding != null) {
            compressor = compressor.withEncoding(encoding);
        }
        if (tile != null) {
            compressor = compressor.withTile(Arguments.sizes("--tile", tile));
        }
        return memory == null ? compressor : compressor.withMemory(Arguments.bytes("--memory", memory));
    }
}
