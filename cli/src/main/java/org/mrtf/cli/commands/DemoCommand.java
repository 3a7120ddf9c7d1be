package org.mrtf.cli.commands;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.internal.OutputFile;
import org.mrtf.cli.options.EditionOption;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.Terminal;
import org.mrtf.cli.output.TextTable;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Summary;
import org.mrtf.compressor.Target;
import org.mrtf.io.ArrayFiles;
import org.mrtf.multires.ExtKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Compress a generated sample, and compare with the plain format.",
        description = "Shows the error of a multiresolution tensor beside that of its base format at equal storage.",
        footer = {"  mrtf demo", "  mrtf demo playground"})
final class DemoCommand extends ParallelCommand {
    private static final int SIDE = 128;
    // Given, not planned, to be quick. The plain tensor gets the larger storage, by a hundredth.
    private static final Target LEVEL_RANKS = Target.rank(8, 10, 6, 3, 2);
    private static final Target PLAIN_RANK = Target.rank(6);
    private static final String SAMPLE = "sample.npy";
    private static final String PLAIN = "plain.mrtf";
    private static final String LEVELS = "levels.mrtf";
    private static final String SMALLEST = "sample.mrtf";
    private static final List<String> FILES = List.of(SAMPLE, PLAIN, LEVELS, SMALLEST);

    @Parameters(paramLabel = "DIR", arity = "0..1", description = "Where to leave the files (default: nowhere).")
    private @Nullable Path folder;

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Mixin
    private final EditionOption edition = new EditionOption();

    @Override
    void work(Terminal terminal) {
        var unused = edition.value();
        try {
            if (folder == null) {
                Path scratch = Files.createTempDirectory("mrtf-demo");
                // In reverse order of these calls, also after Ctrl-C.
                scratch.toFile().deleteOnExit();
                FILES.forEach(name -> scratch.resolve(name).toFile().deleteOnExit());
                compare(terminal, scratch);
                terminal.println("To keep these files and try other commands on them, run: mrtf demo DIR");
            } else {
                if (Files.exists(folder) && !Files.isDirectory(folder)) {
                    throw new MrtfException(folder + " is a file; name a folder");
                }
                compare(terminal, Files.createDirectories(folder));
                terminal.println("Next, try: mrtf info " + folder.resolve(SMALLEST));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void compare(Terminal terminal, Path into) {
        FILES.forEach(name ->
                OutputFile.create(into.resolve(name), destination.replaces()).close());
        ArraySource sample = ArraySource.of(DemoSample.of(SIDE));
        ArrayFiles.write(sample, into.resolve(SAMPLE), destination.options(Progress.NONE));

        Summary levels =
                compress(terminal, Compressor.to(LEVEL_RANKS).withExt(ExtKind.AUTO), sample, into.resolve(LEVELS));
        Summary plain = compress(terminal, Compressor.to(PLAIN_RANK).withDepth(0), sample, into.resolve(PLAIN));
        Summary smallest =
                compress(terminal, Compressor.to(Target.error(error(levels))), sample, into.resolve(SMALLEST));

        terminal.println(SAMPLE + " is " + sample.info() + " with structure at every scale, "
                + Formatting.size((double) sample.info().shape().count()
                        * sample.info().type().bytes()) + ".");
        TextTable table = new TextTable()
                .row()
                .row("file", "holds", "depth", "error", "bytes", "ratio")
                .alignRight(2, 5);
        row(table, PLAIN, "plain " + plain.format(), plain);
        row(table, LEVELS, "multiresolution " + levels.format(), levels);
        row(table, SMALLEST, "the fewest bytes (the default)", smallest);
        table.row().print(terminal);
        terminal.println("At equal storage the plain format has "
                + Formatting.significant(error(plain) / error(levels), 2)
                + " times the error. At equal error, the default makes the file "
                + Formatting.significant((double) levels.bytes() / smallest.bytes(), 2) + " times smaller again.");
    }

    private Summary compress(Terminal terminal, Compressor compressor, ArraySource sample, Path file) {
        return terminal.withProgress(
                file.getFileName().toString(),
                progress -> compressor
                        .replacing(destination.replaces())
                        .withEdition(edition.value())
                        .withProgress(progress)
                        .compress(sample, file));
    }

    private static void row(TextTable table, String file, String holds, Summary summary) {
        table.row(
                file,
                holds,
                summary.depth(),
                Formatting.brief(error(summary)),
                summary.bytes(),
                Formatting.brief(summary.ratio()));
    }

    private static double error(Summary summary) {
        return summary.accuracy().orElseThrow().error();
    }
}
