package org.mrtf.io.core;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** Where the values of an array lie in a file that holds them uncompressed. Most file types come down to one. */
public final class Layout {
    /** Reading across a gap of this many bytes costs less than another system call. */
    private static final int SMALL_GAP = 4096;

    private static final int WINDOW = 1 << 18;

    private final Shape stored;
    private final ValueType type;
    private final ByteOrder byteOrder;
    private final long offset;
    private final int[] nesting;
    private final long[] strides;

    private interface RunVisitor {
        void visit(long position, int index, int length) throws IOException;
    }

    private Layout(Shape stored, ValueType type, ByteOrder byteOrder, long offset, int[] nesting, long[] strides) {
        this.stored = stored;
        this.type = type;
        this.byteOrder = byteOrder;
        this.offset = offset;
        this.nesting = nesting;
        this.strides = strides;
    }

    public static Layout rowMajor(ArrayInfo info, ByteOrder byteOrder, long offset) {
        return nested(
                info,
                byteOrder,
                offset,
                IntStream.range(0, info.shape().modes()).toArray());
    }

    public static Layout columnMajor(ArrayInfo info, ByteOrder byteOrder, long offset) {
        return nested(
                info, byteOrder, offset, Transposition.reversal(info.shape().modes()));
    }

    /** A layout with the array's modes in the given order, from the slowest to the fastest. */
    public static Layout nested(ArrayInfo info, ByteOrder byteOrder, long offset, int... nesting) {
        Shape stored = info.shape().permute(nesting);
        if (stored.count() > Long.MAX_VALUE / 32) {
            throw new BadFile("no file can hold an array of shape " + info.shape());
        }
        long[] strides = new long[nesting.length];
        Arrays.setAll(
                strides,
                mode -> stored.count(mode + 1, nesting.length) * info.type().bytes());
        return new Layout(stored, info.type(), byteOrder, offset, nesting, strides);
    }

    /** This layout with the slices of its slowest mode a given number of bytes apart. */
    public Layout withOuterStride(long bytes) {
        long[] spread = strides.clone();
        spread[0] = bytes;
        return new Layout(stored, type, byteOrder, offset, nesting, spread);
    }

    /** The position after the last value. */
    public long end() {
        return Math.addExact(offset, span(stored, 0));
    }

    /** The values in a file, which must be long enough for them. */
    public Cells cells(Input input) {
        input.require(offset, span(stored, 0));
        Cells cells = region -> read(input, region);
        return cells.permute(Transposition.inverse(nesting));
    }

    private TypedArray read(Input input, Region region) throws IOException {
        TypedArray values = TypedArray.zeros(region.shape(), type);
        Shape box = region.shape();
        // Runs of the modes from `near` on lie so close together that they are read through one window.
        int near = box.modes();
        while (near > 0 && (box.size(near - 1) == 1 || strides[near - 1] - span(box, near) <= SMALL_GAP)) {
            near--;
        }
        long groupSpan = span(box, near);
        long groupBytes = box.count(near, box.modes()) * type.bytes();
        ByteBuffer into = values.bytes();
        ByteBuffer window = ByteBuffer.allocate(groupSpan == groupBytes ? 0 : (int) Math.min(WINDOW, groupSpan))
                .limit(0);
        long[] windowStart = {0};
        long[] groupEnd = {0};
        forEachRun(region, (position, index, length) -> {
            if (length > window.capacity() / 2) {
                input.read(position, into.slice(index, length));
                return;
            }
            if (index % groupBytes == 0) {
                groupEnd[0] = position + groupSpan;
            }
            if (position + length > windowStart[0] + window.limit()) {
                input.read(position, window.clear().limit((int) Math.min(WINDOW, groupEnd[0] - position)));
                windowStart[0] = position;
            }
            into.put(index, window, (int) (position - windowStart[0]), length);
        });
        return Transposition.reorderBytes(values, byteOrder);
    }

    /** Copies an array into a file, block by block. */
    public void write(ArraySource array, FileChannel file, Progress progress) throws IOException {
        Blocks.forEach(array, nesting, progress, (region, values) -> {
            TypedArray ordered = Transposition.reorderBytes(Transposition.permute(values, nesting), byteOrder);
            write(region, ordered.bytes(), file);
        });
    }

    /** Copies the bytes of a region, which are already in the file's order, into the file. */
    public void write(Region region, ByteBuffer bytes, FileChannel file) throws IOException {
        forEachRun(
                Transposition.permute(region, nesting),
                (position, index, length) -> Output.put(file, position, bytes.slice(index, length)));
    }

    /** The bytes from the first value to the end of the last, for the modes of a box from one on. */
    private long span(Shape box, int from) {
        long span = type.bytes();
        for (int mode = from; mode < strides.length; mode++) {
            span = Math.addExact(span, Math.multiplyExact(box.size(mode) - 1, strides[mode]));
        }
        return span;
    }

    private void forEachRun(Region region, RunVisitor visitor) throws IOException {
        Shape box = region.shape();
        int outer = box.modes();
        int length = type.bytes();
        while (outer > 0 && (box.size(outer - 1) == 1 || strides[outer - 1] == length)) {
            length *= box.intSize(--outer);
        }
        long position = offset;
        for (int mode = 0; mode < strides.length; mode++) {
            position += region.start(mode) * strides[mode];
        }
        long[] index = new long[outer];
        long runs = box.count(0, outer);
        for (int run = 0; run < runs; run++) {
            visitor.visit(position, run * length, length);
            for (int mode = outer - 1; mode >= 0; mode--) {
                position += strides[mode];
                if (++index[mode] < box.size(mode)) {
                    break;
                }
                position -= index[mode] * strides[mode];
                index[mode] = 0;
            }
        }
    }
}
