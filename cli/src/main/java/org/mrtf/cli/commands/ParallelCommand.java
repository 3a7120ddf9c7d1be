package org.mrtf.cli.commands;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Terminal;
import picocli.CommandLine.Option;

/** A command whose work is spread over threads. */
abstract class ParallelCommand extends Subcommand {
    private static final int MAX_THREADS = 4096;

    @Option(names = "--threads", paramLabel = "N", order = 98, description = "Use N threads (default: one per core).")
    private @Nullable Integer threads;

    abstract void work(Terminal terminal);

    @Override
    public final void run(Terminal terminal) {
        if (threads == null) {
            work(terminal);
            return;
        }
        UsageException.require(
                threads >= 1 && threads <= MAX_THREADS,
                "--threads " + threads + " is impossible; give from 1 to " + MAX_THREADS);
        // The libraries run their loops on the pool of their caller.
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            CompletableFuture.runAsync(() -> work(terminal), pool).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdown();
        }
    }
}
