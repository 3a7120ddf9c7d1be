package org.mrtf.io.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;

/** Reads a PNG picture's samples as they are stored, or the colours of its palette. */
public final class PngReader implements ArrayReader {
    private static final int PALETTE = 3;
    private static final Map<Integer, Integer> CHANNELS = Map.of(0, 1, 2, 3, PALETTE, 3, 4, 2, 6, 4);

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        Set<String> chunks = chunks(input);
        if (chunks.contains("acTL")) {
            throw new BadFile("it is an animated PNG; save its frames in a folder, and name the folder");
        }
        ByteBuffer header = input.bytes(16, 10);
        int width = header.getInt();
        int height = header.getInt();
        int bits = header.get();
        int colorType = header.get();
        int channels = colorType == PALETTE && chunks.contains("tRNS") ? 4 : CHANNELS.getOrDefault(colorType, 0);
        if (width < 1 || height < 1 || channels == 0 || bits < 1 || bits > 16) {
            throw BadFile.damaged("its header makes no sense");
        }
        Input.requirePlausible((long) width * height / 8 * bits, input.size());
        ArrayInfo info = Pictures.info(height, width, channels, bits == 16 ? ValueType.UINT16 : ValueType.UINT8);
        return List.of(Pictures.variable(info, "png", () -> input.stream(0, input.size()), colorType == PALETTE));
    }

    /** The types of the chunks, whose checksums ImageIO would not check. */
    private static Set<String> chunks(Input input) throws IOException {
        Set<String> types = new HashSet<>();
        for (long position = 8; !types.contains("IEND"); ) {
            long length = Integer.toUnsignedLong(input.bytes(position, 4).getInt());
            ByteBuffer chunk = input.bytes(position + 4, length + 8);
            CRC32 crc = new CRC32();
            crc.update(chunk.slice(0, chunk.limit() - 4));
            if ((int) crc.getValue() != chunk.getInt(chunk.limit() - 4)) {
                throw BadFile.damaged("the checksum of the chunk at byte " + position + " is wrong");
            }
            types.add(input.peek(position + 4, 4));
            position += length + 12;
        }
        return types;
    }
}
