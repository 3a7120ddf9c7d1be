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
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.SliceStack;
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
        List<ArrayInfo> infos = frames.stream().map(this::describe).toList();
        ArrayInfo first = infos.get(0);
        for (int i = 0; i < frames.size(); i++) {
            if (!infos.get(i).shape().equals(first.shape()) || infos.get(i).type() != first.type()) {
                throw new BadFile(
                        "its frames differ in size or type: " + frames.get(0).getFileName() + " is " + first + " and "
                                + frames.get(i).getFileName() + " is " + infos.get(i) + "; move the odd ones out");
            }
        }
        // Frames that mark their gaps or scale their values each in its own way agree only on physical values.
        boolean alike = infos.stream()
                .allMatch(info -> info.fillBits().equals(first.fillBits())
                        && info.packing().equals(first.packing())
                        && info.packing().mode().isEmpty()
                        && !info.isMasked());
        boolean narrow = infos.stream().noneMatch(ArrayInfo::isPacked)
                && (first.type().bytes() <= 2 || first.type() == ValueType.FLOAT32);
        ArrayInfo each =
                ArrayInfo.of(first.shape(), alike ? first.type() : narrow ? ValueType.FLOAT32 : ValueType.FLOAT64);
        ChunkCache cache = new ChunkCache(input);
        List<Cells> slices = new ArrayList<>();
        for (Path frame : frames) {
            slices.add(cache.cells(each, each.shape(), whole -> {
                try (ArraySource picture = opener.apply(frame)) {
                    return alike
                            ? picture.read(whole)
                            : Conversion.cast(Conversion.physical(picture).read(whole), each.type());
                }
            }));
        }
        ArrayInfo bare = ArrayInfo.of(SliceStack.shape(new long[] {frames.size()}, first.shape()), each.type())
                .withAxisNames(
                        first.axisNames().isEmpty()
                                ? List.of()
                                : Stream.concat(Stream.of("frame"), first.axisNames().stream())
                                        .toList());
        ArrayInfo info = alike ? bare.withGapsOf(first).withPacking(first.packing()) : bare;
        return List.of(Variable.of("", info, () -> SliceStack.cells(info, 1, slices::get)));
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
