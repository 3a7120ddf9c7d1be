package org.mrtf.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.mrtf.api.MrtfException;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.numpy.NpyWriter;
import org.mrtf.io.raw.RawWriter;

/** Finds the writer for a file name. A writer's classes load only when it is used. */
final class Writers {
    private Writers() {}

    static List<String> extensions() {
        return List.of(".npy", ".raw", ".bin");
    }

    static ArrayWriter forName(Path path) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        return switch (extensions().stream().filter(name::endsWith).findFirst().orElse("")) {
            case ".npy" -> new NpyWriter();
            case ".raw", ".bin" -> new RawWriter();
            default ->
                throw new MrtfException("cannot tell a file type from the name " + path + "; end it in one of "
                        + String.join(" ", extensions()));
        };
    }
}
