package org.mrtf.api.internal;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.DatasetItem;

/** A shell pattern for the name of a variable, or for its path if it holds a slash. Only ** crosses a slash. */
public final class Glob {
    private static final Pattern TOKEN = Pattern.compile("(?s)\\*+|\\?|\\[([!^]?+)(.[^]]*)]|\\\\?(.)");

    private final String pattern;
    private final Pattern regex;
    private final boolean onPath;

    public Glob(String pattern) {
        this.pattern = pattern;
        this.onPath = pattern.contains("/");
        String expression = TOKEN.matcher(pattern.replaceFirst("^/", ""))
                .replaceAll(token -> Matcher.quoteReplacement(
                        switch (token.group()) {
                            case "*" -> "[^/]*";
                            case "?" -> "[^/]";
                            default ->
                                token.group(3) != null
                                        ? Pattern.quote(token.group(3))
                                        : token.group(2) != null
                                                ? characterClass(token.group(1), token.group(2))
                                                : ".*";
                        }));
        try {
            this.regex = Pattern.compile(expression, Pattern.DOTALL);
        } catch (PatternSyntaxException e) {
            throw new MrtfException("the pattern '" + pattern + "' has a range that runs backwards; turn it round", e);
        }
    }

    private static String characterClass(String negation, String members) {
        return (negation.isEmpty() ? "[" : "[^/") + members.replaceAll("[\\\\\\[\\]&^]", "\\\\$0") + "]";
    }

    /** The paths that match, of which there must be one. */
    public List<String> requireMatches(List<String> paths) {
        List<String> matches = paths.stream().filter(this::matches).toList();
        if (matches.isEmpty()) {
            throw new MrtfException("no variable matches '" + pattern + "'; mrtf info lists their names");
        }
        return matches;
    }

    public boolean matches(String path) {
        // A name such as "T[K]" matches itself, as it would in a shell.
        String subject = onPath ? path : DatasetItem.nameOf(path);
        return subject.equals(pattern) || regex.matcher(subject).matches();
    }
}
