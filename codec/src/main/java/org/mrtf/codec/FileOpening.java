package org.mrtf.codec;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.mrtf.api.MrtfException;
import org.mrtf.codec.container.ChannelSource;
import org.mrtf.codec.container.ContainerFault;
import org.mrtf.codec.container.FileEnds;

/** Opens a path, a channel or bytes for either kind of reader, and closes what it opened if the file is refused. */
final class FileOpening {
    /** Makes a reader, which takes over the duty to run the closer. */
    interface Factory<R> {
        R read(FileEnds file, Runnable closer, Limits limits);
    }

    private FileOpening() {}

    static <R> R of(Path path, Limits limits, Factory<R> factory) {
        try {
            return of(ChannelSource.open(path), limits, factory);
        } catch (IOException e) {
            String reason = e instanceof NoSuchFileException
                    ? "it does not exist"
                    : e instanceof AccessDeniedException ? "permission is denied" : e.getMessage();
            throw new MrtfException("cannot open " + path + ": " + reason + "; check the path", e);
        } catch (CodecException e) {
            throw e.at(path.toString());
        }
    }

    static <R> R of(SeekableByteChannel channel, Limits limits, Factory<R> factory) {
        return of(new ChannelSource(channel), limits, factory);
    }

    private static <R> R of(ChannelSource source, Limits limits, Factory<R> factory) {
        try {
            return guarded(
                    () -> factory.read(FileEnds.read(source, source.size(), limits::check), source::close, limits));
        } catch (RuntimeException e) {
            try {
                source.close();
            } catch (MrtfException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e;
        }
    }

    static <R> R of(byte[] file, Limits limits, Factory<R> factory) {
        return guarded(() ->
                factory.read(FileEnds.read(MrtfReader.inMemory(file), file.length, limits::check), () -> {}, limits));
    }

    /**
     * Gives every refusal as a {@link CodecException}. That includes a full heap, since the memory limit cannot know what
     * else the heap holds, or what protobuf and a base format add to the bytes.
     */
    static <T> T guarded(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (ContainerFault e) {
            throw CodecException.of(e.kind(), String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            throw CodecException.outOfMemory(e);
        }
    }
}
