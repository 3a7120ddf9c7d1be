package org.mrtf.io;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** An array with fill values that the user has declared. Closing it closes the array. */
record DeclaredFill(ArraySource array, ArrayInfo info) implements ArraySource {
    /** The declared values come first, so a file type with room for one fill value gets one that is in use. */
    static ArraySource of(ArraySource array, List<BigDecimal> values) {
        ArrayInfo info = array.info();
        try {
            Stream<Long> declared = values.stream().map(value -> bits(value, info.type()));
            return new DeclaredFill(
                    array,
                    info.withFillBits(Stream.concat(declared, info.fillBits().stream())
                            .distinct()
                            .toList()));
        } catch (MrtfException e) {
            array.close();
            throw e;
        }
    }

    /** A float is rounded to its type. An integer is taken exactly, even beyond 2^53. */
    private static long bits(BigDecimal value, ValueType type) {
        TypedArray cell = TypedArray.zeros(Shape.of(1), type);
        double nearest = value.doubleValue();
        boolean fits;
        if (type.isFloat()) {
            cell.set(0, nearest);
            // The largest float is often printed with digits that put it just past the end of the type.
            fits = Math.abs(nearest - cell.get(0)) <= 1e-3 * Math.abs(nearest);
        } else {
            boolean whole =
                    nearest == Math.rint(nearest) && value.stripTrailingZeros().scale() <= 0;
            cell.setBits(0, whole ? value.longValue() : 0);
            fits = whole && cell.get(0) == nearest;
        }
        if (!fits) {
            throw new MrtfException("--fill " + value + " is not a value of type " + type
                    + "; give the value as it is stored, before any scale and offset");
        }
        return cell.bits(0);
    }

    @Override
    public TypedArray read(Region region) {
        return array.read(region);
    }

    @Override
    public Shape chunk() {
        return array.chunk();
    }

    @Override
    public void close() {
        array.close();
    }
}
