package org.mrtf.compressor;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.Progress;

/** The options of one job; null stands for one that was not given. Only a fresh copy is ever changed. */
final class Options {
    Cost cost = Cost.BYTES;

    @Nullable
    String format;

    @Nullable
    Integer depth;

    int @Nullable [] batch;

    @Nullable
    SolverKind solver;

    @Nullable
    Integer sweeps;

    @Nullable
    Encoding encoding;

    long @Nullable [] tile;

    @Nullable
    Long memory;

    @Nullable
    Integer threads;

    @Nullable
    BaseFormats formats;

    Progress progress = Progress.NONE;
    boolean replace;

    Options with(Consumer<Options> change) {
        Options copy = new Options();
        copy.cost = cost;
        copy.format = format;
        copy.depth = depth;
        copy.batch = batch;
        copy.solver = solver;
        copy.sweeps = sweeps;
        copy.encoding = encoding;
        copy.tile = tile;
        copy.memory = memory;
        copy.threads = threads;
        copy.formats = formats;
        copy.progress = progress;
        copy.replace = replace;
        change.accept(copy);
        return copy;
    }

    BaseFormats formats() {
        return formats == null ? BaseFormats.installed() : formats;
    }

    static void require(boolean possible, String option, Object value, String cure) {
        if (!possible) {
            throw new IllegalArgumentException("--" + option + " " + value + " is impossible; give " + cure);
        }
    }
}
