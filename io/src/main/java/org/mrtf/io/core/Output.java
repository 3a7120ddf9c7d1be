package org.mrtf.io.core;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.internal.OutputFile;
import org.mrtf.io.WriteOptions;

/** The files that one array is written to. They appear under their names only when all are whole. */
public final class Output implements AutoCloseable {
    private final Path path;
    private final WriteOptions options;
    private final List<OutputFile> files = new ArrayList<>();
    private final List<FileChannel> channels = new ArrayList<>();

    /** The writing of the files. */
    @FunctionalInterface
    public interface Step {
        void run() throws IOException;
    }

    public Output(Path path, WriteOptions options) {
        this.path = path;
        this.options = options;
    }

    /** The name that the user gave. */
    public Path path() {
        return path;
    }

    public Progress progress() {
        return options.progress();
    }

    public FileChannel open() throws IOException {
        return open(path);
    }

    /** Starts a file. Files appear in the order in which they were started. */
    public FileChannel open(Path target) throws IOException {
        OutputFile file = OutputFile.create(target, options.replace());
        files.add(file);
        FileChannel channel = FileChannel.open(file.temporary(), StandardOpenOption.WRITE);
        channels.add(channel);
        return channel;
    }

    /** Starts the file as a stream, which the caller closes. */
    public OutputStream stream() throws IOException {
        return new BufferedOutputStream(Channels.newOutputStream(open()), 1 << 16);
    }

    public void write(ArrayWriter writer, ArraySource array) {
        complete(() -> {
            ArrayInfo info = array.info();
            requireRoom(info, (double) info.shape().count() * info.type().bytes());
            writer.write(array, this);
        });
    }

    public void write(DatasetWriter writer, Dataset dataset) {
        complete(() -> {
            requireRoom(
                    "the dataset",
                    dataset.variables().stream()
                            .mapToDouble(variable -> (double) variable.count()
                                    * variable.type().cellType().bytes())
                            .sum());
            writer.write(dataset, this);
        });
    }

    /** A compressed tensor may stand for more values than any disk holds. */
    private void requireRoom(Object what, double bytes) throws IOException {
        Path folder = path.toAbsolutePath().getParent();
        if (bytes > 1 << 24 && folder != null && Files.isDirectory(folder)) {
            FileStore disk = Files.getFileStore(folder);
            if (disk.getTotalSpace() > 0 && bytes > (double) disk.getUsableSpace()) {
                throw new BadFile(what + " does not fit in the " + (disk.getUsableSpace() >> 20)
                        + " MiB that are free there; write a part of it with --region or --downsample");
            }
        }
    }

    /** Runs the step that writes the files, and then gives them their names. */
    public void complete(Step step) {
        try {
            step.run();
            for (FileChannel channel : channels) {
                channel.close();
            }
        } catch (BadFile refusal) {
            throw new MrtfException("cannot write " + path + ": " + refusal.getMessage(), refusal);
        } catch (ClosedByInterruptException e) {
            throw new CancellationException("interrupted");
        } catch (IOException e) {
            throw files.isEmpty()
                    ? new MrtfException("cannot write " + path + ": " + e.getMessage(), e)
                    : files.get(0).failure(e);
        }
        files.forEach(OutputFile::commit);
    }

    /** Writes the rest of a buffer at a position. */
    public static void put(FileChannel file, long position, ByteBuffer bytes) throws IOException {
        int limit = bytes.limit();
        for (long at = position; bytes.position() < limit; ) {
            // Short writes keep the JDK's native copy of the buffer small.
            at += file.write(bytes.limit(bytes.position() + Math.min(1 << 18, limit - bytes.position())), at);
        }
    }

    @Override
    public void close() {
        for (FileChannel channel : channels) {
            try {
                channel.close();
            } catch (IOException e) {
                // Only a failed write gets here with a channel open, and its file is about to be removed.
            }
        }
        files.forEach(OutputFile::close);
    }
}
