package org.mrtf.cli.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;

/** Sends results to standard output, and messages and progress to standard error. */
public final class Terminal {
    private final OutputStream results;
    private final PrintWriter messages;
    private final boolean interactive;
    private final Progress listener;
    // Results leave in one write, so that a reader such as head may close the pipe after the first line.
    private final StringWriter pending = new StringWriter();
    private final List<String> remarks = new ArrayList<>();
    private boolean failed;
    private int statusLength;

    public Terminal(OutputStream results, OutputStream messages, boolean interactive) {
        this(results, messages, interactive, Progress.NONE);
    }

    /** The terminal of a caller that is a program, and hears of progress through a listener. */
    public Terminal(OutputStream results, OutputStream messages, Progress listener) {
        this(results, messages, false, listener);
    }

    private Terminal(OutputStream results, OutputStream messages, boolean interactive, Progress listener) {
        this.listener = listener;
        this.results = results;
        this.messages = new PrintWriter(messages, true, StandardCharsets.UTF_8);
        this.interactive = interactive;
    }

    public PrintWriter out() {
        return new PrintWriter(pending);
    }

    public void println(String line) {
        pending.append(line).append(System.lineSeparator());
    }

    public synchronized void flush() {
        byte[] bytes = pending.toString().getBytes(StandardCharsets.UTF_8);
        pending.getBuffer().setLength(0);
        status("");
        try {
            results.write(bytes);
        } catch (IOException e) {
            throw new MrtfException(
                    "cannot write to standard output (" + e.getMessage() + "); check the pipe or file behind it", e);
        }
        remarks.forEach(this::notice);
        remarks.clear();
    }

    /** Keeps a message for the end of a command that succeeds, since a failure is one line. */
    public synchronized void remark(String message) {
        remarks.add(message);
    }

    private void notice(String message) {
        status("");
        messages.println("mrtf: " + Formatting.oneLine(message));
    }

    /** Reports the first failure only, since any later one follows from it. */
    public synchronized void fail(String message) {
        if (!failed) {
            notice(message);
            failed = true;
        }
    }

    public void trace(Throwable thrown) {
        thrown.printStackTrace(messages);
    }

    /** Replaces the line of progress, which no message may share. */
    public synchronized void status(String line) {
        if (!failed && statusLength + line.length() > 0) {
            messages.print("\r" + line + " ".repeat(Math.max(0, statusLength - line.length())) + "\r");
            messages.flush();
            statusLength = line.length();
        }
    }

    /** Does long work, under a progress bar if standard error is a terminal. */
    public <T> T withProgress(String task, Function<Progress, T> work) {
        if (!interactive) {
            return work.apply(listener);
        }
        try (ProgressLine line = new ProgressLine(this, task)) {
            return work.apply(line);
        }
    }

    public void runWithProgress(String task, Consumer<Progress> work) {
        withProgress(task, progress -> {
            work.accept(progress);
            return true;
        });
    }
}
