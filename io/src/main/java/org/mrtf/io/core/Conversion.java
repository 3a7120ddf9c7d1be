package org.mrtf.io.core;

import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.internal.GapRule;
import org.mrtf.api.internal.Parallel;

/** A view of an array with its values in another type. */
public final class Conversion implements ArraySource {
    private final ArraySource source;
    private final ArrayInfo info;
    private final BiFunction<TypedArray, Region, TypedArray> convert;

    private Conversion(ArraySource source, ArrayInfo info, BiFunction<TypedArray, Region, TypedArray> convert) {
        this.source = source;
        this.info = info;
        this.convert = convert;
    }

    /** The physical values: float64 if they are packed, and otherwise the narrowest float type that holds them. */
    public static ArraySource physical(ArraySource source) {
        ArrayInfo stored = source.info();
        if (!stored.isPacked() && !stored.declaresGaps()) {
            return source;
        }
        ValueType own = stored.type();
        ValueType exact = own.isFloat() ? own : own.bytes() <= 2 ? ValueType.FLOAT32 : ValueType.FLOAT64;
        ValueType type = stored.isPacked() ? ValueType.FLOAT64 : exact;
        return new Conversion(
                source,
                retyped(stored, type),
                (values, region) ->
                        unpack(values, new GapRule(stored), stored.packing().slice(region), type));
    }

    /** The same stored values in a type that holds them all. */
    public static ArraySource widened(ArraySource source, ValueType type) {
        ArrayInfo stored = source.info();
        if (stored.type() == type) {
            return source;
        }
        ArrayInfo info = retyped(stored, type).withPacking(stored.packing()).withMask(stored.isMasked());
        if (!stored.fillBits().isEmpty()) {
            info = info.withFillValues(Metadata.fillValues(stored).toDense().toArray());
        }
        if (stored.validRange().isPresent()) {
            TypedArray ends = Metadata.validRange(stored);
            info = info.withValidRange(ValidRange.of(type, ends.get(0), ends.get(1)));
        }
        return new Conversion(source, info, (values, region) -> cast(values, type));
    }

    /** A variable of numbers with its array converted, or the variable itself if the conversion changes nothing. */
    public static DatasetVariable convert(DatasetVariable variable, UnaryOperator<ArraySource> conversion) {
        if (!variable.type().isNumber()) {
            return variable;
        }
        try (ArraySource array = variable.count() > 0
                ? variable.open()
                : ArraySource.of(TypedArray.zeros(Shape.of(), variable.type().cellType()))) {
            ArrayInfo converted = conversion.apply(array).info();
            return converted.equals(array.info())
                    ? variable
                    : variable.withStorage(variable.storage().withFillBits(OptionalLong.empty()))
                            .withValues(
                                    variable.type() instanceof ElementType.Complex own
                                            ? new ElementType.Complex(
                                                    converted.type(), own.realName(), own.imaginaryName())
                                            : new ElementType.Numeric(converted.type()),
                                    variable.sizes(),
                                    () -> conversion.apply(variable.open()));
        }
    }

    /** The type itself, or for bool and float16, which few file types have, the next wider one. */
    public static ValueType common(ValueType type) {
        return type == ValueType.BOOL ? ValueType.UINT8 : type == ValueType.FLOAT16 ? ValueType.FLOAT32 : type;
    }

    public static TypedArray cast(TypedArray values, ValueType type) {
        if (values.type() == type) {
            return values;
        }
        TypedArray cast = unpack(values, new GapRule(ArrayInfo.of(values.shape(), values.type())), Packing.NONE, type);
        return values.mask().map(cast::withMask).orElse(cast);
    }

    private static ArrayInfo retyped(ArrayInfo info, ValueType type) {
        return ArrayInfo.of(info.shape(), type)
                .withAxisNames(info.axisNames())
                .withAttributes(info.attributes())
                .withComplex(info.isComplex());
    }

    private static TypedArray unpack(TypedArray stored, GapRule gaps, Packing packing, ValueType type) {
        TypedArray result = TypedArray.zeros(stored.shape(), type);
        Parallel.forRanges(stored.count(), Parallel.GRAIN, (from, to) -> {
            double[] run = new double[to - from];
            stored.get(from, run, 0, run.length);
            for (int i = 0; i < run.length; i++) {
                if (Double.isFinite(run[i]) && gaps.isGap(stored, from + i, run[i])) {
                    run[i] = Double.NaN;
                }
            }
            packing.unpack(stored.shape(), from, run, run.length);
            result.set(from, run, 0, run.length);
        });
        return result;
    }

    @Override
    public ArrayInfo info() {
        return info;
    }

    @Override
    public TypedArray read(Region region) {
        return convert.apply(source.read(region), region);
    }

    @Override
    public Shape chunk() {
        return source.chunk();
    }

    @Override
    public void close() {
        source.close();
    }
}
