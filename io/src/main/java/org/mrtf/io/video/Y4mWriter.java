package org.mrtf.io.video;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Packet;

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
        boolean wide = info.type() == ValueType.UINT16;
        String space = source.map(
                        known -> !wide ? "444" : known.matches("\\d+p(9|1\\d)") ? "444" + known.substring(3) : "444p16")
                .orElse(wide ? "mono16" : "mono");
        String playback = Metadata.text(info, Y4mHeader.PLAYBACK)
                .filter(text -> text.matches("[\\w:=? ]{1,200}"))
                .orElse("F25:1 Ip A1:1");
        Packet header = Packet.littleEndian()
                .put("YUV4MPEG2 W" + shape.size(2) + " H" + shape.size(1) + " " + playback + " C" + space + "\n");
        long stride =
                FRAME.length() + shape.count(1, shape.modes()) * info.type().bytes();
        int[] nesting = source.isPresent() ? new int[] {0, 3, 1, 2} : new int[] {0, 1, 2};
        FileChannel file = output.open();
        header.writeTo(file, 0);
        Layout.nested(info, ByteOrder.LITTLE_ENDIAN, (long) header.size() + FRAME.length(), nesting)
                .withOuterStride(stride)
                .write(array, file, output.progress());
        for (long frame = 0; frame < shape.size(0); frame++) {
            Packet.littleEndian().put(FRAME).writeTo(file, header.size() + frame * stride);
        }
    }
}
