package org.mrtf.multires;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;

/** One value of one level, in weighted coordinates, with the averages of it that have been asked for. */
final class Level {
    private final Transfers transfers;
    private final int number;
    private final double innerWithTarget;
    private final @Nullable BaseTensor[] averages;

    Level(Transfers transfers, int number, BaseTensor tensor, double innerWithTarget) {
        this.transfers = transfers;
        this.number = number;
        this.innerWithTarget = innerWithTarget;
        averages = new BaseTensor[number + 1];
        averages[number] = tensor;
    }

    int number() {
        return number;
    }

    BaseTensor tensor() {
        return on(number);
    }

    /** NaN for a starting guess. */
    double innerWithTarget() {
        return innerWithTarget;
    }

    /** The level moved to another's grid, by ext or ave. */
    BaseTensor on(int level) {
        if (level > number) {
            return tensor().mapModes(transfers.between(number, level));
        }
        BaseTensor average = averages[level];
        if (average == null) {
            average = on(level + 1).mapModes(transfers.between(level + 1, level));
            averages[level] = average;
        }
        return average;
    }

    double inner(Level other) {
        int coarser = Math.min(number, other.number);
        return on(coarser).inner(other.on(coarser));
    }
}
