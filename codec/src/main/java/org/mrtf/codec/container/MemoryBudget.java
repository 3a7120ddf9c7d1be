package org.mrtf.codec.container;

import org.mrtf.codec.Limits;

/** Counts the memory that decoding one tile is about to take, against {@link Limits.Limit#MEMORY}. */
public final class MemoryBudget {
    private final LimitCheck limits;
    private long taken;

    public MemoryBudget(LimitCheck limits) {
        this.limits = limits;
    }

    /** For values that the caller holds already. */
    public static MemoryBudget unlimited() {
        return new MemoryBudget(LimitCheck.NONE);
    }

    public void take(long bytes) {
        taken += bytes;
        limits.check(Limits.Limit.MEMORY, taken, "bytes of memory for a tile");
    }
}
