package org.mrtf.io.video;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.SliceStack;
import org.mrtf.io.core.Variable;

/** Reads Y4M video as frames, rows and columns of luma; a colour video also has Y, Cb and Cr as {@code color}. */
public final class Y4mReader implements ArrayReader {
    private static final int LONGEST_LINE = 1024;

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        String first = line(input, 0);
        List<String> words = List.of(first.strip().split(" +", -1));
        Y4mHeader header = Y4mHeader.of(
                size(words, "W"), size(words, "H"), parameter(words, "C").orElse("420jpeg"));
        long[] frames = frames(input, first.length() + 1L, header.bytesBefore(header.planes()));
        if (frames.length == 0) {
            throw new BadFile("it is truncated (it has no frames); copy or export it again");
        }
        Attribute playback = Attribute.of(words.stream()
                .filter(word -> word.matches("[FIA].*|XCOLORRANGE.*"))
                .collect(Collectors.joining(" ")));
        Map<String, Attribute> attributes = header.bits() % 8 == 0
                ? Map.of(Y4mHeader.PLAYBACK, playback)
                : Map.of(Y4mHeader.PLAYBACK, playback, Y4mHeader.BITS, Attribute.of(header.bits()));
        Shape lumaShape = Shape.of(frames.length, header.height(), header.width());
        ArrayInfo luma = ArrayInfo.of(lumaShape, header.type())
                .withAxisNames(List.of("frame", "y", "x"))
                .withAttributes(attributes);
        Variable.Loader lumaCells = () -> SliceStack.cells(luma, 1, frame -> plane(input, header, frames[frame], 0));
        if (header.planes() == 1) {
            return List.of(Variable.of("", luma, lumaCells));
        }
        ArrayInfo color = ArrayInfo.of(SliceStack.shape(lumaShape.sizes(), Shape.of(3)), header.type())
                .withAxisNames(List.of("frame", "y", "x", "plane"))
                .withAttributes(attributes)
                .withAttribute(
                        Y4mHeader.COLOR_SPACE, Attribute.of(header.colorSpace().replace("alpha", "")));
        Attribute note = Attribute.of("only the brightness of this colour video is read; --var color reads all of it");
        return List.of(
                Variable.of("luma", luma.withAttribute(Metadata.NOTE, note), lumaCells),
                Variable.of(
                                "color",
                                color,
                                () -> SliceStack.cells(
                                        color, 1, frame -> region -> pixels(input, header, frames[frame], region)))
                        .demoted());
    }

    private static Cells plane(Input input, Y4mHeader header, long frame, int number) {
        ArrayInfo plane = ArrayInfo.of(header.plane(number), header.type());
        return Layout.rowMajor(plane, ByteOrder.LITTLE_ENDIAN, frame + header.bytesBefore(number))
                .cells(input);
    }

    /** Part of a frame, with each chroma sample repeated over the pixels that it covers. */
    private static TypedArray pixels(Input input, Y4mHeader header, long frame, Region region) throws IOException {
        TypedArray values = TypedArray.zeros(region.shape(), header.type());
        int planes = region.shape().intSize(2);
        for (int slot = 0; slot < planes; slot++) {
            int number = (int) region.start(2) + slot;
            int down = number == 0 ? 1 : header.down();
            int across = number == 0 ? 1 : header.across();
            Region rows = Region.all(header.plane(number))
                    .withRange(0, region.start(0) / down, (region.end(0) - 1) / down + 1);
            TypedArray samples = plane(input, header, frame, number).read(rows);
            int index = slot;
            for (long y = region.start(0); y < region.end(0); y++) {
                long row = (y / down - rows.start(0)) * rows.shape().size(1);
                for (long x = region.start(1); x < region.end(1); x++, index += planes) {
                    values.setBits(index, samples.bits((int) (row + x / across)));
                }
            }
        }
        return values;
    }

    /** Where each frame's values start. The line before them may carry parameters, so its length varies. */
    private static long[] frames(Input input, long first, long frameBytes) throws IOException {
        LongStream.Builder starts = LongStream.builder();
        for (long position = first; position < input.size(); position += frameBytes) {
            String line = line(input, position);
            if (!line.startsWith("FRAME")) {
                throw BadFile.damaged("no frame starts at byte " + position);
            }
            position += line.length() + 1;
            input.require(position, frameBytes);
            starts.add(position);
        }
        return starts.build().toArray();
    }

    private static String line(Input input, long position) throws IOException {
        String text = input.peek(position, LONGEST_LINE);
        if (text.indexOf('\n') < 0) {
            throw text.length() < LONGEST_LINE
                    ? BadFile.truncated(input.size() + 1, input.size())
                    : BadFile.damaged("the line at byte " + position + " never ends");
        }
        return text.substring(0, text.indexOf('\n'));
    }

    private static Optional<String> parameter(List<String> words, String letter) {
        return words.stream()
                .skip(1)
                .filter(word -> word.startsWith(letter))
                .map(word -> word.substring(1))
                .findFirst();
    }

    private static int size(List<String> words, String letter) {
        return parameter(words, letter)
                .filter(size -> size.matches("[1-9]\\d{0,7}"))
                .map(Integer::parseInt)
                .orElseThrow(() -> BadFile.damaged("its header has no valid " + letter));
    }
}
