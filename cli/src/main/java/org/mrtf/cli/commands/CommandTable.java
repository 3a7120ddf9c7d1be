package org.mrtf.cli.commands;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.cli.options.ValueConverter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The table of commands, in the order of the help. */
public enum CommandTable {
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
    MEAN(Work.ALGEBRA),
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

    CommandTable(Work work) {
        this.work = work;
    }

    /** The command that the first argument names, if any. */
    public static @Nullable CommandTable invokedBy(String... args) {
        for (CommandTable command : values()) {
            if (args.length > 0 && command.word().equals(args[0])) {
                return command;
            }
        }
        return null;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the command uses linear algebra. */
    public boolean computes() {
        return work == Work.ALGEBRA;
    }

    public boolean takesLong() {
        return work != Work.BRIEF;
    }

    private Subcommand create() {
        return switch (this) {
            case DEMO -> new DemoCommand();
            case COMPRESS -> new CompressCommand();
            case DECOMPRESS -> new DecompressCommand();
            case INFO -> new InfoCommand();
            case VERIFY -> new VerifyCommand();
            case CONVERT -> new ConvertCommand();
            case ADD -> new ArithmeticCommands.Add();
            case SUBTRACT -> new ArithmeticCommands.Subtract();
            case MULTIPLY -> new ArithmeticCommands.Multiply();
            case SCALE -> new ArithmeticCommands.Scale();
            case ROUND -> new ArithmeticCommands.Round();
            case MEAN -> new MeanCommand();
            case CONTRACT -> new ContractCommand();
            case NORM -> new NormCommand();
            case DOT -> new DotCommand();
            case IMPORT -> new ImportCommand();
            case EXPORT -> new ExportCommand();
            case REPORT -> new ReportCommand();
            case FORMATS -> new FormatsCommand();
            case CONFORMANCE -> new ConformanceCommand();
            case COMPLETION -> new CompletionCommand();
        };
    }

    /** The parser of this command's own arguments. */
    public CommandLine alone() {
        return configured(new CommandLine(create()).setCommandName("mrtf " + word()));
    }

    /** The parser that knows every command, for the list of them and for completion. */
    public static CommandLine overview() {
        CommandLine line = new CommandLine(new Overview());
        for (CommandTable command : values()) {
            line.addSubcommand(command.word(), command.create());
        }
        return configured(line.addSubcommand(new CommandLine.HelpCommand()));
    }

    public static CommandLine configured(CommandLine line) {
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
