package org.mrtf.io.core;

/** Why a file cannot be read or written. {@link Input} or {@link Output} puts the file's name before the message. */
public final class BadFile extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadFile(String reason) {
        super(reason);
    }

    public static BadFile damaged(String what) {
        return new BadFile("it is damaged (" + what + "); copy or export it again");
    }

    public static BadFile truncated(long needed, long present) {
        return new BadFile(
                "it is truncated (" + present + " bytes of at least " + needed + "); copy or export it again");
    }

    /** Text from a file, cut to a length that suits a message. */
    public static String quote(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
    }
}
