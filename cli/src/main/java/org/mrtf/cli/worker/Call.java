package org.mrtf.cli.worker;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;

/** The worker's side of one call. Any thread that works for the call may talk to the caller through it. */
final class Call implements Progress {
    private static final long NANOS_BETWEEN_REPORTS = TimeUnit.MILLISECONDS.toNanos(100);

    private final int number;
    private final MessagePipes pipes;
    private final AtomicLong lastReport = new AtomicLong(System.nanoTime());
    private volatile CompletableFuture<Message> reply = new CompletableFuture<>();
    private volatile boolean cancelled;

    Call(int number, MessagePipes pipes) {
        this.number = number;
        this.pipes = pipes;
    }

    /** Sends a message that needs no reply. */
    void tell(List<String> words, ByteBuffer payload) {
        requireWanted();
        pipes.send(new Message(number, words, payload));
    }

    void tell(String... words) {
        tell(List.of(words), ByteBuffer.allocate(0));
    }

    /** Sends a question and waits for the reply's payload. The caller answers one question at a time. */
    synchronized ByteBuffer ask(String... words) {
        reply = new CompletableFuture<>();
        tell(words);
        ByteBuffer payload = reply.join().payload();
        reply = new CompletableFuture<>();
        return payload;
    }

    /** Sends the last message, which a cancelled call has too. */
    void end(List<String> words) {
        pipes.send(new Message(number, words, ByteBuffer.allocate(0)));
    }

    void answer(Message message) {
        reply.complete(message);
    }

    /** Makes the work fail when it next reports progress or talks to the caller. */
    void cancel() {
        cancelled = true;
        reply.cancel(false);
    }

    @Override
    public void update(double fraction) {
        requireWanted();
        long last = lastReport.get();
        long now = System.nanoTime();
        if (now - last > NANOS_BETWEEN_REPORTS && lastReport.compareAndSet(last, now)) {
            tell("progress", Double.toString(fraction));
        }
    }

    private void requireWanted() {
        if (cancelled) {
            throw new CancellationException();
        }
    }

    /** Sizes or indices as one word. */
    static String word(long[] numbers) {
        return Arrays.stream(numbers).mapToObj(Long::toString).collect(Collectors.joining(","));
    }

    static String startOf(Region region) {
        return word(IntStream.range(0, region.shape().modes())
                .mapToLong(region::start)
                .toArray());
    }

    static long[] numbers(String word) {
        return word.isEmpty()
                ? new long[0]
                : Arrays.stream(word.split(",", -1)).mapToLong(Long::parseLong).toArray();
    }
}
