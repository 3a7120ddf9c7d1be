package org.mrtf.api;

import java.util.concurrent.CancellationException;

/** Hears how far long work has come. To cancel the work, throw from {@link #update} or interrupt the thread. */
@FunctionalInterface
public interface Progress {
    Progress NONE = fraction -> {};

    /** Called, perhaps from several threads, with the share of the work that is done, from 0 to 1. */
    void update(double fraction);

    /**
     * What the working code calls.
     *
     * @throws CancellationException if the thread has been interrupted
     */
    default void report(double fraction) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
        update(fraction);
    }

    /** The progress of a step that takes this one from one fraction to another. */
    default Progress between(double from, double to) {
        return fraction -> update(from + (to - from) * fraction);
    }
}
