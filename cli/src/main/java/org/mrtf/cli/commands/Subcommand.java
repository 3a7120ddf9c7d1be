package org.mrtf.cli.commands;

import org.mrtf.cli.output.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One command. picocli fills its fields before it runs, and it fails by throwing. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        descriptionHeading = "%n",
        parameterListHeading = "%n")
public abstract class Subcommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = 99,
            description = "Show this help.")
    boolean help;

    public abstract void run(Terminal terminal);
}
