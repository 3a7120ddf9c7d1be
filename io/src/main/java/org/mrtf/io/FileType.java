package org.mrtf.io;

import java.io.IOException;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.numpy.NpyReader;
import org.mrtf.io.raw.RawReader;

/** The file types that can be read, and how each is recognised. A reader's classes load only when it is used. */
enum FileType {
    NPY("NumPy .npy"),
    RAW("raw binary");

    private final String title;

    FileType(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    ArrayReader reader() {
        return switch (this) {
            case NPY -> new NpyReader();
            case RAW -> new RawReader();
        };
    }

    static FileType of(Input input, ReadOptions options) throws IOException {
        if (input.size() == 0) {
            throw new BadFile("it is empty");
        }
        return options.raw().isPresent() ? RAW : NPY;
    }
}
