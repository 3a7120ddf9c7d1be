package org.mrtf.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.Arrays;
import org.mrtf.cli.commands.CommandTable;
import org.mrtf.cli.commands.Subcommand;
import org.mrtf.cli.options.CompressOptions;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.io.ReadOptions;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code compress} with its options, messages and exit statuses, for MRTF's own runners on clusters. */
@Command(
        header = "Compress an array to a target, on a cluster.",
        customSynopsis = "${COMMAND-NAME} IN OUT.mrtf TARGET [OPTIONS]",
        description = "The options are those of 'mrtf compress'. --memory is that of each executor.",
        footer = "  ${COMMAND-NAME} hdfs:///data/cube.npy hdfs:///data/cube.mrtf --error 0.01")
public final class ClusterCommand extends Subcommand {
    /** Does the work, once the arguments have been found sound. */
    public interface Runner {
        DatasetSummary compress(Compressor compressor, String input, ReadOptions options, String output);
    }

    @Parameters(index = "0", paramLabel = "IN", description = "An array file or a .mrtf file, as a path or a URI.")
    private String input = "";

    @Parameters(index = "1", paramLabel = "OUT.mrtf", description = "The file to write, as a path or a URI.")
    private String output = "";

    @Mixin
    private final CompressOptions options = new CompressOptions();

    private final Runner runner;

    private ClusterCommand(Runner runner) {
        this.runner = runner;
    }

    /** Runs a command line that starts with {@code compress}, and returns the exit status. */
    public static int execute(String program, Runner runner, String... args) {
        Terminal terminal =
                new Terminal(new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err), false);
        try {
            boolean named = CommandTable.invokedBy(args) == CommandTable.COMPRESS;
            UsageException.require(
                    named || Arrays.asList(args).contains("--help"),
                    "only 'compress' runs on a cluster; see '" + program + " compress --help'");
            ClusterCommand command = new ClusterCommand(runner);
            CommandLine line = CommandTable.configured(new CommandLine(command).setCommandName(program + " compress"))
                    .setOut(terminal.out());
            String[] own = named ? Arrays.copyOfRange(args, 1, args.length) : new String[] {"--help"};
            if (!CommandLine.printHelpIfRequested(line.parseArgs(own))) {
                command.run(terminal);
            }
            terminal.flush();
            return 0;
        } catch (RuntimeException | Error thrown) {
            return Main.fail(terminal, thrown);
        }
    }

    @Override
    public void run(Terminal terminal) {
        UsageException.require(
                !input.equals("-") && !output.equals("-"), "a cluster has no standard input or output; name files");
        Compressor compressor = options.compressor();
        DatasetSummary summary =
                runner.compress(compressor, input, options.reading().options(), output);
        summary.dataset().omissions().forEach(omission -> terminal.remark("warning: " + omission));
        options.summary().print(terminal, output, summary);
    }
}
