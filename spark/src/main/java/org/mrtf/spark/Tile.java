package org.mrtf.spark;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Tiling;
import org.mrtf.io.ArrayFiles;

/**
 * A decoded tile, with the values that {@code mrtf decompress} writes to a {@code .npy}: in the source's type, or if
 * that is packed or has fill values, physical ones with NaN. It is a bean, whose properties are a Dataset's columns.
 */
public final class Tile implements Serializable {
    private static final long serialVersionUID = 1L;

    private long number;
    private long[] start = {};
    private long[] shape = {};
    private String type = "";
    private byte[] bytes = {};

    /** For Spark's encoder. */
    public Tile() {}

    /** A file's own tiles, cut further where one is too large to expand. */
    static Tiling tilingOf(ArraySource file) {
        return Tiling.of(file.info().shape(), file.chunk());
    }

    static Tile read(ArraySource file, Tiling tiling, int number) {
        Region region = tiling.region(number);
        TypedArray values = ArrayFiles.physical(file).read(region);
        Tile tile = new Tile();
        tile.number = number;
        tile.shape = region.shape().sizes();
        tile.start =
                IntStream.range(0, tile.shape.length).mapToLong(region::start).toArray();
        tile.type = values.type().toString();
        tile.bytes = new byte[values.bytes().remaining()];
        values.bytes().get(tile.bytes);
        return tile;
    }

    /** Where the tile lies in the array. */
    public Region region() {
        return Region.of(start, Shape.of(shape));
    }

    /** A view of the bytes as values. */
    public TypedArray values() {
        return TypedArray.wrap(Shape.of(shape), ValueType.named(type), ByteBuffer.wrap(bytes));
    }

    /** The place among the tiles, in row-major order. */
    public long getNumber() {
        return number;
    }

    public void setNumber(long number) {
        this.number = number;
    }

    public long[] getStart() {
        return start;
    }

    public void setStart(long[] start) {
        this.start = start;
    }

    public long[] getShape() {
        return shape;
    }

    public void setShape(long[] shape) {
        this.shape = shape;
    }

    /** NumPy's name of the values' type, such as {@code float32}. */
    public String getType() {
        return type;
    }

    public void setType(String type) {
        this.type = type;
    }

    /** The values, row-major and little-endian. */
    public byte[] getBytes() {
        return bytes;
    }

    public void setBytes(byte[] bytes) {
        this.bytes = bytes;
    }
}
