package org.mrtf.io.core;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/** An array whose leading modes run over slices that are stored apart, such as pages or frames. */
public final class SliceStack {
    private SliceStack() {}

    public static Shape shape(long[] leading, Shape slice) {
        return Shape.of(LongStream.concat(Arrays.stream(leading), Arrays.stream(slice.sizes()))
                .toArray());
    }

    /** The cells of an array whose slices are numbered in the row-major order of its first {@code leading} modes. */
    public static Cells cells(ArrayInfo info, int leading, IntFunction<Cells> slices) {
        Shape shape = info.shape();
        return region -> {
            long[] start = IntStream.range(leading, shape.modes())
                    .mapToLong(region::start)
                    .toArray();
            Region inner =
                    Region.of(start, Shape.of(Arrays.copyOfRange(region.shape().sizes(), leading, shape.modes())));

            TypedArray values = TypedArray.zeros(region.shape(), info.type());
            ByteBuffer into = values.bytes();
            long[] index = new long[leading];
            while (into.hasRemaining()) {
                long number = 0;
                for (int mode = 0; mode < leading; mode++) {
                    number = number * shape.size(mode) + region.start(mode) + index[mode];
                }
                into.put(slices.apply((int) number).read(inner).bytes());
                for (int mode = leading - 1;
                        mode >= 0 && ++index[mode] == region.shape().size(mode);
                        mode--) {
                    index[mode] = 0;
                }
            }
            return values;
        };
    }
}
