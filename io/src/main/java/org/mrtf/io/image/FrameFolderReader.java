package org.mrtf.io.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Stack;
import org.mrtf.io.core.Variable;

/** Reads the pictures in a folder as the frames of one array, in natural order: frame2 comes before frame10. */
public final class FrameFolderReader implements ArrayReader {
    private static final Pattern PICTURE = Pattern.compile("(?i)[^.].*\\.(png|jpe?g|tiff?)");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    private final Function<Path, ArraySource> opener;

    public FrameFolderReader(Function<Path, ArraySource> opener) {
        this.opener = opener;
    }

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        List<Path> frames;
        try (Stream<Path> files = Files.list(Path.of(input.name()))) {
            frames = files.filter(file ->
                            PICTURE.matcher(file.getFileName().toString()).matches())
                    .map(file -> Map.entry(sortKey(file), file))
                    .sorted(Map.Entry.<String, Path>comparingByKey().thenComparing(Map.Entry::getValue))
                    .map(Map.Entry::getValue)
                    .toList();
        }
        if (frames.isEmpty()) {
            throw new BadFile("it is a folder without PNG, JPEG or TIFF frames; name a file");
        }
        ArrayInfo first = describe(frames.get(0));
        ChunkCache cache = new ChunkCache(input);
        List<Cells> slices = new ArrayList<>();
        for (Path frame : frames) {
            ArrayInfo info = describe(frame);
            if (!info.shape().equals(first.shape()) || info.type() != first.type()) {
                throw new BadFile(
                        "its frames differ in size or type: " + frames.get(0).getFileName() + " is " + first + " and "
                                + frame.getFileName() + " is " + info + "; move the odd ones out");
            }
            slices.add(cache.cells(info, info.shape(), whole -> {
                try (ArraySource picture = opener.apply(frame)) {
                    return picture.read(whole);
                }
            }));
        }
        ArrayInfo info = ArrayInfo.of(Stack.shape(new long[] {frames.size()}, first.shape()), first.type())
                .withAxisNames(
                        first.axisNames().isEmpty()
                                ? List.of()
                                : Stream.concat(Stream.of("frame"), first.axisNames().stream())
                                        .toList())
                .withFillBits(first.fillBits());
        return List.of(Variable.of("", info, () -> Stack.cells(info, 1, slices::get)));
    }

    private ArrayInfo describe(Path frame) {
        try (ArraySource picture = opener.apply(frame)) {
            return picture.info();
        }
    }

    /** The name with every number padded to one width, which sorts them by value. */
    private static String sortKey(Path file) {
        return DIGITS.matcher(file.getFileName().toString().toLowerCase(Locale.ROOT))
                .replaceAll(number -> "0".repeat(Math.max(0, 32 - number.group().length())) + number.group());
    }
}
