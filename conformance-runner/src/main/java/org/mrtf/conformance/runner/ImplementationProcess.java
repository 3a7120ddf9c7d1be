package org.mrtf.conformance.runner;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.mrtf.api.MrtfException;
import org.mrtf.spec.proto.Protocol.Request;
import org.mrtf.spec.proto.Protocol.Response;

/** A running implementation. Nothing that it does can block the caller for longer than the time allowed. */
final class ImplementationProcess implements AutoCloseable {
    private static final int GRACE_MILLIS = 1000;
    private static final int KEPT_ERROR_CHARS = 2000;

    private final Process process;
    private final Thread errorReader;
    private volatile String errorTail = "";

    /** The implementation did not answer, and must be started again. */
    static final class Breakdown extends Exception {
        private static final long serialVersionUID = 1L;

        final boolean hung;

        Breakdown(String message, boolean hung) {
            super(message);
            this.hung = hung;
        }
    }

    ImplementationProcess(List<String> command) {
        try {
            process = new ProcessBuilder(command).start();
        } catch (IOException e) {
            throw new MrtfException("cannot start " + command.get(0) + "; give a program that can be run", e);
        }
        errorReader = background(this::readErrors);
    }

    private static Thread background(Runnable task) {
        Thread thread = new Thread(task, "conformance pipe");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private void readErrors() {
        byte[] buffer = new byte[KEPT_ERROR_CHARS];
        String text = "";
        try (InputStream errors = process.getErrorStream()) {
            for (int read = errors.read(buffer); read >= 0; read = errors.read(buffer)) {
                text = text.substring(Math.max(0, text.length() - KEPT_ERROR_CHARS))
                        + new String(buffer, 0, read, StandardCharsets.UTF_8);
                errorTail = text;
            }
        } catch (IOException e) {
            // The process was ended, and what it said until then is kept.
        }
    }

    Response ask(Request request, Duration timeout) throws Breakdown, InterruptedException {
        byte[] asked = request.toByteArray();
        FutureTask<Optional<byte[]>> reply = new FutureTask<>(() -> Pipe.read(process.getInputStream()));
        background(reply);
        background(() -> send(asked));
        try {
            Optional<byte[]> answer = reply.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            if (answer.isEmpty()) {
                throw new Breakdown(death(), false);
            }
            if (Arrays.equals(answer.get(), asked)) {
                throw new Breakdown("echoed the request", false);
            }
            return Response.parseFrom(answer.get());
        } catch (TimeoutException e) {
            throw new Breakdown("did not answer within " + timeout.toMillis() / 1000.0 + " s", true);
        } catch (ExecutionException | IOException e) {
            throw new Breakdown("printed something that is not a response", false);
        }
    }

    private void send(byte[] request) {
        try {
            Pipe.write(process.getOutputStream(), request);
        } catch (IOException e) {
            // It has died or closed its input, which the lack of an answer shows.
        }
    }

    private String death() throws InterruptedException {
        if (!process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS)) {
            return "closed its output";
        }
        errorReader.join(GRACE_MILLIS);
        return "exited with status " + process.exitValue()
                + errorTail
                        .strip()
                        .lines()
                        .reduce((first, last) -> last)
                        .map(line -> " (" + line + ")")
                        .orElse("");
    }

    /** Ends its input, and lets it leave by itself. */
    void finish() throws InterruptedException {
        background(() -> {
            try {
                process.getOutputStream().close();
            } catch (IOException e) {
                // It has gone already.
            }
        });
        process.waitFor(GRACE_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        // Through the handle, since Process would also close streams that a blocked thread holds.
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}
