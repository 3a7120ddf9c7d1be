package org.mrtf.compressor.job;

import org.mrtf.api.Progress;

/** The progress of many equal steps, some of which run side by side. */
public final class SharedProgress {
    private final Progress whole;
    private final long steps;
    private double done;

    public SharedProgress(Progress whole, long steps) {
        this.whole = whole;
        this.steps = steps;
    }

    /** The progress of one more step. It never moves the whole backwards. */
    public Progress step() {
        double[] reached = {0};
        return fraction -> {
            synchronized (this) {
                done += Math.max(0, fraction - reached[0]);
                reached[0] = Math.max(reached[0], fraction);
                whole.update(Math.min(1, done / (double) steps));
            }
        };
    }
}
