package org.mrtf.api;

import java.util.stream.LongStream;

/** An array of any size that can be read by region, any number of times and from several threads. */
public interface ArraySource extends AutoCloseable {
    ArrayInfo info();

    /**
     * The stored values of a region, in a new array that the caller owns. It has a mask if {@link ArrayInfo#isMasked}.
     *
     * @throws MrtfException if they cannot be read
     */
    TypedArray read(Region region);

    /** The size of the boxes, such as tiles, that cost as much to read in part as whole; all ones if there are none. */
    default Shape chunk() {
        return Shape.of(
                LongStream.generate(() -> 1).limit(info().shape().modes()).toArray());
    }

    default TypedArray readAll() {
        return read(Region.all(info().shape()));
    }

    @Override
    default void close() {}

    static ArraySource of(TypedArray array) {
        return of(
                array,
                ArrayInfo.of(array.shape(), array.type()).withMask(array.mask().isPresent()));
    }

    static ArraySource of(TypedArray array, ArrayInfo info) {
        if (!array.shape().equals(info.shape()) || array.type() != info.type()) {
            throw new IllegalArgumentException(
                    info + " does not describe a " + array.shape() + " " + array.type() + " array");
        }
        if (array.mask().isPresent() != info.isMasked()) {
            throw new IllegalArgumentException("the array and its description disagree on whether it has a mask");
        }
        return new ArraySource() {
            @Override
            public ArrayInfo info() {
                return info;
            }

            @Override
            public TypedArray read(Region region) {
                return array.slice(region);
            }
        };
    }
}
