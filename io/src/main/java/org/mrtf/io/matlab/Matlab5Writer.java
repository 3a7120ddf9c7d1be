package org.mrtf.io.matlab;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Packet;

/** Writes an uncompressed MATLAB 5 file, block by block, where a library would want the whole matrix in memory. */
public final class Matlab5Writer implements ArrayWriter {
    private static final int INT8 = 1;
    private static final int INT32 = 5;
    private static final int UINT32 = 6;
    static final int MATRIX = 14;
    private static final int LOGICAL = 0x200;

    /** A MATLAB class, and the tag of the data element that holds its values. */
    private record Codes(int arrayClass, int element) {
        static Codes of(ValueType type) {
            return switch (type) {
                case FLOAT64 -> new Codes(6, 9);
                case FLOAT16, FLOAT32 -> new Codes(7, 7);
                case INT8 -> new Codes(8, 1);
                case BOOL -> new Codes(9 | LOGICAL, 2);
                case UINT8 -> new Codes(9, 2);
                case INT16 -> new Codes(10, 3);
                case UINT16 -> new Codes(11, 4);
                case INT32 -> new Codes(12, 5);
                case UINT32 -> new Codes(13, 6);
                case INT64 -> new Codes(14, 12);
                case UINT64 -> new Codes(15, 13);
            };
        }
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.type() == ValueType.FLOAT16 ? ValueType.FLOAT32 : info.type();
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        if (info.shape().count() > (Integer.MAX_VALUE - 4096) / info.type().bytes()) {
            throw new BadFile("a .mat variable holds under 2 GiB, less than " + info
                    + "; write .h5, which MATLAB reads with h5read");
        }
        long length = info.shape().count() * info.type().bytes();
        long[] sizes = info.shape().modes() >= 2
                ? info.shape().sizes()
                : new long[] {info.shape().count(), 1};
        String name = Metadata.variableName(info).replaceAll("\\W", "_").replaceFirst("^(?![A-Za-z])", "x");
        name = name.substring(0, Math.min(63, name.length()));
        Codes codes = Codes.of(info.type());
        Packet matrix = Packet.littleEndian().put(4, UINT32, 8, codes.arrayClass(), 0);
        matrix.put(4, INT32, 4L * sizes.length).put(4, sizes).align(8);
        matrix.put(4, INT8, name.length()).put(name).align(8);
        matrix.put(4, codes.element(), length);
        int padding = Math.floorMod(-length, 8);
        Packet header = Packet.littleEndian()
                .put(String.format("%-116s", "MATLAB 5.0 MAT-file, written by MRTF"))
                .put(8, 0)
                .put("\0\1IM")
                .put(4, MATRIX, matrix.size() + length + padding)
                .put(matrix);
        FileChannel file = output.open();
        header.writeTo(file, 0);
        Layout.columnMajor(info, ByteOrder.LITTLE_ENDIAN, header.size()).write(array, file, output.progress());
        Output.put(file, header.size() + length, ByteBuffer.allocate(padding));
    }
}
