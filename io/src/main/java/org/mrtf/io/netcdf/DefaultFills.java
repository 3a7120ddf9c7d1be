package org.mrtf.io.netcdf;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.api.internal.GapRule;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.Conversion;

/** NetCDF's default fill values, which mark gaps in a variable that has no {@code _FillValue}, unless it is of bytes. */
final class DefaultFills {
    /** Larger arrays are taken to hold their default fill value, without a look. */
    private static final long MOST_SEARCHED = 1 << 28;

    private static final int CANDIDATES = 1 << 16;

    /** Says that a valid cell has the default fill value, so that readers of the file would mask it. */
    static final class Collision extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private DefaultFills() {}

    /** The bits of a type's default fill value. */
    static OptionalLong of(ValueType type) {
        long sign = 1L << (8 * type.bytes() - 1);
        return switch (type) {
            case BOOL, FLOAT16 -> OptionalLong.empty();
            case FLOAT32 -> OptionalLong.of(Float.floatToRawIntBits(0x1.ep122f));
            case FLOAT64 -> OptionalLong.of(Double.doubleToRawLongBits(0x1.ep122));
            case INT64 -> OptionalLong.of(sign + 2);
            case INT8, INT16, INT32 -> OptionalLong.of(sign + 1);
            case UINT64 -> OptionalLong.of(-2);
            case UINT8, UINT16, UINT32 -> OptionalLong.of(sign | (sign - 1));
        };
    }

    /** The default fill value that marks gaps in a variable. */
    static OptionalLong implied(DatasetVariable variable) {
        return variable.type().cellType().bytes() == 1 ? OptionalLong.empty() : masked(variable);
    }

    /** netCDF4-python masks the default of bytes too, and never that of integers which {@code _Unsigned} reinterprets. */
    private static OptionalLong masked(DatasetVariable variable) {
        ValueType type = variable.type().cellType();
        return variable.type().isComposite()
                        || Conventions.hasFill(variable)
                        || Conventions.declared(variable, Shape.of()).type() != type
                ? OptionalLong.empty()
                : of(type);
    }

    /**
     * A description with the variable's default fill value. Unpacked integers get it only if they hold it, since with
     * it they would turn into floats wherever gaps are NaN.
     */
    static ArrayInfo added(DatasetVariable variable, ArrayInfo info) {
        OptionalLong fill = implied(variable);
        if (fill.isEmpty() || info.fillBits().contains(fill.getAsLong())) {
            return info;
        }
        boolean costsNothing = info.type().isFloat() || info.isPacked() || info.declaresGaps();
        if (!costsNothing && variable.count() <= MOST_SEARCHED && !holds(variable, fill.getAsLong())) {
            return info;
        }
        return info.withFillBits(Stream.concat(info.fillBits().stream(), Stream.of(fill.getAsLong()))
                .toList());
    }

    private static boolean holds(DatasetVariable variable, long bits) {
        boolean[] found = {false};
        try (ArraySource array = variable.open()) {
            Blocks.inspect(array, values -> found[0] |= holds(values, bits));
        }
        return found[0];
    }

    private static boolean holds(TypedArray values, long bits) {
        int count = values.count();
        for (int i = 0; i < count; i++) {
            if (values.bits(i) == bits) {
                return true;
            }
        }
        return false;
    }

    /** The default fill value that readers would mask, though in this variable it is data. */
    private static OptionalLong threat(DatasetVariable variable, boolean classic) {
        OptionalLong fill = masked(variable);
        // NetCDF-4 gives bytes a fill value only where the source had one, and then its readers masked the same cells.
        if (fill.isEmpty()
                || variable.count() == 0
                || (implied(variable).isEmpty()
                        && (!classic || variable.storage().fillBits().isPresent()))) {
            return OptionalLong.empty();
        }
        try (ArraySource array = variable.open()) {
            return new GapRule(array.info()).isGapValue(fill.getAsLong()) ? OptionalLong.empty() : fill;
        }
    }

    /** The variable with an array that throws a {@link Collision} when it meets one. */
    static DatasetVariable watched(DatasetVariable variable, boolean classic) {
        OptionalLong fill = threat(variable, classic);
        return fill.isEmpty()
                ? variable
                : variable.withValues(() -> {
                    ArraySource array = variable.open();
                    Function<Region, TypedArray> reader = region -> {
                        TypedArray values = array.read(region);
                        if (holds(values, fill.getAsLong())) {
                            throw new Collision();
                        }
                        return values;
                    };
                    return new ArrayView(array.info(), array.chunk(), reader, array::close);
                });
    }

    /** The variable with a {@code _FillValue} that no cell has, if it has a collision; wider, if there is no such value. */
    static DatasetVariable withoutCollision(DatasetVariable variable, boolean classic) {
        OptionalLong fill = threat(variable, classic);
        if (fill.isEmpty() || !holds(variable, fill.getAsLong())) {
            return variable;
        }
        ValueType type = variable.type().cellType();
        OptionalLong unused = type.isFloat()
                ? OptionalLong.of(type == ValueType.FLOAT32 ? 0x7fc00000 : Double.doubleToRawLongBits(Double.NaN))
                : unusedInteger(variable);
        if (unused.isPresent()) {
            return variable.withAttribute(Conventions.FILL, Conventions.valuesOf(type, List.of(unused.getAsLong())))
                    .withStorage(variable.storage().withFillBits(unused));
        }
        if (type.bytes() == Long.BYTES) {
            throw new BadFile(BadFile.quote(variable.path()) + " leaves NetCDF no fill value; write .h5");
        }
        ValueType wider = ValueType.named("int" + 16 * type.bytes());
        return Conversion.convert(variable, array -> Conversion.widened(array, wider));
    }

    /** The value nearest to the end of the type's range, where the default lies, that no cell has. */
    private static OptionalLong unusedInteger(DatasetVariable variable) {
        ValueType type = variable.type().cellType();
        long all = -1L >>> (Long.SIZE - 8 * type.bytes());
        // With these bits flipped, values count from the low end of a signed type, or the high end of an unsigned one.
        long flip = type.min() < 0 ? all ^ (all >>> 1) : all;
        BitSet used = new BitSet();
        try (ArraySource array = variable.open()) {
            Blocks.inspect(
                    array,
                    values -> IntStream.range(0, values.count())
                            .mapToLong(i -> values.bits(i) ^ flip)
                            .filter(distance -> distance >= 0 && distance < CANDIDATES)
                            .forEach(distance -> used.set((int) distance)));
        }
        int free = used.nextClearBit(0);
        return free < CANDIDATES && (free & all) == free ? OptionalLong.of(free ^ flip) : OptionalLong.empty();
    }
}
