package org.mrtf.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Output;

/**
 * Reads and writes array files. A file is recognised by its content, and written in the type that its name ends in.
 * Every failure is an {@link MrtfException} whose message names the file.
 */
public final class ArrayFiles {
    private ArrayFiles() {}

    /** Opens the one obvious array of a file, or a folder of frames. The caller closes it. */
    public static ArraySource open(Path path) {
        return open(path, ReadOptions.defaults());
    }

    public static ArraySource open(Path path, ReadOptions options) {
        return options.declareFillValues(OpenFile.of(Input.of(path), options).array());
    }

    /** Opens what a stream holds, such as standard input, through a temporary file that goes when the array is closed. */
    public static ArraySource open(InputStream stream, ReadOptions options) {
        return options.declareFillValues(
                OpenFile.of(Input.spool(stream), options).array());
    }

    /** Opens a file of another file system. Everything but a folder of frames can be read so. */
    public static ArraySource open(String name, ChannelOpener opener, ReadOptions options) {
        return options.declareFillValues(
                OpenFile.of(Input.of(name, opener), options).array());
    }

    /** The type of a file and the arrays in it; only the one asked for, if the options name a variable. */
    public static FileContents describe(Path path, ReadOptions options) {
        try (OpenFile file = OpenFile.of(Input.of(path), options)) {
            return file.contents();
        }
    }

    public static FileContents describe(InputStream stream, ReadOptions options) {
        try (OpenFile file = OpenFile.of(Input.spool(stream), options)) {
            return file.contents();
        }
    }

    /** Writes an array to a new file. */
    public static void write(ArraySource array, Path path) {
        write(array, path, WriteOptions.defaults());
    }

    /**
     * Writes an array block by block; the file appears whole or not at all. A file type that can record the array's
     * packing and fill value gets stored values, and any other gets {@link #physical} ones.
     */
    public static void write(ArraySource array, Path path, WriteOptions options) {
        ArrayWriter writer = Writers.forName(path);
        if (array.info().isComplex() && !writer.holdsComplex()) {
            throw new MrtfException("cannot write " + path
                    + ": complex values are not written in this type; write .npy, .npz, .mat, .h5 or .nc");
        }
        try (Output output = new Output(path, options)) {
            output.write(writer, Writers.storable(array, writer));
        }
    }

    /** A view of the physical values: packing applied in float64, and fill values as NaN. */
    public static ArraySource physical(ArraySource stored) {
        return Conversion.physical(stored);
    }

    /** The endings of the names that {@link #write} knows, such as {@code .npy}. */
    public static List<String> writableExtensions() {
        return Writers.extensions();
    }
}
