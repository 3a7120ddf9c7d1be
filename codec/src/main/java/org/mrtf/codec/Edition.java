package org.mrtf.codec;

import org.mrtf.api.MrtfException;

/**
 * The editions of the file format. Each adds features to the one before, and a file needs only those that it uses. A
 * writer can be held to an earlier edition, for readers that know no later one.
 */
public final class Edition {
    /** What the first release reads. */
    public static final int FIRST = 1;

    /** What this release reads, and writes unless it is held to an earlier one. */
    public static final int LATEST = 2;

    private Edition() {}

    /**
     * Returns its argument.
     *
     * @throws IllegalArgumentException if there is no such edition
     */
    public static int checked(int edition) {
        if (edition < FIRST || edition > LATEST) {
            throw new IllegalArgumentException(
                    "--edition " + edition + " is impossible; give " + FIRST + " or " + LATEST);
        }
        return edition;
    }

    /**
     * Refuses something that needs a later edition than the writer is held to.
     *
     * @param what its name for the user, such as an option
     */
    public static void require(int needed, int allowed, String what) {
        if (needed > allowed) {
            throw new MrtfException(
                    what + " needs edition " + needed + " of the format; leave out --edition " + allowed);
        }
    }
}
