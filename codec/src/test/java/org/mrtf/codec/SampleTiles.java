package org.mrtf.codec;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** Arrays to store, and the way through a file and back. */
final class SampleTiles {
    static final BaseFormats FORMATS = BaseFormats.installed();

    /** Each kind sends the direct encoder another way. */
    enum Kind {
        ANY_BITS,
        SMOOTH,
        FEW_VALUES,
        CONSTANT,
        EXTREMES,
        COARSE_BITS
    }

    private SampleTiles() {}

    static Shape shape(Random random) {
        int modes = 1 + random.nextInt(4);
        return Shape.of(
                random.longs(modes, 1, modes == 1 ? 300 : modes == 2 ? 24 : 7).toArray());
    }

    static TypedArray of(Shape shape, ValueType type, IntToDoubleFunction value) {
        TypedArray array = TypedArray.zeros(shape, type);
        IntStream.range(0, array.count()).forEach(cell -> array.set(cell, value.applyAsDouble(cell)));
        return array;
    }

    static TypedArray of(Shape shape, ValueType type, Kind kind, Random random) {
        TypedArray array = TypedArray.zeros(shape, type);
        long[] few = random.longs(5).toArray();
        double[] extremes = {type.min(), type.max(), 0, -0.0, Double.MIN_VALUE};
        for (int cell = 0; cell < array.count(); cell++) {
            switch (kind) {
                case ANY_BITS -> array.setBits(cell, random.nextLong());
                case SMOOTH -> array.set(cell, 40 + 60 * Math.sin(cell / 9.0) + random.nextGaussian());
                case FEW_VALUES -> array.setBits(cell, few[random.nextInt(few.length)]);
                case CONSTANT -> array.setBits(cell, few[0]);
                case EXTREMES -> array.set(cell, extremes[random.nextInt(extremes.length)]);
                case COARSE_BITS -> array.setBits(cell, (long) random.nextInt(64) << (8 * type.bytes() - 6));
            }
        }
        return array;
    }

    static byte[] file(EncodedTile tile) {
        return MrtfWriter.toBytes(
                Header.of(ArrayInfo.of(tile.shape(), tile.type())), List.of(tile), ErrorsReached.NONE);
    }

    static TypedArray read(byte[] file) {
        MrtfReader reader = MrtfReader.open(file, Limits.defaults());
        return reader.read(Region.all(reader.header().info().shape()), FORMATS);
    }

    static Region region(Shape shape, Random random) {
        Region region = Region.all(shape);
        for (int mode = 0; mode < shape.modes(); mode++) {
            long start = random.nextLong(shape.size(mode));
            region = region.withRange(mode, start, random.nextLong(start, shape.size(mode)) + 1);
        }
        return region;
    }

    static long[] bits(TypedArray array) {
        return IntStream.range(0, array.count()).mapToLong(array::bits).toArray();
    }
}
