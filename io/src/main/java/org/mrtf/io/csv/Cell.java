package org.mrtf.io.csv;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of a cell can mean. */
final class Cell {
    private static final Set<String> GAPS =
            Set.of("", "na", "n/a", "nan", "-nan", "+nan", "#n/a", "#na", "#nv", "<na>", "null", "none");
    private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?(inf|infinity|\u221e)");
    private static final Pattern WITH_POINT = number("\\.", ",");
    private static final Pattern WITH_COMMA = number(",", "\\.");
    private static final Pattern QUANTITY =
            Pattern.compile("\\(?[+-]?\\p{Sc} ?[+-]?\\d.*|\\(?[+-]?\\d[\\d.,]*+( ?[%\\p{Sc}\u00b0)]| \\p{L}{1,3}$).*");

    private Cell() {}

    private static Pattern number(String mark, String group) {
        String grouped = "[1-9]\\d{0,2}([" + group + " '\u2019]\\d{3})++";
        return Pattern.compile(
                "[+-]?((" + grouped + "|\\d++)(" + mark + "\\d*+)?|" + mark + "\\d++)([eEdD][+-]?\\d++)?");
    }

    /** The text without padding or a spreadsheet's marks, and with plain spaces and minus signs. */
    static String clean(String raw) {
        String text = raw.replace('\u00a0', ' ')
                .replace('\u202f', ' ')
                .replace('\u2009', ' ')
                .replace('\u2212', '-')
                .replace("\u200b", "")
                .strip();
        if (text.startsWith("=\"") && text.endsWith("\"") && text.length() > 2) {
            return text.substring(2, text.length() - 1);
        }
        return text.length() > 1
                        && text.charAt(0) == text.charAt(text.length() - 1)
                        && "\"'".indexOf(text.charAt(0)) >= 0
                ? text.substring(1, text.length() - 1).strip()
                : text;
    }

    static boolean isGap(String text) {
        return text.length() <= 4 && GAPS.contains(text.toLowerCase(Locale.ROOT));
    }

    static boolean isNumber(String text) {
        return isNumber(text, '.') || isNumber(text, ',');
    }

    static boolean isNumber(String text, char mark) {
        return isPlain(text, mark)
                || (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(text).matches()
                || INFINITE.matcher(text).matches();
    }

    static boolean isText(String text) {
        return !isGap(text) && !isNumber(text);
    }

    /** Whether this is text but no amount with a unit, which is data that the user must clean. */
    static boolean isLabel(String text) {
        return isText(text) && !QUANTITY.matcher(text).matches();
    }

    static boolean isInteger(String text) {
        return isDigits(text, text.startsWith("-") ? 1 : 0, text.length());
    }

    /** The common case without a regular expression: a sign, digits, and perhaps a fraction and an exponent. */
    private static boolean isPlain(String text, char mark) {
        int start = text.startsWith("-") ? 1 : 0;
        int point = text.indexOf(mark);
        int exponent = Math.max(text.indexOf('e'), text.indexOf('E'));
        int end = exponent < 0 ? text.length() : exponent;
        boolean signed = text.startsWith("-", end + 1) || text.startsWith("+", end + 1);
        return (point < 0 ? isDigits(text, start, end) : isDigits(text, start, point) && isDigits(text, point + 1, end))
                && (exponent < 0 || isDigits(text, end + (signed ? 2 : 1), text.length()));
    }

    private static boolean isDigits(String text, int from, int to) {
        int next = from;
        while (next < to && text.charAt(next) >= '0' && text.charAt(next) <= '9') {
            next++;
        }
        return next == to && to > from;
    }

    /** The value of a cell that {@link #isNumber(String, char)} accepts. */
    static double value(String text, char mark) {
        if (isPlain(text, mark)) {
            return Double.parseDouble(text.replace(mark, '.'));
        }
        if (INFINITE.matcher(text).matches()) {
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        StringBuilder plain = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == mark) {
                plain.append('.');
            } else if (Character.isLetterOrDigit(c) || c == '-' || c == '+') {
                plain.append(Character.isLetter(c) ? 'e' : c);
            }
        }
        return Double.parseDouble(plain.toString());
    }
}
