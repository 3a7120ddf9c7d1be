package org.mrtf.cli.commands;

import org.mrtf.cli.options.ThreadOptions;
import org.mrtf.cli.output.Terminal;
import picocli.CommandLine.Mixin;

/** A command whose work is spread over threads. */
abstract class ParallelCommand extends Subcommand {
    @Mixin
    private final ThreadOptions threads = new ThreadOptions();

    abstract void work(Terminal terminal);

    @Override
    public final void run(Terminal terminal) {
        threads.run(() -> work(terminal));
    }
}
