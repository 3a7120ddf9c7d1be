package org.mrtf.io.core;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Parallel;

/** A view of an array with its values in another type. */
public final class Conversion implements ArraySource {
    private final ArraySource source;
    private final ArrayInfo info;
    private final UnaryOperator<TypedArray> convert;

    private Conversion(ArraySource source, ArrayInfo info, UnaryOperator<TypedArray> convert) {
        this.source = source;
        this.info = info;
        this.convert = convert;
    }

    /** The physical values: float64 if they are packed, and otherwise the narrowest float type that holds them. */
    public static ArraySource physical(ArraySource source) {
        ArrayInfo stored = source.info();
        if (!stored.isPacked() && stored.fillBits().isEmpty()) {
            return source;
        }
        ValueType own = stored.type();
        ValueType exact = own.isFloat() ? own : own.bytes() <= 2 ? ValueType.FLOAT32 : ValueType.FLOAT64;
        ValueType type = stored.isPacked() ? ValueType.FLOAT64 : exact;
        return new Conversion(source, retyped(stored, type), values -> unpack(values, stored, type));
    }

    /** The same stored values in a type that holds them all. */
    public static ArraySource widened(ArraySource source, ValueType type) {
        ArrayInfo stored = source.info();
        if (stored.type() == type) {
            return source;
        }
        ArrayInfo info = retyped(stored, type).withPacking(stored.scale(), stored.offset());
        if (!stored.fillBits().isEmpty()) {
            info = info.withFillValues(Metadata.fillValues(stored).toDense().toArray());
        }
        return new Conversion(source, info, values -> cast(values, type));
    }

    /** The type itself, or for bool and float16, which few file types have, the next wider one. */
    public static ValueType common(ValueType type) {
        return type == ValueType.BOOL ? ValueType.UINT8 : type == ValueType.FLOAT16 ? ValueType.FLOAT32 : type;
    }

    public static TypedArray cast(TypedArray values, ValueType type) {
        return values.type() == type ? values : unpack(values, ArrayInfo.of(values.shape(), values.type()), type);
    }

    private static ArrayInfo retyped(ArrayInfo info, ValueType type) {
        return ArrayInfo.of(info.shape(), type).withAxisNames(info.axisNames()).withAttributes(info.attributes());
    }

    private static TypedArray unpack(TypedArray stored, ArrayInfo info, ValueType type) {
        TypedArray result = TypedArray.zeros(stored.shape(), type);
        Parallel.forRanges(stored.count(), Parallel.GRAIN, (from, to) -> {
            double[] run = new double[to - from];
            stored.get(from, run, 0, run.length);
            if (info.isPacked()) {
                Arrays.setAll(run, i -> run[i] * info.scale() + info.offset());
            }
            for (long fill : info.fillBits()) {
                for (int i = 0; i < run.length; i++) {
                    if (stored.bits(from + i) == fill) {
                        run[i] = Double.NaN;
                    }
                }
            }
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
        return convert.apply(source.read(region));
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
