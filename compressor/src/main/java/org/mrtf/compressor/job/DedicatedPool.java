package org.mrtf.compressor.job;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Runs work in a fork-join pool of its own, which every parallel loop inside it then uses. */
public final class DedicatedPool {
    private DedicatedPool() {}

    public static <T> T run(int threads, Supplier<T> work) {
        ForkJoinPool pool = new ForkJoinPool(threads);
        // Unlike a fork-join task, this hands back the very exception, and never runs on the waiting thread.
        FutureTask<T> task = new FutureTask<>(work::get);
        try {
            pool.execute(task);
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }
}
