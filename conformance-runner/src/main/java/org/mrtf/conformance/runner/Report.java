package org.mrtf.conformance.runner;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What became of each case, told by requirement. */
final class Report {
    private static final int MAX_REASON_CHARS = 300;
    private static final String PROTOCOL = "PIPE-1";

    /** QUANT-2 comes before QUANT-10. */
    private static final Comparator<String> LABEL_ORDER = Comparator.<String, String>comparing(
                    label -> label.substring(0, label.indexOf('-')))
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());

    private enum Status {
        PASSED("passed"),
        UNSUPPORTED("not offered"),
        KNOWN_FAILURE("known to fail"),
        FAILED("FAILED");

        private final String words;

        Status(String words) {
            this.words = words;
        }
    }

    private record Outcome(Case subject, Status status, String reason, List<String> labels) {
        Outcome(Case subject, Status status, String reason) {
            this(subject, status, reason, subject.vector().requirements());
        }
    }

    private final Set<String> knownFailures;
    private final List<Outcome> outcomes = new ArrayList<>();

    Report(Set<String> knownFailures) {
        this.knownFailures = knownFailures;
    }

    /** A listed failure that no longer fails is itself a failure, so that the list cannot go stale. */
    void passed(Case subject, boolean offered) {
        outcomes.add(
                knownFailures.contains(subject.vector().name())
                        ? new Outcome(
                                subject, Status.FAILED, "is listed as a known failure but does not fail; remove it")
                        : new Outcome(subject, offered ? Status.PASSED : Status.UNSUPPORTED, ""));
    }

    void failed(Case subject, String reason) {
        failed(subject, reason, subject.vector().requirements());
    }

    /** No answer came, which breaks the protocol as well as whatever the case covers. */
    void brokeDown(Case subject, String reason) {
        failed(
                subject,
                reason,
                Stream.concat(Stream.of(PROTOCOL), subject.vector().requirements().stream())
                        .distinct()
                        .toList());
    }

    private void failed(Case subject, String reason, List<String> labels) {
        String line = reason.replaceAll("\\p{C}", " ");
        outcomes.add(new Outcome(
                subject,
                knownFailures.contains(subject.vector().name()) ? Status.KNOWN_FAILURE : Status.FAILED,
                line.length() > MAX_REASON_CHARS ? line.substring(0, MAX_REASON_CHARS) + "..." : line,
                labels));
    }

    /** Prints the report, and tells whether the run passed. */
    boolean print(Consumer<String> out, int notRun) {
        Map<String, List<Outcome>> byRequirement = new TreeMap<>(LABEL_ORDER);
        Map<String, List<Outcome>> byGroup = new LinkedHashMap<>();
        for (Outcome outcome : outcomes) {
            byGroup.computeIfAbsent(outcome.subject().group(), group -> new ArrayList<>())
                    .add(outcome);
            for (String label : outcome.labels()) {
                byRequirement.computeIfAbsent(label, key -> new ArrayList<>()).add(outcome);
            }
        }
        byRequirement.forEach((label, cited) -> {
            out.accept(String.format(Locale.ROOT, "%-11s %s", label, tally(cited)));
            for (Outcome outcome : cited) {
                if (outcome.status() == Status.FAILED) {
                    out.accept("    " + outcome.subject().vector().name() + " ("
                            + outcome.subject().vector().about() + ") breaks " + label + ": " + outcome.reason());
                }
            }
        });
        out.accept("");
        byGroup.forEach((group, members) -> out.accept(String.format(Locale.ROOT, "%-11s %s", group, tally(members))));
        boolean passed = notRun == 0 && outcomes.stream().noneMatch(outcome -> outcome.status() == Status.FAILED);
        out.accept((passed ? "Conforms: " : "Does not conform: ")
                + tally(outcomes)
                + (notRun == 0 ? "" : ", " + notRun + " not run since it does not answer"));
        return passed;
    }

    private static String tally(List<Outcome> some) {
        return some.stream()
                .collect(Collectors.groupingBy(Outcome::status, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(entry -> entry.getValue() + " " + entry.getKey().words)
                .collect(Collectors.joining(", "));
    }
}
