package org.mrtf.codec.integers;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.container.ReadGuard;

/** An array whose blocks of coded integers are each decoded when they are first needed. It is thread-safe. */
public final class LazyIntegers {
    private final TypedArray values;
    private final Tiling blocks;
    private final Consumer<int[]> decoder;
    private final BitSet decoded = new BitSet();

    private LazyIntegers(TypedArray values, Tiling blocks, Consumer<int[]> decoder) {
        this.values = values;
        this.blocks = blocks;
        this.decoder = decoder;
    }

    /** Values that a sink fills with the integers, as those are needed. */
    public static LazyIntegers of(TypedArray values, IntegerDecoder integers, CellSink sink, ReadGuard guard) {
        return new LazyIntegers(
                values,
                integers.blocks(),
                numbers -> guard.run(() -> {
                    integers.decode(numbers, sink);
                    return numbers;
                }));
    }

    /** Values that are all there. */
    public static LazyIntegers of(TypedArray values) {
        return new LazyIntegers(values, Tiling.of(values.shape(), values.shape()), numbers -> {});
    }

    /** The whole array, in which at least a region is decoded. */
    public synchronized TypedArray covering(Region region) {
        int[] missing = Arrays.stream(blocks.tilesIn(region))
                .mapToInt(Math::toIntExact)
                .filter(block -> !decoded.get(block))
                .toArray();
        decoder.accept(missing);
        Arrays.stream(missing).forEach(decoded::set);
        return values;
    }
}
