package org.mrtf.io.video;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;

/** Writes grey Y4M video, or colour video that was read from Y4M, with chroma at full resolution. */
public final class Y4mWriter implements ArrayWriter {
    private static final String FRAME = "FRAME\n";

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.type() == ValueType.BOOL ? ValueType.UINT8 : info.type();
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        Shape shape = info.shape();
        if (info.type() != ValueType.UINT8 && info.type() != ValueType.UINT16) {
            throw new BadFile("Y4M holds uint8 or uint16 values, not " + info.type() + "; write .tif or .npy");
        }
        Optional<String> source =
                Metadata.text(info, Y4mHeader.COLOR_SPACE).filter(space -> shape.modes() == 4 && shape.size(3) == 3);
        if (source.isEmpty() && shape.modes() != 3) {
            throw new BadFile("Y4M holds frames, rows and columns of grey or of YCbCr, not shape " + shape
                    + "; write .tif or .npy");
        }
        int bits = bits(info);
        // Players know grey only with these numbers of bits, so any other gets neutral chroma.
        boolean grey = source.isEmpty() && Set.of(8, 9, 10, 12, 16).contains(bits);
        String space = bits == 8 ? (grey ? "mono" : "444") : (grey ? "mono" : "444p") + bits;
        String playback = Metadata.text(info, Y4mHeader.PLAYBACK)
                .filter(text -> text.matches("[\\w:=? ]{1,200}"))
                .orElse("F25:1 Ip A1:1");
        FieldBuffer header = FieldBuffer.littleEndian()
                .put("YUV4MPEG2 W" + shape.size(2) + " H" + shape.size(1) + " " + playback + " C" + space + "\n");
        long planeBytes = shape.count(1, 3) * info.type().bytes();
        long stride = FRAME.length() + (grey ? 1 : 3) * planeBytes;
        int[] nesting = source.isPresent() ? new int[] {0, 3, 1, 2} : new int[] {0, 1, 2};
        FileChannel file = output.open();
        header.writeTo(file, 0);
        Layout.nested(info, ByteOrder.LITTLE_ENDIAN, (long) header.size() + FRAME.length(), nesting)
                .withOuterStride(stride)
                .write(bits % 8 == 0 ? array : clamped(array, (1 << bits) - 1), file, output.progress());
        FieldBuffer chroma = FieldBuffer.littleEndian();
        for (long i = 0; source.isEmpty() && !grey && i < 2 * shape.count(1, 3); i++) {
            chroma.put(2, 1L << (bits - 1));
        }
        for (long frame = 0; frame < shape.size(0); frame++) {
            FieldBuffer.littleEndian().put(FRAME).writeTo(file, header.size() + frame * stride);
            chroma.writeTo(file, header.size() + frame * stride + FRAME.length() + planeBytes);
        }
    }

    /** The bits of a sample in the video that was read; a colour video may name them only in its colour space. */
    private static int bits(ArrayInfo info) {
        Optional<Integer> named = Metadata.text(info, Y4mHeader.COLOR_SPACE)
                .filter(space -> space.matches("\\d{3}p(9|1[0-6])"))
                .map(space -> Integer.parseInt(space.substring(4)));
        return info.type() == ValueType.UINT8
                ? 8
                : Metadata.numbers(info, Y4mHeader.BITS)
                        .filter(bits -> bits.length == 1 && bits[0] > 8 && bits[0] < 16)
                        .map(bits -> (int) bits[0])
                        .or(() -> named)
                        .orElse(16);
    }

    /** A lossy round trip may leave a sample above white, which a player would wrap round to black. */
    private static ArraySource clamped(ArraySource array, int white) {
        Function<Region, TypedArray> reader = region -> {
            TypedArray values = array.read(region);
            for (int i = 0; i < values.count(); i++) {
                values.setBits(i, Math.min(white, values.bits(i)));
            }
            return values;
        };
        return new ArrayView(array.info(), array.chunk(), reader, () -> {});
    }
}
