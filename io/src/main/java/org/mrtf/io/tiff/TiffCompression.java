package org.mrtf.io.tiff;

import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Zstandard;

/** The compressions of a strip or tile that can be read. */
enum TiffCompression {
    NONE,
    LZW,
    PACKBITS,
    DEFLATE,
    ZSTANDARD,
    JPEG,
    /** Fax and the JPEG of TIFF 6, which ImageIO decodes for a whole page. */
    WHOLE_PAGE;

    private static final Map<Long, String> UNSUPPORTED = Map.of(
            33003L, "JPEG 2000",
            33005L, "JPEG 2000",
            34712L, "JPEG 2000",
            34887L, "LERC",
            34925L, "LZMA",
            34933L, "PNG",
            34934L, "JPEG XR",
            50001L, "WebP",
            50002L, "JPEG XL",
            52546L, "JPEG XL");

    static TiffCompression of(long code) {
        return switch ((int) code) {
            case 1 -> NONE;
            case 2, 3, 4, 6 -> WHOLE_PAGE;
            case 5 -> LZW;
            case 7 -> JPEG;
            case 8, 32946 -> DEFLATE;
            case 32773 -> PACKBITS;
            case 50000, 34926 -> ZSTANDARD;
            default -> throw unsupported(UNSUPPORTED.getOrDefault(code, Long.toString(code)));
        };
    }

    private static BadFile unsupported(String name) {
        return new BadFile(
                "its TIFF compression " + name + " is not supported; save it with deflate, LZW or Zstandard");
    }

    /** The most bytes that one stored byte can stand for, by which a size is checked before memory is taken. */
    long greatestRatio() {
        return this == ZSTANDARD ? 1 << 15 : this == WHOLE_PAGE ? 1 << 18 : 1 << 12;
    }

    /**
     * Undoes a lossless compression until the output is full or the input ends, and returns the number of bytes.
     *
     * @param wholeBytes the size of a whole strip or tile, of which the output may take only the start
     */
    int unpack(byte[] stored, byte[] into, long wholeBytes) throws IOException {
        if (this == ZSTANDARD) {
            long most = Math.min(Integer.MAX_VALUE - 8, Math.min(wholeBytes, greatestRatio() * stored.length));
            byte[] whole = Zstandard.decode(stored, (int) most);
            System.arraycopy(whole, 0, into, 0, Math.min(whole.length, into.length));
            return Math.min(whole.length, into.length);
        }
        if (this == LZW) {
            if (stored.length > 1 && stored[0] == 0 && (stored[1] & 1) == 1) {
                throw unsupported("LZW from before TIFF 6");
            }
            return Lzw.decode(stored, into);
        }
        InputStream source = new ByteArrayInputStream(stored);
        try (InputStream stream =
                switch (this) {
                    case PACKBITS -> new DecoderStream(source, new PackBitsDecoder());
                    case DEFLATE -> new InflaterInputStream(source);
                    default -> source;
                }) {
            int count = stream.readNBytes(into, 0, into.length);
            // Reading on reaches deflate's checksum.
            var unused = this == DEFLATE ? stream.read() : 0;
            return count;
        }
    }
}
