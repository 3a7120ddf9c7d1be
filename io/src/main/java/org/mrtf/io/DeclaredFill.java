package org.mrtf.io;

import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.internal.CfReferences;

/** An array with fill values that the user has declared. Closing it closes the array. */
record DeclaredFill(ArraySource array, ArrayInfo info) implements ArraySource {
    /** The declared values come first, so a file type with room for one fill value gets one that is in use. */
    static ArraySource of(ArraySource array, List<BigDecimal> values) {
        ArrayInfo info = array.info();
        try {
            if (info.isComplex() && !values.isEmpty()) {
                throw new MrtfException("--fill does not apply to complex values; set the missing cells to NaN");
            }
            Stream<Long> declared = values.stream()
                    .map(value -> bits(value, info.type())
                            .orElseThrow(() -> new MrtfException("--fill " + value + " is not a value of type "
                                    + info.type() + "; give the value as it is stored, before any scale and offset")));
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

    /** The values are declared in the primary variable, or without one, in all data whose type holds them. */
    static Dataset of(Dataset dataset, List<BigDecimal> values) {
        Set<String> geometry = CfReferences.geometry(dataset);
        return dataset.map(variable -> {
            boolean chosen = dataset.primary().map(variable::equals).orElse(false);
            boolean data = dataset.primary().isEmpty()
                    && variable.type() instanceof ElementType.Numeric
                    && !geometry.contains(variable.path());
            return !chosen && !data
                    ? variable
                    : variable.withValues(() -> {
                        ArraySource array = variable.open();
                        return of(
                                array,
                                values.stream()
                                        .filter(value -> chosen
                                                || bits(value, array.info().type())
                                                        .isPresent())
                                        .toList());
                    });
        });
    }

    /** A float is rounded to its type. An integer is taken exactly, even beyond 2^53. */
    private static OptionalLong bits(BigDecimal value, ValueType type) {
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
        return fits ? OptionalLong.of(cell.bits(0)) : OptionalLong.empty();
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
