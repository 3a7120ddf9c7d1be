package org.mrtf.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.Arrays;
import org.mrtf.cli.commands.CommandTable;
import org.mrtf.cli.commands.Subcommand;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Terminal;
import org.mrtf.linalg.Engine;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** The entry point: runs one command and turns its outcome into an exit status. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Terminal terminal = new Terminal(
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                errorsGoToATerminal());
        CommandTable command = CommandTable.invokedBy(args);
        if (command != null && command.computes()) {
            Engine.preload();
        }
        if (command != null && command.takesLong()) {
            Signals.endWithOneLine(terminal);
        }
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> System.exit(fail(terminal, thrown)));
        System.exit(run(terminal, args));
    }

    /** The shell launcher tests standard error. On Windows, Java can only tell whether there is a console at all. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean errorsGoToATerminal() {
        return File.separatorChar == '\\' ? System.console() != null : Boolean.getBoolean("mrtf.terminal");
    }

    /** Runs a command in this JVM. */
    static int run(Terminal terminal, String... args) {
        try {
            dispatch(terminal, args);
            terminal.flush();
            return 0;
        } catch (RuntimeException | Error thrown) {
            return fail(terminal, thrown);
        }
    }

    /** Runs a command in this JVM, and throws what makes it fail. */
    public static void dispatch(Terminal terminal, String... args) {
        CommandTable command = CommandTable.invokedBy(args);
        // Building the model of every command would double the start-up time of the one that runs.
        CommandLine line = command == null ? CommandTable.overview() : command.alone();
        ParseResult parsed = line.parseArgs(command == null ? args : Arrays.copyOfRange(args, 1, args.length));
        PrintWriter out = terminal.out();
        line.setOut(out).setErr(out);
        if (CommandLine.printHelpIfRequested(parsed)) {
            return;
        }
        if (!(line.getCommand() instanceof Subcommand subcommand)) {
            throw new UsageException("no command was given; run 'mrtf --help' for the list, or try 'mrtf demo'");
        }
        subcommand.run(terminal);
        if (command != null && command.computes()) {
            remarkOnSlowEngine(terminal);
        }
    }

    public static void remarkOnSlowEngine(Terminal terminal) {
        Engine.fallbackReason()
                .ifPresent(reason ->
                        terminal.remark("OpenBLAS did not load (" + reason + "), so the slower ojAlgo was used"));
    }

    static int fail(Terminal terminal, Throwable thrown) {
        Failure failure = Failure.of(thrown);
        terminal.fail(failure.message());
        if (System.getenv("MRTF_TRACE") != null) {
            terminal.trace(thrown);
        }
        return failure.status();
    }
}
