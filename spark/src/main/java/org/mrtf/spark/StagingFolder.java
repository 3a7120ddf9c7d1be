package org.mrtf.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.UUID;
import java.util.function.Function;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.util.ShutdownHookManager;
import org.mrtf.api.MrtfException;

/**
 * A hidden folder beside an output, which holds the tasks' files and then the file itself until that is whole. Closing
 * it, or ending the JVM, removes it.
 */
final class StagingFolder implements AutoCloseable {
    /** After Spark has stopped its tasks, and before Hadoop closes its file systems. */
    private static final int SHUTDOWN_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 1;

    private final HadoopFile output;
    private final boolean replace;
    private final FileSystem files;
    private final Path folder;
    private final Runnable cleanup = this::discard;

    /** Fails before any work is done if the output cannot be written. */
    StagingFolder(HadoopFile output, boolean replace) {
        this.output = output;
        this.replace = replace;
        try {
            this.files = output.files();
            requireVacant();
            Path parent = output.path().getParent();
            // An object store has a folder only while there is something in it, so a missing one is made.
            this.folder = new Path(parent, ".mrtf-" + UUID.randomUUID() + ".part");
            if (!files.mkdirs(folder)) {
                throw new IOException("no folder can be made in " + parent);
            }
        } catch (IOException e) {
            throw unwritable(output, e);
        }
        ShutdownHookManager.get().addShutdownHook(cleanup, SHUTDOWN_PRIORITY);
    }

    private void requireVacant() throws IOException {
        if (!files.exists(output.path())) {
            return;
        }
        if (!files.getFileStatus(output.path()).isFile()) {
            throw new MrtfException(output + " is a folder; name a file");
        }
        if (!replace) {
            throw new MrtfException(output + " already exists; choose another name, or replace it with --force");
        }
    }

    HadoopFile folder() {
        return output.at(folder);
    }

    /** Writes the file and gives it its name. The content reports a failed write as an {@link UncheckedIOException}. */
    <T> T commit(Function<OutputStream, T> content) {
        Path whole = new Path(folder, "whole");
        try {
            T result;
            try (OutputStream out = files.create(whole)) {
                result = content.apply(out);
            }
            requireVacant();
            publish(whole);
            return result;
        } catch (IOException | UncheckedIOException | FSError e) {
            throw unwritable(output, e);
        }
    }

    /** Only on a local disk does a plain rename replace a file, and only there is that the atomic way. */
    private void publish(Path whole) throws IOException {
        if (files instanceof RawLocalFileSystem || !files.exists(output.path())) {
            rename(whole, output.path());
            return;
        }
        try {
            FileContext.getFileContext(output.uri(), output.hadoop().value())
                    .rename(whole, output.path(), Options.Rename.OVERWRITE);
        } catch (UnsupportedFileSystemException noAbstractFileSystem) {
            replaceInTwoSteps(whole);
        }
    }

    /** The old file waits outside this folder, which is deleted after any failure, until the new one has its name. */
    private void replaceInTwoSteps(Path whole) throws IOException {
        Path old = new Path(folder.getParent(), output.path().getName() + "." + UUID.randomUUID() + ".old");
        rename(output.path(), old);
        try {
            rename(whole, output.path());
        } catch (IOException e) {
            try {
                rename(old, output.path());
            } catch (IOException notRestored) {
                throw new IOException("it could not be replaced, and the old file is now " + old, e);
            }
            throw e;
        }
        try {
            files.delete(old, false);
        } catch (IOException e) {
            // The result is in place, so a leftover copy of the old file is no reason to fail the job.
        }
    }

    private void rename(Path from, Path to) throws IOException {
        if (!files.rename(from, to)) {
            throw new IOException("it could not be renamed");
        }
    }

    static MrtfException unwritable(HadoopFile file, Throwable failure) {
        Throwable cause = failure instanceof IOException || failure.getCause() == null ? failure : failure.getCause();
        return new MrtfException(
                "cannot write " + file + ": " + HadoopFile.firstLine(cause)
                        + "; check the permissions and the free space, or choose another folder",
                failure);
    }

    @Override
    public void close() {
        discard();
        if (!ShutdownHookManager.get().isShutdownInProgress()) {
            ShutdownHookManager.get().removeShutdownHook(cleanup);
        }
    }

    private void discard() {
        try {
            files.delete(folder, true);
        } catch (IOException e) {
            // The failure that led here is the one to report, and nobody takes a leftover .part folder for a result.
        }
    }
}
