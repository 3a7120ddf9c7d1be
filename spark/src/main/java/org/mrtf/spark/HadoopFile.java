package org.mrtf.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Paths;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.codec.Limits;
import org.mrtf.codec.MrtfReader;
import org.mrtf.compressor.MrtfDataset;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.io.ArrayFiles;
import org.mrtf.io.DatasetFiles;
import org.mrtf.io.ReadOptions;

/** A file of Hadoop's, named in full so that it is the same one on every machine. */
record HadoopFile(URI uri, SerializableConfiguration hadoop) implements Serializable {
    static HadoopFile of(String name, Configuration hadoop) {
        try {
            Path path = new Path(name);
            return new HadoopFile(
                    path.getFileSystem(hadoop).makeQualified(path).toUri(), new SerializableConfiguration(hadoop));
        } catch (IOException | RuntimeException e) {
            throw new MrtfException(
                    "cannot reach '" + name + "': " + firstLine(e)
                            + "; check the name, and that Hadoop has a connector for it",
                    e);
        }
    }

    static String firstLine(Throwable failure) {
        String message = failure.getMessage();
        return message == null || message.isBlank()
                ? failure.getClass().getSimpleName()
                : message.strip().lines().findFirst().orElseThrow();
    }

    Path path() {
        return new Path(uri);
    }

    HadoopFile at(Path other) {
        return new HadoopFile(other.toUri(), hadoop);
    }

    boolean isSameFile(HadoopFile other) {
        if (!"file".equals(uri.getScheme()) || !"file".equals(other.uri.getScheme())) {
            return path().equals(other.path());
        }
        try {
            return Files.isSameFile(Paths.get(uri.getPath()), Paths.get(other.uri.getPath()));
        } catch (IOException absent) {
            return false;
        }
    }

    /** On a local disk, without the files of checksums that Hadoop would leave beside ours, which have their own. */
    FileSystem files() throws IOException {
        FileSystem files = path().getFileSystem(hadoop.value());
        return files instanceof LocalFileSystem local ? local.getRaw() : files;
    }

    /** The array of a user's file or of one of ours. */
    ArraySource open(ReadOptions options) {
        if (!readsAsCompressed(options)) {
            return ArrayFiles.open(path().toString(), this::channel, options);
        }
        return options.declareFillValues(options.variable()
                .map(variable -> MrtfFile.open(channel(), variable))
                .orElseGet(this::openCompressed));
    }

    /** All that the file holds, or the variable that the options name with all that describes it. */
    Dataset openDataset(ReadOptions options) {
        if (!readsAsCompressed(options)) {
            return DatasetFiles.open(path().toString(), this::channel, options);
        }
        Dataset whole = MrtfDataset.open(channel(), Limits.defaults(), BaseFormats.installed())
                .dataset();
        try {
            return options.applyTo(whole);
        } catch (RuntimeException e) {
            whole.close();
            throw e;
        }
    }

    boolean readsAsCompressed(ReadOptions options) {
        try {
            if (files().getFileStatus(path()).isDirectory()) {
                throw new MrtfException(this + " is a folder; make one file of its frames with 'mrtf convert'");
            }
            try (InputStream in = files().open(path())) {
                return options.raw().isEmpty() && MrtfReader.recognizes(in.readNBytes(Long.BYTES));
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    MrtfFile openCompressed() {
        return MrtfFile.open(channel());
    }

    private SeekableByteChannel channel() {
        try {
            return new HadoopChannel(files(), path());
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** This file, or one that it names, such as the data beside a header. */
    private SeekableByteChannel channel(String name) throws IOException {
        return new HadoopChannel(files(), new Path(name));
    }

    private MrtfException unreadable(IOException e) {
        boolean absent = e instanceof FileNotFoundException && !firstLine(e).contains("Permission denied");
        return new MrtfException(
                "cannot read " + this + ": " + (absent ? "there is no such file" : firstLine(e))
                        + "; check the name, and that the driver and every executor can reach it",
                e);
    }

    @Override
    public String toString() {
        return path().toString();
    }
}
