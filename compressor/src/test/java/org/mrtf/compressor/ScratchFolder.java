package org.mrtf.compressor;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mrtf.api.ArraySource;

/** A temporary folder, and the files opened in it. */
final class ScratchFolder implements AutoCloseable {
    private final Path folder;
    private final List<MrtfFile> opened = new ArrayList<>();
    private int names;

    ScratchFolder() {
        try {
            folder = Files.createTempDirectory("mrtf-test");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path folder() {
        return folder;
    }

    Path newPath() {
        return folder.resolve(names++ + ".mrtf");
    }

    MrtfFile open(Path path) {
        opened.add(MrtfFile.open(path));
        return opened.get(opened.size() - 1);
    }

    MrtfFile written(Consumer<Path> writer) {
        Path path = newPath();
        writer.accept(path);
        return open(path);
    }

    MrtfFile compressed(Compressor compressor, ArraySource source) {
        return written(path -> compressor.compress(source, path));
    }

    List<Path> files() {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        opened.forEach(MrtfFile::close);
        try {
            for (Path file : files()) {
                Files.delete(file);
            }
            Files.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
