package org.mrtf.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        header = "Print the completion script for bash and zsh.",
        description = "Load it from your shell's start-up file.",
        footer = "  eval \"$(mrtf completion)\"")
final class Completion extends Subcommand {
    @Override
    void run(Terminal terminal) {
        terminal.println(AutoComplete.bash("mrtf", Commands.overview()));
    }
}
