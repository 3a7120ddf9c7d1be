package org.mrtf.cli.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.io.ArrayFiles;

/**
 * Reads the previews of a file. Each opens the file anew, so that the bytes which it needs can be counted.
 *
 * @param variable the variable of a dataset that is shown, or null for the primary array
 */
record PreviewReader(SeekableByteChannel channel, @Nullable String variable) {
    private static final int MOST_PREVIEWS = 3;
    private static final long MOST_PREVIEW_VALUES = 1 << 23;

    /** A larger array gets no previews, since each of them may have to decode all of it. */
    private static final double MOST_ARRAY_VALUES = 1L << 31;

    /** The physical values of {@code --preview factor}, and the bytes that were read for them. */
    record Preview(int factor, ArraySource values, long bytes) {}

    /** The finest powers of two whose previews fit in memory and leave several pixels in a picture, coarsest first. */
    static List<Integer> factors(MrtfFile file, ShownSlices slices) {
        if (file.info().shape().exactCount().doubleValue() > MOST_ARRAY_VALUES) {
            return List.of();
        }
        return IntStream.iterate(2, factor -> factor < slices.longerSide(), factor -> 2 * factor)
                .filter(factor -> file.view().preview(factor).info().shape().count() <= MOST_PREVIEW_VALUES)
                .limit(MOST_PREVIEWS)
                .boxed()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    long fileSize() {
        try {
            return channel.size();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Preview read(int factor) {
        CountingChannel counted = new CountingChannel(channel);
        try (MrtfFile file = variable == null ? MrtfFile.open(counted) : MrtfFile.open(counted, variable)) {
            ArraySource view = ArrayFiles.physical(file.view().preview(factor));
            return new Preview(factor, ArraySource.of(view.readAll(), view.info()), counted.count());
        }
    }
}
