package org.mrtf.codec.mapping;

import java.util.OptionalInt;
import org.mrtf.api.Shape;

/**
 * Finds the index along one mode from a row-major position.
 *
 * @param stride the distance between neighbours along the mode
 */
public record SliceIndex(int stride, int size) {
    /** The index along a mode; without one, every cell has index 0. */
    public static SliceIndex of(Shape shape, OptionalInt mode) {
        return mode.isEmpty()
                ? new SliceIndex(1, 1)
                : new SliceIndex((int) shape.count(mode.getAsInt() + 1, shape.modes()), shape.intSize(mode.getAsInt()));
    }

    public int at(int cell) {
        return size == 1 ? 0 : cell / stride % size;
    }
}
