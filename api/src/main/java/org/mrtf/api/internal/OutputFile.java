package org.mrtf.api.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import org.mrtf.api.MrtfException;

/**
 * A file that appears whole or not at all. It is written under a temporary name in the same folder and renamed by
 * {@link #commit}; closing it without that, or ending the JVM, removes the temporary file.
 */
public final class OutputFile implements AutoCloseable {
    private final Path target;
    private final Path temporary;
    private final boolean replace;
    private final Thread cleanup = new Thread(this::discard);

    private OutputFile(Path target, Path temporary, boolean replace) {
        this.target = target;
        this.temporary = temporary;
        this.replace = replace;
    }

    /** Creates the empty temporary file, so that a path that cannot be written fails before any work is done. */
    public static OutputFile create(Path target, boolean replace) {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new MrtfException(target + " is a folder or a device; name a file");
        }
        if (!replace && Files.exists(target)) {
            throw exists(target);
        }
        String name = ".mrtf-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part";
        try {
            Path real = Files.exists(target) ? target.toRealPath() : target;
            OutputFile file = new OutputFile(real, real.resolveSibling(name), replace);
            Runtime.getRuntime().addShutdownHook(file.cleanup);
            try {
                Files.createFile(file.temporary);
            } catch (IOException e) {
                file.close();
                throw e;
            }
            return file;
        } catch (IOException e) {
            throw failure(target, e);
        }
    }

    /** Where to write. */
    public Path temporary() {
        return temporary;
    }

    public void commit() {
        try {
            if (replace) {
                Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.move(temporary, target);
            }
        } catch (FileAlreadyExistsException e) {
            throw exists(target);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The one-line account of a failed write. */
    public MrtfException failure(IOException cause) {
        return failure(target, cause);
    }

    private static MrtfException failure(Path target, IOException cause) {
        String why;
        if (cause instanceof NoSuchFileException) {
            why = "its folder does not exist; create it first";
        } else if (cause instanceof AccessDeniedException) {
            why = "permission denied; choose a folder that you can write to";
        } else {
            why = (cause instanceof FileSystemException e ? e.getReason() : cause.getMessage())
                    + "; free some space or choose another folder";
        }
        return new MrtfException("cannot write " + target + ": " + why, cause);
    }

    private static MrtfException exists(Path target) {
        return new MrtfException(target + " already exists; choose another name, or replace it with --force");
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(cleanup);
        } catch (IllegalStateException shuttingDown) {
            // The hook is about to run, and finds nothing left to remove.
        }
    }

    private void discard() {
        try {
            Files.deleteIfExists(temporary);
        } catch (IOException e) {
            // The failure that led here is the one to report, and a .part file passes for nothing.
        }
    }
}
