package org.mrtf.io.core;

import io.airlift.compress.MalformedInputException;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.util.Arrays;

/** Decodes Zstandard frames whose content has a known limit. */
public final class Zstandard {
    private static final int DESCRIPTOR = 4;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int WINDOW_OF_8_MIB = 13 << 3;

    /** A decoder holds 150 kB of tables, which is more than many a chunk. */
    private static final ThreadLocal<ZstdDecompressor> DECODER = ThreadLocal.withInitial(ZstdDecompressor::new);

    private Zstandard() {}

    /** The content of the frames, which may be shorter than {@code mostBytes} but not longer. */
    public static byte[] decode(byte[] frames, int mostBytes) {
        byte[] content = new byte[mostBytes];
        try {
            int length = DECODER.get().decompress(withSmallWindow(frames), 0, frames.length, content, 0, mostBytes);
            return length == mostBytes ? content : Arrays.copyOf(content, length);
        } catch (MalformedInputException e) {
            throw BadFile.damaged("its Zstandard data cannot be decoded");
        }
    }

    /** The library refuses the windows of levels 20 to 22, though it keeps the whole content and needs no window. */
    private static byte[] withSmallWindow(byte[] frames) {
        if (frames.length <= DESCRIPTOR + 1
                || (frames[DESCRIPTOR] & SINGLE_SEGMENT) != 0
                || (frames[DESCRIPTOR + 1] & 0xff) <= WINDOW_OF_8_MIB) {
            return frames;
        }
        byte[] changed = frames.clone();
        changed[DESCRIPTOR + 1] = WINDOW_OF_8_MIB;
        return changed;
    }
}
