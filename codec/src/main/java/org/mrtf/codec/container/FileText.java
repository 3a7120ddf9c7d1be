package org.mrtf.codec.container;

/** Text from a file, which may be of any length and hold any characters. */
public final class FileText {
    private FileText() {}

    /** The text in quotes, made fit for a one-line message. */
    public static String quote(String text) {
        String start = text.length() > 64 ? text.substring(0, 64) + "..." : text;
        return "'" + line(start) + "'";
    }

    /** Words that hold such text, as one plain line. */
    static String line(String words) {
        return words.substring(0, Math.min(words.length(), 400)).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }
}
