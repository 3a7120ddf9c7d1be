package org.mrtf.io.video;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;

/** The first line of a YUV4MPEG2 stream. Each chroma sample covers {@code across} by {@code down} pixels. */
record Y4mHeader(int width, int height, String colorSpace, int planes, int across, int down, int bits) {
    /** The attribute that keeps the frame rate, interlacing, aspect ratio and extensions. */
    static final String PLAYBACK = "y4m.playback";
    /** The attribute that says that the last mode holds Y, Cb and Cr, and how they were sampled. */
    static final String COLOR_SPACE = "y4m.colorspace";
    /** The attribute that keeps how many bits of a uint16 sample are used, if not all. */
    static final String BITS = "y4m.bits";

    private static final Pattern SPACES =
            Pattern.compile("(mono|411|420|422|444)(?:jpeg|mpeg2|paldv|(alpha)|p?(8|9|1[0-6]))?");

    static Y4mHeader of(int width, int height, String colorSpace) {
        Matcher space = SPACES.matcher(colorSpace);
        if (!space.matches()) {
            throw new BadFile("its colour space " + BadFile.quote(colorSpace)
                    + " is unknown; convert it with ffmpeg -pix_fmt gray");
        }
        String sampling = space.group(1);
        return new Y4mHeader(
                width,
                height,
                colorSpace,
                sampling.equals("mono") ? 1 : space.group(2) == null ? 3 : 4,
                sampling.equals("411") ? 4 : sampling.startsWith("42") ? 2 : 1,
                sampling.equals("420") ? 2 : 1,
                space.group(3) == null ? 8 : Integer.parseInt(space.group(3)));
    }

    ValueType type() {
        return bits == 8 ? ValueType.UINT8 : ValueType.UINT16;
    }

    Shape plane(int number) {
        return number == 1 || number == 2
                ? Shape.of((height - 1) / down + 1, (width - 1) / across + 1)
                : Shape.of(height, width);
    }

    /** The bytes of a frame that come before a plane. */
    long bytesBefore(int number) {
        return IntStream.range(0, number)
                .mapToLong(earlier -> plane(earlier).count() * type().bytes())
                .sum();
    }
}
