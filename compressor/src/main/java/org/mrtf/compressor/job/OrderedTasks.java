package org.mrtf.compressor.job;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.mrtf.api.internal.Parallel;

/**
 * Runs one task for each tile on several threads and hands the results over in the tiles' order. Only a few results
 * wait at any time, so memory does not grow with the number of tiles.
 */
public final class OrderedTasks<T> {
    private static final int WAITING_PER_WORKER = 4;

    private final int count;
    private final int window;
    private final Consumer<T> sink;
    private final Map<Integer, T> waiting = new HashMap<>();
    private int started;
    private int delivered;
    private boolean failed;

    private OrderedTasks(int count, int window, Consumer<T> sink) {
        this.count = count;
        this.window = window;
        this.sink = sink;
    }

    /** The sink is called by one thread at a time. Threads beyond {@code atOnce} help inside the running tasks. */
    public static <T> void run(int count, int atOnce, IntFunction<T> task, Consumer<T> sink) {
        int workers = Math.max(1, Math.min(Math.min(atOnce, count), Parallel.threads()));
        OrderedTasks<T> queue = new OrderedTasks<>(count, WAITING_PER_WORKER * workers, sink);
        Parallel.forEach(workers, worker -> queue.work(task));
    }

    /** Runs tasks that have no result. */
    public static void forEach(int count, int atOnce, IntConsumer task) {
        run(
                count,
                atOnce,
                number -> {
                    task.accept(number);
                    return number;
                },
                number -> {});
    }

    private void work(IntFunction<T> task) {
        try {
            for (int number = take(); number >= 0; number = take()) {
                deliver(number, task.apply(number));
            }
        } catch (RuntimeException | Error e) {
            stop();
            throw e;
        }
    }

    private synchronized int take() {
        try {
            while (!failed && started - delivered >= window) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
        return failed || started == count ? -1 : started++;
    }

    private synchronized void deliver(int number, T result) {
        waiting.put(number, result);
        for (T next = waiting.remove(delivered); next != null; next = waiting.remove(delivered)) {
            sink.accept(next);
            delivered++;
        }
        notifyAll();
    }

    private synchronized void stop() {
        failed = true;
        notifyAll();
    }
}
