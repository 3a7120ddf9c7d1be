package org.mrtf.compressor.job;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.mrtf.api.internal.OutputFile;

/** Writes a file that appears whole or not at all. */
public final class AtomicOutput {
    private static final int BUFFER_BYTES = 1 << 16;

    private AtomicOutput() {}

    /** The content reports a failed write as an {@link UncheckedIOException}. */
    public static <T> T write(Path path, boolean replace, Function<OutputStream, T> content) {
        try (OutputFile file = OutputFile.create(path, replace)) {
            T result;
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file.temporary()), BUFFER_BYTES)) {
                result = content.apply(out);
            } catch (IOException e) {
                throw file.failure(e);
            } catch (UncheckedIOException e) {
                throw file.failure(Objects.requireNonNull(e.getCause()));
            }
            file.commit();
            return result;
        }
    }
}
