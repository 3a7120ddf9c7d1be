package org.mrtf.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.mrtf.api.MrtfException;
import org.mrtf.compressor.job.SerializedTile;

/**
 * The files in which tasks leave their tiles for the driver. They outlive their executor. Each attempt at a task writes
 * its own, and the driver hears only of those that were finished.
 */
record TaskFiles(HadoopFile folder) implements Serializable {
    private static final ObjectInputFilter OURS =
            ObjectInputFilter.Config.createFilter("org.mrtf.**;java.lang.Enum;!*");

    /** A finished file and the number of its tiles. */
    record TaskFile(String name, int tiles) implements Serializable {}

    TaskFile write(TileRange range, IntFunction<SerializedTile> tiles) {
        TaskFile taskFile = new TaskFile(range.from() + "-" + UUID.randomUUID(), range.to() - range.from());
        try {
            FileSystem files = folder.files();
            if (!files.exists(folder.path())) {
                throw new MrtfException("an executor cannot see "
                        + folder.path().getParent() + "; write to a file system that all machines share");
            }
            try (ObjectOutputStream out = new ObjectOutputStream(files.create(pathOf(taskFile)))) {
                for (int tile = range.from(); tile < range.to(); tile++) {
                    out.writeObject(tiles.apply(tile));
                    // Or else both ends of the stream would keep every tile.
                    out.reset();
                }
            }
        } catch (IOException | FSError e) {
            throw StagingFolder.unwritable(folder, e);
        }
        return taskFile;
    }

    /** Passes on the tiles of a file one at a time, and then deletes it. */
    void drain(TaskFile taskFile, Consumer<SerializedTile> sink) {
        try {
            FileSystem files = folder.files();
            try (InputStream file = files.open(pathOf(taskFile));
                    ObjectInputStream in = new ObjectInputStream(file)) {
                in.setObjectInputFilter(OURS);
                for (int tile = 0; tile < taskFile.tiles(); tile++) {
                    sink.accept((SerializedTile) in.readObject());
                }
            }
            files.delete(pathOf(taskFile), false);
        } catch (IOException | ClassNotFoundException e) {
            throw new MrtfException(
                    "cannot read back " + pathOf(taskFile) + ": " + HadoopFile.firstLine(e)
                            + "; leave that folder alone while the job runs, and run it again",
                    e);
        }
    }

    private Path pathOf(TaskFile taskFile) {
        return new Path(folder.path(), taskFile.name());
    }
}
