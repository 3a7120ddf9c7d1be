package org.mrtf.cli.commands;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.Terminal;
import org.mrtf.codec.Edition;
import org.mrtf.conformance.runner.ConformanceRunner;
import org.mrtf.conformance.runner.JavaImplementation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Test another implementation of the file format.",
        customSynopsis = "mrtf conformance [OPTIONS] -- COMMAND...",
        description = "Starts the command, sends it cases over its standard input and output,"
                + " and reports by requirement of the specification.",
        footer = {"  mrtf conformance -- python -m mrtf.conformance", "  mrtf conformance -- mrtf conformance --serve"})
final class ConformanceCommand extends Subcommand {
    @Parameters(paramLabel = "COMMAND", description = "The implementation's program and its arguments.")
    private List<String> command = new ArrayList<>();

    @Option(
            names = "--failures",
            paramLabel = "FILE",
            order = 1,
            description = "The cases that are known to fail. One that passes fails the run.")
    private @Nullable Path failures;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            order = 2,
            description = "The time for one case (default: 30).")
    private @Nullable Double timeout;

    @Option(
            names = "--edition",
            paramLabel = "1|2",
            order = 2,
            description = "The edition of the format to test against (default: 2).")
    private int edition = Edition.LATEST;

    @Option(names = "--serve", order = 3, description = "Answer a runner, as the Java implementation.")
    private boolean serve;

    @Override
    public void run(Terminal terminal) {
        UsageException.require(
                serve == command.isEmpty(), "give either a command after -- or --serve; see 'mrtf conformance --help'");
        UsageException.require(
                timeout == null || (timeout >= 0.001 && timeout <= 1e6),
                "--timeout " + timeout + " is impossible; give from 0.001 to 1000000 seconds");
        if (serve) {
            serve();
            return;
        }
        ConformanceRunner runner =
                UsageException.checking(() -> ConformanceRunner.of(command).withEdition(edition));
        if (failures != null) {
            runner = runner.withKnownFailures(failures);
        }
        if (timeout != null) {
            runner = runner.withTimeout(Duration.ofMillis(Math.round(1000 * timeout)));
        }
        boolean passed = runner.run(line -> {
            terminal.println(Formatting.withoutControls(line));
            terminal.flush();
        });
        if (!passed) {
            throw new MrtfException("the implementation does not conform; the report names what it breaks");
        }
    }

    private static void serve() {
        try {
            JavaImplementation.serve(System.in, System.out, BaseFormats.installed());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
