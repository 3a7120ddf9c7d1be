package org.mrtf.api.internal;

import java.util.function.Function;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/** An array put together from a description, a way to read it and a way to close it. */
public record ArrayView(ArrayInfo info, Shape chunk, Function<Region, TypedArray> reader, Runnable closer)
        implements ArraySource {
    /** The same array, which closing the view leaves open. */
    public static ArraySource borrowing(ArraySource array) {
        return new ArrayView(array.info(), array.chunk(), array::read, () -> {});
    }

    /** The same bytes under another description, whose type may differ in sign. Closing it closes the array. */
    public static ArraySource described(ArraySource array, ArrayInfo info) {
        Function<Region, TypedArray> reader = info.type() == array.info().type()
                ? array::read
                : region -> TypedArray.wrap(
                        region.shape(), info.type(), array.read(region).bytes());
        return new ArrayView(info, array.chunk(), reader, array::close);
    }

    @Override
    public TypedArray read(Region region) {
        region.requireInside(info.shape());
        return reader.apply(region);
    }

    @Override
    public void close() {
        closer.run();
    }
}
