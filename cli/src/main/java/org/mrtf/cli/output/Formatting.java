package org.mrtf.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Formats numbers, and text from files, for display. The result is the same in every locale. */
public final class Formatting {
    private static final List<String> UNITS = List.of("bytes", "kB", "MB", "GB", "TB", "PB", "EB");

    private Formatting() {}

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** A number to four significant digits. */
    public static String brief(double value) {
        return significant(value, 4);
    }

    public static String significant(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -4 && exponent < Math.max(digits, 7)
                ? rounded.toPlainString()
                : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }

    /** A number with the digits that give back the same double. */
    public static String exact(double value) {
        return significant(value, 17);
    }

    public static String size(double bytes) {
        int unit = 0;
        double scaled = bytes;
        while (scaled >= 999.5 && unit < UNITS.size() - 1) {
            scaled /= 1000;
            unit++;
        }
        return significant(scaled, 3) + " " + UNITS.get(unit);
    }

    public static String oneLine(String text) {
        return withoutControls(text).strip();
    }

    /** Text from a file or a library may hold line ends and terminal escapes. */
    public static String withoutControls(String text) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            line.append(Character.isISOControl(text.charAt(i)) ? ' ' : text.charAt(i));
        }
        return line.toString();
    }

    public static String joined(long[] numbers, String separator) {
        StringBuilder text = new StringBuilder();
        for (long number : numbers) {
            text.append(text.isEmpty() ? "" : separator).append(number);
        }
        return text.toString();
    }

    public static String shortened(String text, int length) {
        return text.length() <= length ? text : text.substring(0, length - 3) + "...";
    }
}
