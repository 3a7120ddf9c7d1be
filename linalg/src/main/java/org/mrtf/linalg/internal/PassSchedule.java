package org.mrtf.linalg.internal;

/**
 * Says when a refiner updates the one part whose change costs a pass over the dense target. Where the target dwarfs the
 * parts, that pass is most of the work, and leaving the part as it is for some turns loses less than it saves.
 */
public final class PassSchedule {
    /** A smaller target fits the cache, and is read on every turn. */
    private static final long LARGE_TARGET = 1 << 18;

    /** So is a target with fewer entries than this for each number in the parts. */
    private static final double LEAST_RATIO = 40;

    private static final int LONGEST_GAP = 8;

    private final int longestGap;
    private final boolean warm;
    private int turn;
    private int nextDue;

    /**
     * A schedule for one refiner.
     *
     * @param warm whether the parts are near their best already. The gaps then have their full length from the start
     */
    public PassSchedule(long targetEntries, long numbers, boolean warm) {
        double ratio = (double) targetEntries / (double) numbers;
        this.longestGap = targetEntries < LARGE_TARGET || ratio < LEAST_RATIO
                ? 1
                : (int) Math.min(LONGEST_GAP, 2 + Math.sqrt(ratio) / 10);
        this.warm = warm;
    }

    /** Takes a turn, and tells whether the part is updated in it. It is in the first. */
    public boolean isDue() {
        boolean due = turn++ == nextDue;
        if (due) {
            nextDue += warm ? longestGap : Math.min(longestGap, (turn + 4) / 3);
        }
        return due;
    }
}
