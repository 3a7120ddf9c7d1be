package org.mrtf.cli;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The table of commands, in the order of the help. */
enum Commands {
    DEMO(Work.ALGEBRA),
    COMPRESS(Work.ALGEBRA),
    DECOMPRESS(Work.ALGEBRA),
    INFO(Work.BRIEF),
    VERIFY(Work.ALGEBRA),
    CONVERT(Work.LONG),
    ADD(Work.ALGEBRA),
    SUBTRACT(Work.ALGEBRA),
    MULTIPLY(Work.ALGEBRA),
    SCALE(Work.ALGEBRA),
    ROUND(Work.ALGEBRA),
    CONTRACT(Work.ALGEBRA),
    NORM(Work.ALGEBRA),
    DOT(Work.ALGEBRA),
    IMPORT(Work.ALGEBRA),
    EXPORT(Work.ALGEBRA),
    REPORT(Work.ALGEBRA),
    FORMATS(Work.BRIEF),
    CONFORMANCE(Work.ALGEBRA),
    COMPLETION(Work.BRIEF);

    private enum Work {
        BRIEF,
        LONG,
        ALGEBRA
    }

    private final Work work;

    Commands(Work work) {
        this.work = work;
    }

    /** The command that the first argument names, if any. */
    static @Nullable Commands invokedBy(String... args) {
        for (Commands command : values()) {
            if (args.length > 0 && command.word().equals(args[0])) {
                return command;
            }
        }
        return null;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the command uses linear algebra. */
    boolean computes() {
        return work == Work.ALGEBRA;
    }

    boolean takesLong() {
        return work != Work.BRIEF;
    }

    private Subcommand create() {
        return switch (this) {
            case DEMO -> new Demo();
            case COMPRESS -> new Compress();
            case DECOMPRESS -> new Decompress();
            case INFO -> new Info();
            case VERIFY -> new Verify();
            case CONVERT -> new Convert();
            case ADD -> new Arithmetic.Add();
            case SUBTRACT -> new Arithmetic.Subtract();
            case MULTIPLY -> new Arithmetic.Multiply();
            case SCALE -> new Arithmetic.Scale();
            case ROUND -> new Arithmetic.Round();
            case CONTRACT -> new Contract();
            case NORM -> new Norm();
            case DOT -> new Dot();
            case IMPORT -> new Import();
            case EXPORT -> new Export();
            case REPORT -> new Report();
            case FORMATS -> new Formats();
            case CONFORMANCE -> new Conformance();
            case COMPLETION -> new Completion();
        };
    }

    /** The parser of this command's own arguments. */
    CommandLine alone() {
        return configured(new CommandLine(create()).setCommandName("mrtf " + word()));
    }

    /** The parser that knows every command, for the list of them and for completion. */
    static CommandLine overview() {
        CommandLine line = new CommandLine(new Overview());
        for (Commands command : values()) {
            line.addSubcommand(command.word(), command.create());
        }
        return configured(line.addSubcommand(new CommandLine.HelpCommand()));
    }

    static CommandLine configured(CommandLine line) {
        return ValueConverter.registerAll(line)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    }

    @Command(
            name = "mrtf",
            header = "Compresses large arrays to a known error, and computes on them without expanding them.",
            synopsisSubcommandLabel = "COMMAND ...",
            versionProvider = Version.class,
            footerHeading = "%nExamples:%n",
            footer = {
                "  mrtf demo",
                "  mrtf compress cube.npy cube.mrtf --error 0.01",
                "  mrtf decompress cube.mrtf back.npy",
                "  mrtf compress --help"
            })
    @SuppressWarnings("UnusedVariable") // picocli reads the fields.
    private static final class Overview {
        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                description = "Show this help.")
        boolean help;

        @Option(
                names = {"-V", "--version"},
                versionHelp = true,
                description = "Show the version.")
        boolean version;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Version.class.getPackage().getImplementationVersion();
            return new String[] {"mrtf " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
