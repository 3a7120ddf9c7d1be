package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.InterruptibleChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.MrtfException;
import org.mrtf.codec.CodecException;

/**
 * Reads ranges of a channel for any number of threads. A file channel closes itself when a thread that uses it is
 * interrupted, which would end the reading for all others, so no caller's thread ever touches such a channel.
 */
public final class ChannelSource implements Framing.Source {
    /** A channel copies each read through memory off the heap, which it then keeps. */
    private static final int PIECE = 1 << 22;

    private static final Executor READERS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "mrtf-reader");
        thread.setDaemon(true);
        return thread;
    });

    private final SeekableByteChannel channel;

    /** The file behind the channel, if it is known. It ignores interrupts, and so needs no other thread. */
    private final @Nullable RandomAccessFile file;

    public ChannelSource(SeekableByteChannel channel) {
        this.channel = channel;
        this.file = null;
    }

    private ChannelSource(RandomAccessFile file) {
        this.channel = file.getChannel();
        this.file = file;
    }

    public static ChannelSource open(Path path) throws IOException {
        // On Windows a RandomAccessFile would keep the file from being replaced while it is open.
        if (path.getFileSystem().equals(FileSystems.getDefault())
                && File.separatorChar == '/'
                && Files.isRegularFile(path)
                && Files.isReadable(path)) {
            return new ChannelSource(new RandomAccessFile(path.toFile(), "r"));
        }
        return new ChannelSource(Files.newByteChannel(path));
    }

    public long size() {
        try {
            return file != null ? file.length() : uninterrupted(channel::size);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    @Override
    public synchronized ByteString read(long position, int length) {
        byte[] bytes = new byte[length];
        try {
            for (int done = 0; done < length; ) {
                int count = read(position + done, bytes, done, Math.min(PIECE, length - done));
                if (count < 0) {
                    throw new ContainerFault(
                            CodecException.Kind.TRUNCATED, "the file is truncated: it shrank while it was read");
                }
                done += count;
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return Framing.wrap(ByteBuffer.wrap(bytes));
    }

    private int read(long position, byte[] into, int offset, int length) throws IOException {
        if (file == null) {
            // On an object store a seek is a new request, so neighbouring reads do without.
            return uninterrupted(() -> (channel.position() == position ? channel : channel.position(position))
                    .read(ByteBuffer.wrap(into, offset, length)));
        }
        file.seek(position);
        return file.read(into, offset, length);
    }

    private interface Access<T> {
        T run() throws IOException;
    }

    /** Uses the channel, on a thread that nobody interrupts if need be. The caller keeps its interrupt status. */
    private <T> T uninterrupted(Access<T> access) throws IOException {
        if (!(channel instanceof InterruptibleChannel)) {
            return access.run();
        }
        FutureTask<T> task = new FutureTask<>(access::run);
        READERS.execute(task);
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return task.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private static MrtfException unreadable(IOException e) {
        String reason = e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
        return new MrtfException("the file cannot be read (" + reason + "); check it and the device that holds it", e);
    }
}
