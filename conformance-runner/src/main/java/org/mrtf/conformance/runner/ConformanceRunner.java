package org.mrtf.conformance.runner;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.codec.Edition;
import org.mrtf.spec.proto.Protocol.Response;
import org.mrtf.spec.vectors.Vector;

/**
 * Puts the specification's test vectors to an implementation in any language, over its standard input and output. The
 * four base formats of the specification must be installed, since the runner reads the files that it is sent. It is
 * immutable.
 */
public final class ConformanceRunner {
    private static final Duration USUAL_TIMEOUT = Duration.ofSeconds(30);
    /** A program that fails to answer this many first cases does not speak the protocol at all. */
    private static final int MAX_FALSE_STARTS = 2;

    private static final int MAX_HANGS_IN_A_ROW = 3;

    private final List<String> command;
    private final Set<String> knownFailures;
    private final Duration timeout;
    private final int edition;

    private ConformanceRunner(List<String> command, Set<String> knownFailures, Duration timeout, int edition) {
        this.command = command;
        this.knownFailures = knownFailures;
        this.timeout = timeout;
        this.edition = edition;
    }

    /** A runner for a program and its arguments. */
    public static ConformanceRunner of(List<String> command) {
        if (command.isEmpty()) {
            throw new IllegalArgumentException("a command needs a program");
        }
        return new ConformanceRunner(List.copyOf(command), Set.of(), USUAL_TIMEOUT, Edition.LATEST);
    }

    /** Lets the cases in a file fail, and requires that they do. It has a name a line, and {@code #} starts a comment. */
    public ConformanceRunner withKnownFailures(Path file) {
        Set<String> names = new TreeSet<>();
        try {
            Files.readAllLines(file)
                    .forEach(
                            line -> names.add(line.replaceAll("#.*|\\uFEFF", "").strip()));
        } catch (IOException e) {
            throw new MrtfException(
                    "cannot read " + file + "; give a UTF-8 text file with the name of a case a line", e);
        }
        names.remove("");
        Set<String> cases = Vector.all().stream().map(Vector::name).collect(Collectors.toSet());
        for (String name : names) {
            if (!cases.contains(name)) {
                throw new MrtfException(
                        file + " lists '" + name + "', which is not a case; use the names in the report");
            }
        }
        return new ConformanceRunner(command, names, timeout, edition);
    }

    /** Sets the time allowed for one case, with the start of the program if it is the first. It is 30 s unless set. */
    public ConformanceRunner withTimeout(Duration allowed) {
        if (allowed.isNegative() || allowed.isZero()) {
            throw new IllegalArgumentException("the time allowed must be positive, not " + allowed);
        }
        return new ConformanceRunner(command, knownFailures, allowed, edition);
    }

    /** Tests against an edition of the format, and leaves out the cases that later ones added. It is the latest unless set. */
    public ConformanceRunner withEdition(int tested) {
        return new ConformanceRunner(command, knownFailures, timeout, Edition.checked(tested));
    }

    /**
     * Runs every case and gives the lines of the report.
     *
     * @return whether the implementation conforms, apart from its known failures
     */
    public boolean run(Consumer<String> report) {
        return run(Vector.ofEdition(edition), report);
    }

    boolean run(List<Vector> vectors, Consumer<String> report) {
        BaseFormats formats = BaseFormats.installed();
        Deque<Case> waiting = new ArrayDeque<>();
        vectors.forEach(vector -> waiting.add(new Case(vector, formats)));
        Report outcomes = new Report(knownFailures);
        boolean answered = false;
        int falseStarts = 0;
        int hangs = 0;
        try {
            while (!waiting.isEmpty() && hangs < MAX_HANGS_IN_A_ROW) {
                try (ImplementationProcess child = new ImplementationProcess(command)) {
                    for (; !waiting.isEmpty(); waiting.remove(), hangs = 0) {
                        judge(waiting.element(), child.ask(waiting.element().request(), timeout), outcomes);
                        answered = true;
                    }
                    child.finish();
                } catch (ImplementationProcess.Breakdown e) {
                    Case subject = waiting.remove();
                    outcomes.brokeDown(subject, String.valueOf(e.getMessage()));
                    // A breakdown that is expected is no reason to give up.
                    if (!knownFailures.contains(subject.vector().name())) {
                        hangs = e.hung ? hangs + 1 : 0;
                        if (!answered && ++falseStarts == MAX_FALSE_STARTS) {
                            break;
                        }
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the conformance run was interrupted");
        }
        return outcomes.print(report, waiting.size());
    }

    private static void judge(Case subject, Response response, Report outcomes) {
        if (response.hasUnsupported() && subject.isOptional()) {
            outcomes.passed(subject, false);
        } else {
            subject.fault(response)
                    .ifPresentOrElse(fault -> outcomes.failed(subject, fault), () -> outcomes.passed(subject, true));
        }
    }
}
