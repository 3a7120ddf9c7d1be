package org.mrtf.compressor;

import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.function.ToDoubleFunction;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** Arrays to compress. */
final class SampleArrays {
    private SampleArrays() {}

    /** Two products of waves with some noise, between about -1 and 1. */
    static DenseTensor waves(Shape shape, double noise, long seed) {
        Random random = new Random(seed);
        double[] rates = random.doubles(shape.modes(), 0.05, 0.5).toArray();
        return DenseTensor.generate(shape, index -> {
            double first = 0.7;
            double second = 0.3;
            for (int mode = 0; mode < index.length; mode++) {
                first *= Math.cos(rates[mode] * index[mode]);
                second *= Math.cos(2.3 * rates[mode] * index[mode] + 0.4);
            }
            return first + second + noise * random.nextGaussian();
        });
    }

    static ArraySource source(DenseTensor values, ValueType type) {
        return ArraySource.of(TypedArray.of(values, type));
    }

    static ArraySource source(Shape shape, ValueType type, ToDoubleFunction<int[]> entry) {
        return source(DenseTensor.generate(shape, entry), type);
    }

    static ArraySource ofBits(Shape shape, ValueType type, IntToLongFunction bits) {
        TypedArray array = TypedArray.zeros(shape, type);
        for (int i = 0; i < array.count(); i++) {
            array.setBits(i, bits.applyAsLong(i));
        }
        return ArraySource.of(array);
    }

    /** The physical values before rounding. */
    static DenseTensor values(MrtfFile file) {
        return file.view().asFloat64().readAll().toDense();
    }
}
