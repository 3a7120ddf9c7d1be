package org.mrtf.cli.worker;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.mrtf.api.MrtfException;
import org.mrtf.cli.Failure;
import org.mrtf.cli.Main;
import org.mrtf.cli.commands.CommandTable;
import org.mrtf.cli.output.Formatting;
import org.mrtf.cli.output.Terminal;
import org.mrtf.codec.CodecException;
import org.mrtf.linalg.Engine;
import picocli.CommandLine.ParameterException;

/**
 * Serves calls that arrive on standard input, each on its own thread, and ends when that input does. It first prints
 * {@link #GREETING}; all else is {@linkplain MessagePipes messages}. The caller numbers its calls and starts each with
 * one of these:
 *
 * <pre>
 * command ARGUMENT...                  runs a command on files
 * check OPTION...                      checks the options of compress
 * compress DESTINATION OPTION...       compresses a {@link CallerArray}, or a dataset whose catalogue is the payload
 * read KEY SIZE REGION OPTION...       reads one of the {@link CallerFiles}, whose first bytes are the payload
 * </pre>
 *
 * <p>The worker may then tell ({@code progress}, {@code write}, {@code array}, {@code block}) or ask ({@code describe}, {@code region},
 * {@code bytes}), and the caller may {@code reply} or {@code cancel}. The last message is {@code done OUTPUT REMARKS} or
 * {@code failed KIND LINE TRACE}. This is private to the Python package, whose other half is {@code mrtf/_engine}.
 */
public final class Worker {
    /** The number changes with the messages, so that the two packages can tell when they do not match. */
    private static final String GREETING = "mrtf worker 1\n";

    private static final int IDLE_SECONDS = 20;

    private final MessagePipes pipes;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<Integer, Call> calls = new ConcurrentHashMap<>();
    private final AtomicInteger idleSeconds = new AtomicInteger();
    private final CallerFiles files = new CallerFiles();
    private final OptionParser<CompressRequest> compress =
            new OptionParser<>(CommandTable.COMPRESS, CompressRequest::new);
    private final OptionParser<ReadRequest> read = new OptionParser<>(CommandTable.DECOMPRESS, ReadRequest::new);

    private Worker(MessagePipes pipes) {
        this.pipes = pipes;
    }

    public static void main(String[] args) throws IOException {
        // A plug-in that prints must not break the messages.
        System.setOut(System.err);
        // A call that could not be answered would leave its caller waiting for good.
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> {
            System.err.println(Failure.of(thrown).message());
            System.exit(1);
        });
        Engine.preload();
        FileOutputStream out = new FileOutputStream(FileDescriptor.out);
        out.write(GREETING.getBytes(StandardCharsets.UTF_8));
        try {
            new Worker(new MessagePipes(new FileInputStream(FileDescriptor.in).getChannel(), out.getChannel())).serve();
        } catch (EOFException callerHasEnded) {
            // Shutdown hooks remove the temporary files.
            System.exit(0);
        }
    }

    private void serve() throws IOException {
        var unused = Executors.newSingleThreadScheduledExecutor()
                .scheduleWithFixedDelay(this::freeMemoryIfIdle, 1, 1, TimeUnit.SECONDS);
        while (true) {
            route(pipes.receive());
        }
    }

    private void route(Message message) {
        idleSeconds.set(0);
        Call running = calls.get(message.call());
        switch (message.kind()) {
            case "reply", "cancel" -> {
                // A cancellation may cross the end of its call.
                if (running != null && message.kind().equals("reply")) {
                    running.answer(message);
                } else if (running != null) {
                    running.cancel();
                }
            }
            default -> {
                Call call = new Call(message.call(), pipes);
                calls.put(message.call(), call);
                threads.execute(() -> {
                    List<String> outcome = outcome(call, message);
                    calls.remove(message.call());
                    call.end(outcome);
                });
            }
        }
    }

    private List<String> outcome(Call call, Message request) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        ByteArrayOutputStream remarks = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(output, remarks, call);
        try {
            perform(call, request, terminal);
            terminal.flush();
            return List.of("done", output.toString(StandardCharsets.UTF_8), remarks.toString(StandardCharsets.UTF_8));
        } catch (RuntimeException | Error thrown) {
            if (System.getenv("MRTF_TRACE") != null) {
                terminal.trace(thrown);
            }
            String line = Formatting.oneLine(Failure.of(thrown).message());
            return List.of("failed", kindOf(thrown), line, remarks.toString(StandardCharsets.UTF_8));
        }
    }

    private void perform(Call call, Message request, Terminal terminal) {
        List<String> words = request.words();
        switch (request.kind()) {
            case "command" -> Main.dispatch(terminal, request.wordsFrom(1).toArray(String[]::new));
            case "check" -> compress.parse(request.wordsFrom(1)).check();
            case "compress" ->
                compress.parse(request.wordsFrom(2)).run(call, terminal, words.get(1), request.payload());
            case "read" -> {
                ReadRequest reading = read.parse(request.wordsFrom(4));
                files.use(
                        call,
                        words.get(1),
                        Long.parseLong(words.get(2)),
                        request.payload(),
                        file -> reading.run(call, file, words.get(3)));
            }
            default -> throw new IllegalArgumentException("no call is named " + request.kind());
        }
    }

    /** What the caller needs in order to choose among its exceptions. */
    private static String kindOf(Throwable thrown) {
        String kind = "internal";
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError) {
                return "memory";
            } else if (cause instanceof CodecException refusal) {
                return refusal.kind().name().toLowerCase(Locale.ROOT);
            } else if (cause instanceof IOException) {
                kind = "io";
            } else if (cause instanceof MrtfException || cause instanceof ParameterException) {
                kind = "value";
            }
        }
        return kind;
    }

    /** A notebook may stay open for days, and should not hold the heap of its largest call. */
    private void freeMemoryIfIdle() {
        if (calls.isEmpty() && idleSeconds.incrementAndGet() == IDLE_SECONDS) {
            files.forget();
            System.gc();
        }
    }
}
