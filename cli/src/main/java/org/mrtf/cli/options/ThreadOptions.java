package org.mrtf.cli.options;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --threads}. */
public final class ThreadOptions {
    private static final int MAX_THREADS = 4096;

    @Option(names = "--threads", paramLabel = "N", order = 98, description = "Use N threads (default: one per core).")
    private @Nullable Integer threads;

    /** Does the work on the given number of threads, and waits for it. */
    public void run(Runnable work) {
        if (threads == null) {
            work.run();
            return;
        }
        UsageException.require(
                threads >= 1 && threads <= MAX_THREADS,
                "--threads " + threads + " is impossible; give from 1 to " + MAX_THREADS);
        // The libraries run their loops on the pool of their caller.
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            CompletableFuture.runAsync(work, pool).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            pool.shutdown();
        }
    }
}
