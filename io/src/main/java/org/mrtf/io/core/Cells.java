package org.mrtf.io.core;

import java.io.IOException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** The values of an array in a file, which several threads may read at once. */
@FunctionalInterface
public interface Cells {
    TypedArray read(Region region) throws IOException;

    /** Frees a temporary copy of the values, if there is one. Closing the file does so too. */
    default void release() {}

    /** These cells, which when released close the temporary copy that they are read from. */
    default Cells owning(Input copy) {
        return releasing(this, copy::close);
    }

    /** These cells in a type that holds all their values. */
    default Cells cast(ValueType type) {
        return releasing(region -> Conversion.cast(read(region), type), this::release);
    }

    /** Some cells with another way to release them. */
    static Cells releasing(Cells cells, Runnable release) {
        return new Cells() {
            @Override
            public TypedArray read(Region region) throws IOException {
                return cells.read(region);
            }

            @Override
            public void release() {
                release.run();
            }
        };
    }

    /** These cells transposed, so that mode i of the result is mode {@code order[i]} of these. */
    default Cells permute(int... order) {
        int[] inverse = Transposition.inverse(order);
        return region -> Transposition.permute(read(Transposition.permute(region, inverse)), order);
    }

    /** These cells under a shape that differs from theirs only in modes of size 1. */
    default Cells reshape(Shape own, Shape other) {
        return region -> {
            Region inner = Region.all(own);
            int mode = 0;
            for (int outer = 0; outer < other.modes(); outer++) {
                if (other.size(outer) > 1) {
                    while (own.size(mode) == 1) {
                        mode++;
                    }
                    inner = inner.withRange(mode++, region.start(outer), region.end(outer));
                }
            }
            return read(inner).reshape(region.shape());
        };
    }
}
