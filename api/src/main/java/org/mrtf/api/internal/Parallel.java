package org.mrtf.api.internal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Parallel loops on the caller's fork-join pool, or else the common one. Work is cut in the same way for any number of
 * threads, so results do not depend on it. A waiting caller never takes on unrelated work, so loops may nest.
 */
public final class Parallel {
    /** A number of values that is worth a task and still fits the cache. */
    public static final int GRAIN = 1 << 15;

    /** The body of a loop over the indices {@code from} to {@code to - 1}. */
    public interface RangeTask {
        void run(int from, int to);
    }

    private Parallel() {}

    /** The number of threads that a loop started here may use. */
    public static int threads() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool == null || pool == ForkJoinPool.commonPool()
                ? Math.min(
                        ForkJoinPool.getCommonPoolParallelism() + 1,
                        Runtime.getRuntime().availableProcessors())
                : pool.getParallelism();
    }

    public static void forRanges(int count, int grain, RangeTask task) {
        forEach(
                (int) (((long) count + grain - 1) / grain),
                i -> task.run(i * grain, (int) Math.min(count, (i + 1L) * grain)));
    }

    /** Runs a task for every index below {@code count}, and throws the first failure once none is running. */
    public static void forEach(int count, IntConsumer task) {
        int helpers = count < 2 ? 0 : Math.min(threads(), count) - 1;
        if (helpers == 0) {
            for (int i = 0; i < count; i++) {
                task.accept(i);
            }
            return;
        }
        Loop loop = new Loop(count, task);
        for (int i = 0; i < helpers; i++) {
            var unused = ForkJoinTask.adapt(loop).fork();
        }
        loop.run();
        loop.finish();
    }

    private static final class Loop implements Runnable {
        private final int count;
        private final AtomicInteger next = new AtomicInteger();
        private final CountDownLatch unfinished;
        // Dropped at the end: a helper may sit in a busy pool's queue for long, and must not pin the task's arrays.
        private volatile @Nullable IntConsumer task;
        private volatile @Nullable Throwable failure;

        Loop(int count, IntConsumer task) {
            this.count = count;
            this.task = task;
            this.unfinished = new CountDownLatch(count);
        }

        @Override
        public void run() {
            IntConsumer body = task;
            for (int i = next.getAndIncrement(); body != null && i < count; i = next.getAndIncrement()) {
                try {
                    if (failure == null) {
                        body.accept(i);
                    }
                } catch (RuntimeException | Error e) {
                    failure = e;
                } finally {
                    unfinished.countDown();
                }
            }
        }

        void finish() {
            boolean interrupted = false;
            while (unfinished.getCount() > 0) {
                try {
                    unfinished.await();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            task = null;
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            Throwable thrown = failure;
            if (thrown instanceof RuntimeException e) {
                throw e;
            }
            if (thrown instanceof Error e) {
                throw e;
            }
        }
    }
}
