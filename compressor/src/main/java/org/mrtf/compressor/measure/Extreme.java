package org.mrtf.compressor.measure;

import java.io.Serializable;

/**
 * The stored value of the largest magnitude in an array, and how far it stands out. A value that marks missing data but
 * was never declared shows up here.
 *
 * @param count the number of cells that have its magnitude
 * @param runnerUp the largest magnitude of all other cells
 */
public record Extreme(double value, long count, double runnerUp) implements Serializable {
    static final Extreme NONE = new Extreme(0, 0, 0);

    /** The extreme of a run whose value of the largest magnitude is known. */
    static Extreme of(double value, double[] run, int length) {
        double largest = Math.abs(value);
        int count = 0;
        double runnerUp = 0;
        for (int i = 0; i < length; i++) {
            double magnitude = Math.abs(run[i]);
            if (magnitude == largest) {
                count++;
            } else if (magnitude > runnerUp) {
                runnerUp = magnitude;
            }
        }
        return new Extreme(value, count, runnerUp);
    }

    Extreme plus(Extreme other) {
        double mine = Math.abs(value);
        double theirs = Math.abs(other.value);
        if (mine < theirs) {
            return other.plus(this);
        }
        return mine == theirs
                ? new Extreme(value, count + other.count, Math.max(runnerUp, other.runnerUp))
                : new Extreme(value, count, Math.max(runnerUp, theirs));
    }
}
