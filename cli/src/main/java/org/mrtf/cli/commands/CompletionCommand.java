package org.mrtf.cli.commands;

import org.mrtf.cli.output.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        header = "Print the completion script for bash and zsh.",
        description = "Load it from your shell's start-up file.",
        footer = "  eval \"$(mrtf completion)\"")
final class CompletionCommand extends Subcommand {
    @Override
    public void run(Terminal terminal) {
        terminal.println(AutoComplete.bash("mrtf", CommandTable.overview()));
    }
}
