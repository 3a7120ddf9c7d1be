package org.mrtf.spark;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.compressor.job.DedicatedPool;

/** Keeps MRTF's work within what Spark gives a task: its cores, its lifetime and its executor's memory. */
final class TaskResources {
    private static final Object MEMORY = new Object();
    private static int tilesInWork;

    private TaskResources() {}

    static ArraySource closeAtEnd(ArraySource array) {
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> array.close());
        return array;
    }

    /** A listener that cancels the work, on any thread, once Spark has given up the task. */
    static Progress untilKilled() {
        TaskContext task = TaskContext.get();
        return fraction -> {
            if (task.isInterrupted()) {
                throw new CancellationException("interrupted");
            }
        };
    }

    /** Runs work on the task's own number of cores, where its loops would otherwise take all of the machine's. */
    static <T> T compute(Supplier<T> work) {
        untilKilled().report(0);
        try {
            return DedicatedPool.run(TaskContext.get().cpus(), work);
        } catch (OutOfMemoryError e) {
            // With the error as its cause, Spark would end the executor and lose this advice.
            throw new MrtfException("an executor ran out of memory; raise spark.executor.memory, or use smaller tiles");
        }
    }

    /** As {@link #compute}, once fewer than the given number of tiles are in work in this JVM. */
    static <T> T computeTile(int tilesAtOnce, Supplier<T> work) {
        synchronized (MEMORY) {
            try {
                while (tilesInWork >= tilesAtOnce) {
                    MEMORY.wait();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("interrupted");
            }
            tilesInWork++;
        }
        try {
            return compute(work);
        } finally {
            synchronized (MEMORY) {
                tilesInWork--;
                MEMORY.notifyAll();
            }
        }
    }
}
