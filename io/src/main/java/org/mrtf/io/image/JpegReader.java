package org.mrtf.io.image;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;

/** Reads a grey or RGB JPEG picture, without applying its colour profile or its EXIF rotation. */
public final class JpegReader implements ArrayReader {
    private static final int START_OF_SCAN = 0xffda;
    private static final int COLOR_PROFILE = 0xffe2;
    private static final Set<Integer> FRAME_HEADERS = Set.of(0xffc0, 0xffc1, 0xffc2);

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        FieldBuffer kept = new FieldBuffer(ByteOrder.BIG_ENDIAN).put(2, 0xffd8);
        ArrayInfo info = null;
        long position = 2;
        for (int marker; (marker = input.bytes(position, 2).getChar()) != START_OF_SCAN; ) {
            if (marker == 0xffff) {
                position++;
                continue;
            }
            ByteBuffer segment =
                    input.bytes(position, 2L + input.bytes(position + 2, 2).getChar());
            if (FRAME_HEADERS.contains(marker) && segment.get(4) == 8 && (segment.get(9) == 1 || segment.get(9) == 3)) {
                info = Pictures.info(segment.getChar(5), segment.getChar(7), segment.get(9), ValueType.UINT8);
            }
            // ImageIO would convert the samples from the profile's colour space to sRGB.
            if (marker != COLOR_PROFILE) {
                kept.put(input.bytes(position, segment.limit()).array());
            }
            position += segment.limit();
        }
        if (info == null) {
            throw new BadFile("it is a CMYK, 12-bit, lossless or arithmetic JPEG; save it as PNG or TIFF");
        }
        Input.requirePlausible(info.shape().count(), input.size());
        long scan = position;
        return List.of(Pictures.variable(
                info,
                "jpeg",
                () -> new java.io.SequenceInputStream(
                        new ByteArrayInputStream(kept.toArray()), input.stream(scan, input.size() - scan)),
                false));
    }
}
