package org.mrtf.multires.solve;

import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseTensor;

/** One value of one level, in {@link LevelCoordinates}, with the averages of it that have been asked for. */
public final class LevelValue {
    private final LevelCoordinates coordinates;
    private final int number;
    private final double innerWithTarget;
    private final @Nullable BaseTensor[] averages;

    LevelValue(LevelCoordinates coordinates, int number, BaseTensor tensor, double innerWithTarget) {
        this.coordinates = coordinates;
        this.number = number;
        this.innerWithTarget = innerWithTarget;
        averages = new BaseTensor[number + 1];
        averages[number] = tensor;
    }

    public int number() {
        return number;
    }

    public BaseTensor tensor() {
        return on(number);
    }

    /** The inner product with the target, or NaN for a starting guess. */
    double innerWithTarget() {
        return innerWithTarget;
    }

    /** The level moved to another's grid, by ext or ave. */
    BaseTensor on(int level) {
        if (level > number) {
            return tensor().mapModes(coordinates.between(number, level));
        }
        BaseTensor average = averages[level];
        if (average == null) {
            average = on(level + 1).mapModes(coordinates.between(level + 1, level));
            averages[level] = average;
        }
        return average;
    }

    double inner(LevelValue other) {
        int coarser = Math.min(number, other.number);
        return on(coarser).inner(other.on(coarser));
    }
}
