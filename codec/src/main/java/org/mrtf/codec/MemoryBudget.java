package org.mrtf.codec;

/** Counts the memory that decoding one tile is about to take, against {@link Limits.Limit#MEMORY}. */
final class MemoryBudget {
    private final Limits limits;
    private long taken;

    MemoryBudget(Limits limits) {
        this.limits = limits;
    }

    /** For values that the caller holds already. */
    static MemoryBudget unlimited() {
        return new MemoryBudget(Limits.highest());
    }

    void take(long bytes) {
        taken += bytes;
        limits.check(Limits.Limit.MEMORY, taken, "bytes of memory for a tile");
    }
}
