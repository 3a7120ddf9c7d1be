package org.mrtf.cli.report;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.ArraySource;
import org.mrtf.codec.LevelDescription;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import org.mrtf.io.ArrayFiles;

/** A compressed file and what it achieved. */
record ComparedFile(MrtfFile file, Summary summary, PreviewReader previews) {
    /** Compresses to a temporary file, which goes when the process ends, however it ends. */
    static ComparedFile of(ArraySource original, Compressor compressor) {
        try {
            FileChannel scratch = FileChannel.open(
                    Files.createTempFile("mrtf-report", ".mrtf"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(scratch));
            Summary summary = compressor.compress(original, out);
            out.flush();
            return new ComparedFile(MrtfFile.open(scratch), summary, new PreviewReader(scratch, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The relative error; NaN if the file does not say. */
    double error() {
        return summary.accuracy().map(Accuracy::error).orElse(Double.NaN);
    }

    /** The option that asks for this file. */
    String option() {
        return summary.target()
                .map(target -> "--" + target.toString().replace(", ", " --"))
                .orElse("this file");
    }

    ArraySource values() {
        return ArrayFiles.physical(file);
    }

    /** A level over all the tiles that have it, with the grid and ranks of its largest. */
    record Level(String grid, String ranks, long numbers, long bytes) {}

    List<Level> levels() {
        List<List<LevelDescription>> tiles = IntStream.range(0, summary.tileCount())
                .mapToObj(tile -> file.describe(tile).levels())
                .toList();
        List<Level> levels = new ArrayList<>();
        for (int k = 0; ; k++) {
            int level = k;
            List<LevelDescription> all = tiles.stream()
                    .filter(tile -> level < tile.size())
                    .map(tile -> tile.get(level))
                    .toList();
            if (all.isEmpty()) {
                return levels;
            }
            LevelDescription largest = Collections.max(all, Comparator.comparingLong(LevelDescription::numbers));
            levels.add(new Level(
                    Markup.times(largest.shape().sizes()),
                    Markup.times(
                            largest.ranks().stream().mapToLong(Long::longValue).toArray()),
                    all.stream().mapToLong(LevelDescription::numbers).sum(),
                    all.stream().mapToLong(LevelDescription::byteSize).sum()));
        }
    }
}
