package org.mrtf.io.core;

import java.io.BufferedInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.MrtfException;
import org.mrtf.io.ChannelOpener;

/** A file that is being read, by position and from any thread, with whatever else must be closed when it is. */
public final class Input implements AutoCloseable {
    /** The JDK copies a read through a native buffer of its size, which each thread then keeps. */
    private static final int LONGEST_READ = 1 << 18;

    private final String name;
    private final @Nullable SeekableByteChannel channel;
    private final @Nullable ChannelOpener neighbours;
    private final long size;
    private final Deque<AutoCloseable> owned = new ConcurrentLinkedDeque<>();

    /** A step of reading. */
    @FunctionalInterface
    public interface Step<T> {
        T run() throws IOException;
    }

    private Input(String name, @Nullable SeekableByteChannel channel, @Nullable ChannelOpener neighbours)
            throws IOException {
        this.name = name;
        this.channel = channel;
        this.neighbours = neighbours;
        this.size = channel == null ? 0 : own(channel).size();
    }

    public static Input of(Path path) {
        String name = path.toString();
        return attempt(name, () -> {
            if (Files.isDirectory(path)) {
                return new Input(name, null, null);
            }
            if (Files.exists(path) && !Files.isRegularFile(path)) {
                try (InputStream pipe = Files.newInputStream(path)) {
                    return spool(name, pipe, Long.MAX_VALUE);
                }
            }
            return of(name, other -> openRegular(path.getFileSystem().getPath(other)));
        });
    }

    private static SeekableByteChannel openRegular(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new NoSuchFileException(path.toString());
        }
        return Files.newByteChannel(path);
    }

    public static Input of(String name, ChannelOpener opener) {
        return attempt(name, () -> new Input(name, opener.open(name), opener));
    }

    public static Input spool(InputStream stream) {
        return attempt("standard input", () -> spool("standard input", stream, Long.MAX_VALUE));
    }

    private static Input spool(String name, InputStream stream, long limit) throws IOException {
        return new Input(name, Scratch.copyOf(stream, limit), null);
    }

    /** Up to {@code limit} bytes of a stream, such as a compressed part of this file, as a temporary file. */
    public Input unpack(InputStream stream, long limit) throws IOException {
        return own(new Input(name, Scratch.copyOf(stream, limit), neighbours));
    }

    /** A temporary file, as long as it is now, that stands in for a part of this one. */
    Input over(FileChannel scratch) throws IOException {
        return new Input(name, scratch, null);
    }

    /** A range of this file as a file of its own. */
    public Input range(long position, long length) throws IOException {
        require(position, length);
        return new Input(name, new RangeChannel(this::read, position, length), null);
    }

    /** Another file of the same file system, if it exists. */
    public Optional<Input> neighbour(String otherName) throws IOException {
        try {
            return neighbours == null
                    ? Optional.empty()
                    : Optional.of(own(new Input(otherName, neighbours.open(otherName), neighbours)));
        } catch (NoSuchFileException | FileNotFoundException absent) {
            return Optional.empty();
        }
    }

    /** Closes a resource along with this file. */
    public <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    public String name() {
        return name;
    }

    public boolean isFolder() {
        return channel == null;
    }

    public long size() {
        return size;
    }

    /** Checks that the file holds a range, before memory is taken for it. */
    public void require(long position, long length) {
        if (position < 0 || length < 0) {
            throw BadFile.damaged("a size or offset is negative");
        }
        if (length > size - position) {
            throw BadFile.truncated(Math.max(position + length, Math.max(position, length)), size);
        }
    }

    /** Checks that so many bytes can come out of compressed ones; deflate reaches 1032 to 1, and LZW 2600. */
    public static void requirePlausible(long unpacked, long packed) {
        if (unpacked < 0 || unpacked / 4096 > packed) {
            throw BadFile.damaged("it claims " + unpacked + " bytes of values where it stores " + packed);
        }
    }

    /** Runs a library's parser, which follows the sizes and pointers of a damaged file without checking them. */
    public static <T> T guarded(Step<T> step) throws IOException {
        try {
            return step.run();
        } catch (StackOverflowError | AssertionError e) {
            throw BadFile.damaged("its structure makes no sense");
        } catch (OutOfMemoryError e) {
            throw new BadFile("it is damaged, or a part that is read whole does not fit in memory; save it as .npy");
        }
    }

    /** A range of the file in a new big-endian buffer. */
    public ByteBuffer bytes(long position, long length) throws IOException {
        require(position, length);
        if (length > Integer.MAX_VALUE - 8) {
            throw new BadFile("a single block of " + length + " bytes is too large; save it in smaller chunks");
        }
        ByteBuffer buffer = ByteBuffer.allocate((int) length);
        read(position, buffer);
        return buffer.flip();
    }

    /** Up to {@code length} bytes, one to a character. */
    public String peek(long position, int length) throws IOException {
        return position >= size
                ? ""
                : new String(bytes(position, Math.min(length, size - position)).array(), StandardCharsets.ISO_8859_1);
    }

    /** Fills the rest of a buffer. */
    public void read(long position, ByteBuffer into) throws IOException {
        SeekableByteChannel from = Objects.requireNonNull(channel);
        int limit = into.limit();
        for (long at = position; into.position() < limit; ) {
            into.limit(into.position() + Math.min(LONGEST_READ, limit - into.position()));
            int count;
            if (from instanceof FileChannel file) {
                count = file.read(into, at);
            } else {
                synchronized (this) {
                    count = from.position(at).read(into);
                }
            }
            if (count < 0) {
                throw BadFile.truncated(at + limit - into.position(), size);
            }
            at += count;
        }
    }

    /** A range of the file as a buffered stream. */
    public InputStream stream(long position, long length) {
        require(position, length);
        InputStream unbuffered = Channels.newInputStream(new RangeChannel(this::read, position, length));
        return new BufferedInputStream(unbuffered, (int) Math.min(1 << 16, length + 1));
    }

    /** Runs a step, and turns any way in which the file makes it fail into one line. */
    public <T> T attempt(Step<T> step) {
        return attempt(name, step);
    }

    public <T> T closingOnFailure(Step<T> step) {
        try {
            return attempt(step);
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    private static <T> T attempt(String name, Step<T> step) {
        try {
            return step.run();
        } catch (MrtfException | CancellationException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw ReadFailure.explain(name, e);
        }
    }

    @Override
    public void close() {
        for (AutoCloseable resource = owned.poll(); resource != null; resource = owned.poll()) {
            try {
                resource.close();
            } catch (Exception e) {
                // Nothing was written, so nothing is lost.
            }
        }
    }
}
